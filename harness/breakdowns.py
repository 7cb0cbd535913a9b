"""Short ways to act on a breakdown through the pages."""

from typing import Any

from werkzeug.test import TestResponse

from crewapp.signing.code import Code
from harness.visitor import Visitor


def page_of(advice: Code) -> str:
    return f"/incidents/{advice.document['incident'].hex()}"


def send_help(master: Visitor, section: str = "AIT-KNH", query: str = "", **fields: Any) -> TestResponse:
    usual: dict[str, Any] = {
        "train": "LE1",
        "escort": "written",
        "engine_km": "9.4",
        "cause": "no-power",
        "ready": True,
    }
    return master.submit(f"/sections/{section}/assist?train=101{query}", **usual | fields)


def start_relief(master: Visitor, section: str = "AIT-KNH", **fields: Any) -> TestResponse:
    usual: dict[str, Any] = {"in_hand": True, "acknowledged_by": "Demo Loco Pilot"}
    return master.submit(f"/sections/{section}/enter/depart?train=LE1", **usual | fields)


def alarms_of(visitor: Visitor) -> list[str]:
    heard: Any = visitor.get("/api/v1/alarms").json
    return [f"{alarm['title']} {alarm['detail']}" for alarm in heard["alarms"]]


def cards_of(visitor: Visitor) -> list[dict[str, Any]]:
    heard: Any = visitor.get("/api/v1/alarms").json
    return list(heard["alarms"])


def acknowledge_alarms(visitor: Visitor, **answer: str) -> None:
    """With no `act`, he says of each that he has seen it."""
    heard: Any = visitor.get("/api/v1/alarms").json
    for alarm in heard["alarms"]:
        visitor.post(f"/api/v1/alarms/{alarm['id']}", json=answer, headers={"X-CSRFToken": heard["csrf"]})
