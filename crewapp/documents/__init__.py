"""What is printed or exported: PDFs, QR pictures and spreadsheets, and the words that go in them."""
