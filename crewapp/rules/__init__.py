"""The railway rules, as pure functions and data. No web framework, database or clock."""
