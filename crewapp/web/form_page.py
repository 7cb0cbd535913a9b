"""The usual life of a form."""

from collections.abc import Callable
from typing import Any

from flask import render_template, request
from flask.typing import ResponseReturnValue

from crewapp.language import Problem
from crewapp.station.register import Refused
from crewapp.web.forms import Form


def form_page(
    form: Form, act: Callable[[], ResponseReturnValue], template: str = "form.html", **context: Any
) -> ResponseReturnValue:
    """Calls `act` on a valid submission. Otherwise shows the form again, with the reason and all that was typed."""
    status = 422 if request.method == "POST" else 200
    if form.validate_on_submit():
        try:
            return act()
        except Refused as refused:
            context["refusal"], status = refused.refusal, 409
        except Problem as problem:
            context["problem"] = problem
    return render_template(template, form=form, **context), status
