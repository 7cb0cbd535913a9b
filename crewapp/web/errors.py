"""Every failure in plain words: as JSON for the API, and as a page that keeps what was typed."""

import logging
import traceback
from typing import Any

from flask import (
    Flask,
    Response,
    current_app,
    g,
    has_request_context,
    jsonify,
    redirect,
    render_template,
    request,
    url_for,
)
from flask.typing import ResponseReturnValue
from flask_wtf.csrf import CSRFError
from sqlalchemy import event
from sqlalchemy.exc import InterfaceError, InternalError, OperationalError, TimeoutError
from werkzeug.exceptions import HTTPException

from crewapp import logs
from crewapp.language import N_
from crewapp.register.database import db
from crewapp.register.server import health

_MESSAGES = {
    400: N_("The request could not be understood."),
    401: N_("Your sign-in has ended, so nothing was saved. Sign in and send it again."),
    403: N_("Your role or station does not allow this."),
    404: N_("There is no such page or record."),
    405: N_("There is no such page or record."),
    413: N_("That is too large. An import file may be 5 MB, and anything else 1 MB."),
    429: N_("Too many requests. Wait a minute and try again."),
}
_UNEXPECTED = N_("Something went wrong on the server. Check the register before you try again.")
_DISK_FULL = N_(
    "The server’s disk is full, so this was not saved. Go on with the paper book, and tell the administrator."
)
_UNREACHABLE = N_(
    "The database cannot be reached or written. Go on with the paper book, and check the register when it is back."
)
_PRINT_LATER = N_("Too many papers are waiting to be printed. Nothing was printed. Try again in a minute.")
# The server sets this in a request's environment when it asks for a PDF that its queue has no room for.
PRINT_QUEUE_FULL = "crewapp.print_queue_full"
# And here it puts an event, which is set when a request has been held up and its sender has stopped waiting.
SENDER_GAVE_UP = "crewapp.sender_gave_up"
_NOT_KEPT = ("csrf_token", "request_id", "content")
# forms.html sends each text field's label along with it, because the form itself is not built on this path.
_LABEL = "label-"


def _log(name: str, level: int, **values: object) -> None:
    """The address of a sign-in slip is a secret, and that of an unknown page may be a mistyped slip's."""
    is_plain = request.url_rule and "token" not in (request.view_args or {})
    logs.event(
        name,
        level,
        method=request.method,
        path=request.path[:200] if is_plain else request.url_rule,
        staff=g.get("staff_number"),
        address=request.remote_addr,
        **values,
    )


def log_exception(exc_info: Any) -> None:
    _log("error", logging.ERROR, traceback="".join(traceback.format_exception(*exc_info)))


def _log_refusal(response: Response) -> Response:
    status = response.status_code
    # A page whose sign-in has ended goes on asking for alarms every few seconds.
    if status >= 400 and not (request.method == "GET" and status in (401, 404)):
        _log("refused", logging.INFO, status=status)
    return response


def _unsaved_input() -> dict[str, str]:
    """What a form's own page can be filled with again."""
    if not (request.url_rule and "GET" in (request.url_rule.methods or ())):
        return {}
    return {
        name: value
        for name, value in request.form.items()
        if name not in _NOT_KEPT and "password" not in name and not name.startswith(_LABEL)
    }


def _answer(message: str, status: int) -> ResponseReturnValue:
    if request.path.startswith(("/api/", "/health")):
        return jsonify(error=message), status
    unsaved = {} if status == 413 else _unsaved_input()
    labelled = ((request.form.get(_LABEL + name), value) for name, value in unsaved.items())
    typed = [(label, value) for label, value in labelled if label and value]
    return render_template("error.html", message=message, status=status, unsaved=unsaved, typed=typed), status


def _http_error(error: HTTPException) -> ResponseReturnValue:
    status = error.code or 500
    if status == 401 and request.method == "GET" and request.blueprint != "api":
        return redirect(url_for("auth.sign_in", next=request.full_path.rstrip("?")))
    if isinstance(error, CSRFError):
        return _answer(_MESSAGES[401], 400)
    explained = (
        request.blueprint == "api" and status in (400, 413) and error.description != type(error).description
    )
    response = current_app.make_response(
        _answer(str(error.description) if explained else _MESSAGES.get(status, _UNEXPECTED), status)
    )
    response.headers.extend(
        (name, value) for name, value in error.get_headers() if name in ("Retry-After", "Allow")
    )
    return response


def _database_error(error: Exception) -> ResponseReturnValue:
    cause = str(getattr(error, "orig", error))
    _log("database_failure", logging.ERROR, cause=cause.partition("\n")[0])
    db.session.remove()
    return _answer(_DISK_FULL if "disk is full" in cause or "No space left" in cause else _UNREACHABLE, 503)


def _refuse_if_queue_is_full() -> Response | None:
    if not request.environ.get(PRINT_QUEUE_FULL):
        return None
    response = current_app.make_response(_answer(_PRINT_LATER, 503))
    response.headers["Retry-After"] = "60"
    return response


def _refuse_with_wrong_secrets() -> ResponseReturnValue | None:
    """The commands check as they start, but a program may call `create_app` itself."""
    if request.method == "POST" and not health.has_its_own_secrets():
        return _answer(health.WRONG_SECRETS, 503)
    return None


@event.listens_for(db.session, "before_commit")
def _save_no_abandoned_form(_session: Any) -> None:
    """Its sender may have gone on with the paper book. What a phone or desk sends has happened, and is always kept."""
    gave_up = has_request_context() and request.environ.get(SENDER_GAVE_UP)
    if gave_up and gave_up.is_set() and request.blueprint != "api":
        raise TimeoutError("its sender gave up waiting")


def install(app: Flask) -> None:
    app.before_request(_refuse_if_queue_is_full)
    app.before_request(_refuse_with_wrong_secrets)
    app.after_request(_log_refusal)
    app.register_error_handler(HTTPException, _http_error)
    # PostgreSQL gives an InternalError for a transaction that it ended as idle.
    for failure in (OperationalError, InterfaceError, InternalError, TimeoutError):
        app.register_error_handler(failure, _database_error)
