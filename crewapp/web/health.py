"""/health, for a load balancer or a monitor."""

from flask import Blueprint, request
from flask.typing import ResponseReturnValue

from crewapp.register.server import clock_steps, health
from crewapp.web.access import public

blueprint = Blueprint("health", __name__)


@blueprint.before_app_request
def _watch_the_clock() -> None:
    # The crew's own pages never wait for the database.
    if request.blueprint not in ("crew", None):
        clock_steps.watch()


@blueprint.get("/health")
@public
def report() -> ResponseReturnValue:
    """A warning fails it only with ?strict, because an old backup is no reason to take a server out of use."""
    results = {name: check.result for name, check in health.checks().items()}
    is_failing = "fail" in results.values() or ("strict" in request.args and "warn" in results.values())
    return {"status": "failing" if is_failing else "ok", "checks": results}, 503 if is_failing else 200
