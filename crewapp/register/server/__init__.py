"""Running the server: backups, health, the audit, its clock and its write lock."""
