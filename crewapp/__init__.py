"""Offline breakdown guidance and a verified ticket register for single railway lines."""
