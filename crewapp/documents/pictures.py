"""QR codes and finger signatures as pictures."""

import base64
import io
import re

import qrcode
from markupsafe import Markup
from qrcode.constants import ERROR_CORRECT_M, ERROR_CORRECT_Q

PEN_UP = 255


def qr_data_url(code: str) -> str:
    """Level Q, because a ticket gets folded and stamped."""
    symbol = qrcode.QRCode(error_correction=ERROR_CORRECT_Q, box_size=8, border=4)
    symbol.add_data(code, optimize=0)
    picture = io.BytesIO()
    symbol.make_image().save(picture)
    return "data:image/png;base64," + base64.b64encode(picture.getvalue()).decode()


def qr_svg(code: str) -> Markup:
    """For a screen, which is not folded or stamped, so level M leaves the modules larger."""
    symbol = qrcode.QRCode(error_correction=ERROR_CORRECT_M, border=4)
    symbol.add_data(code, optimize=0)
    rows = ["".join("#" if is_dark else " " for is_dark in row) for row in symbol.get_matrix()]
    path = "".join(
        f"M{run.start()} {y}h{len(run[0])}v1H{run.start()}z"
        for y, row in enumerate(rows)
        for run in re.finditer("#+", row)
    )
    return Markup(
        '<svg class="qr" viewBox="0 0 {side} {side}" shape-rendering="crispEdges">'
        '<rect width="{side}" height="{side}" fill="#fff"/><path d="{path}"/></svg>'
    ).format(side=len(rows), path=path)


def signature_path(strokes: bytes) -> str:
    """An SVG path on a 254 by 127 grid. The bytes are x, y pairs, and one PEN_UP ends each stroke."""
    return " ".join(
        "M" + " L".join(f"{x} {y}" for x, y in zip(stroke[::2], stroke[1::2], strict=False))
        for stroke in strokes.split(bytes([PEN_UP]))
        if len(stroke) >= 2
    )
