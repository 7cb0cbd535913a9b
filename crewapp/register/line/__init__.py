"""The line's records: each section's log, its numbered papers, and the books that are read from them."""
