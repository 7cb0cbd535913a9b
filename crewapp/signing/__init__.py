"""The signed code: its envelope, its payload, the keys, and what a signature proves."""
