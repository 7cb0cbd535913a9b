"""Someone using the pages without a browser: forms are fetched, filled and sent, and every page must be valid HTML."""

import http.client
import json
import re
from collections.abc import Iterable
from html import unescape
from typing import Any

import html5lib
from werkzeug import Request, Response
from werkzeug.test import Client, TestResponse

from crewapp.register.demo import PASSWORD


def text_of(response: TestResponse) -> str:
    return " ".join(unescape(re.sub(r"<[^>]*>", " ", response.text)).split())


def forwarding_to(port: int, seconds: int = 60) -> Any:
    """Lets a Visitor use a real server on loopback."""

    def forward(environ: dict[str, Any], start_response: Any) -> Iterable[bytes]:
        request, connection = Request(environ), http.client.HTTPConnection("127.0.0.1", port, timeout=seconds)
        try:
            connection.request(request.method, request.full_path, request.get_data(), dict(request.headers))
            answer = connection.getresponse()
            return Response(answer.read(), answer.status, answer.getheaders())(environ, start_response)
        finally:
            connection.close()

    return forward


class Visitor(Client):
    checks_html = True

    def open(self, *arguments: Any, **options: Any) -> TestResponse:
        response = super().open(*arguments, **options | {"buffered": True})
        if self.checks_html and response.mimetype == "text/html" and not response.location and response.data:
            page = html5lib.HTMLParser(strict=True).parse(response.text)
            ids = [element.get("id") for element in page.iter() if element.get("id")]
            assert len(ids) == len(set(ids)), f"an id is used twice in {response.request.path}"
        return response

    def hidden_fields(self, path: str) -> dict[str, str]:
        tags = re.findall(r'<input [^>]*type="hidden"[^>]*>', self.get(path).text)
        attributes = (dict(re.findall(r'(\w+)="([^"]*)"', tag)) for tag in tags)
        return {found["name"]: unescape(found.get("value", "")) for found in attributes}

    def submit(self, path: str, form_at: str = "", **fields: Any) -> TestResponse:
        """A field that is False is an unticked box."""
        typed = {
            name: "y" if value is True else value for name, value in fields.items() if value is not False
        }
        return self.post(path, data=self.hidden_fields(form_at or path) | typed)

    def sign_in(self, staff_number: str, password: str = PASSWORD) -> "Visitor":
        assert self.submit("/sign-in", staff_number=staff_number, password=password).status_code == 302
        return self

    def read(self, path: str) -> str:
        response = self.get(path)
        assert response.status_code == 200, response.status
        return text_of(response)

    def service_worker(self) -> tuple[list[dict[str, Any]], str]:
        """The list to precache, and the script that follows it."""
        listed, script = self.get("/sw.js").text.removeprefix("self.PRECACHE=").split(";\n", 1)
        return json.loads(listed), script

    def sync(self, *codes: Any) -> list[str]:
        answer: Any = self.post(
            "/api/v1/sync", json={"records": [getattr(code, "text", code) for code in codes]}
        ).json
        return [result["outcome"] for result in answer["results"]]

    def verify(self, code: str, **here: str) -> Any:
        return self.post("/api/v1/verify", json={"code": code, **here}).json


def despatch_form(train: str, followed: bool = True, **more: Any) -> dict[str, Any]:
    ticks = dict.fromkeys(("ready", "staff_seen", "warned"), True)
    return {
        "train": train,
        "followed": "yes" if followed else "no",
        "speed": "25",
        "banker": "none",
        **ticks,
        **more,
    }
