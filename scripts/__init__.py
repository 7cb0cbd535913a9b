"""Upkeep of generated files: the Hindi catalogue, the screenshots and the release fixtures."""
