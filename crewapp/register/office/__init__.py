"""What the office keeps up: stations, sections, staff lists and the railway's own rules."""
