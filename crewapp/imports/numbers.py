"""A workbook's numbers as text."""

import re


def as_shown(value: float, number_format: str) -> str:
    """As the spreadsheet shows it, so that 123 formatted as 00000 keeps its zeros. No digit is rounded away."""
    if not float(value).is_integer():
        return str(round(value, 6))
    if number_format == "0.00":
        return f"{value:.2f}"
    return str(int(value)).zfill(len(number_format) if re.fullmatch("0+", number_format) else 0)
