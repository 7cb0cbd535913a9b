"""QR codes and finger signatures as pictures."""

import base64
import io

import qrcode
from qrcode.constants import ERROR_CORRECT_Q

PEN_UP = 255


def qr_data_url(code: str) -> str:
    """Level Q, because a ticket gets folded and stamped."""
    symbol = qrcode.QRCode(error_correction=ERROR_CORRECT_Q, box_size=8, border=4)
    symbol.add_data(code, optimize=0)
    picture = io.BytesIO()
    symbol.make_image().save(picture)
    return "data:image/png;base64," + base64.b64encode(picture.getvalue()).decode()


def signature_path(strokes: bytes) -> str:
    """An SVG path on a 254 by 127 grid. The bytes are x, y pairs, and one PEN_UP ends each stroke."""
    return " ".join(
        "M" + " L".join(f"{x} {y}" for x, y in zip(stroke[::2], stroke[1::2], strict=False))
        for stroke in strokes.split(bytes([PEN_UP]))
        if len(stroke) >= 2
    )
