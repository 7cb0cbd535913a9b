"""Files sent to the browser."""

import io

from flask import Response, send_file

from crewapp.documents import pdf


def download(content: bytes, name: str) -> Response:
    response = send_file(io.BytesIO(content), download_name=name, as_attachment=not name.endswith(".pdf"))
    response.headers["Cache-Control"] = "no-store"
    return response


def pdf_download(html: str, name: str) -> Response:
    return download(pdf.render(html), f"{name}.pdf")
