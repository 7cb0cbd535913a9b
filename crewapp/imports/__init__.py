"""Stations, sections and people from CSV or XLSX files, as offices save them."""
