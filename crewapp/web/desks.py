"""The list of desks: the administrator revokes one, and Control may let another browser act while it is silent."""

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from sqlalchemy import select

from crewapp import typed
from crewapp.language import N_
from crewapp.register.breakdowns import matches
from crewapp.register.database import db
from crewapp.register.desks import bad_entries, enrolment, presence
from crewapp.register.line import log
from crewapp.register.models import Desk
from crewapp.rules.terms import Role
from crewapp.station.fields import REMARK_LIMIT, text_field
from crewapp.web.access import allow, me
from crewapp.web.form_page import form_page
from crewapp.web.forms import Form
from crewapp.web.templating import _

blueprint = Blueprint("desks", __name__, url_prefix="/desks")
_PAGE_ROWS = 50


class _ReleaseForm(Form):
    reason = text_field(N_("How this was established"), REMARK_LIMIT)


@blueprint.get("/")
@allow(Role.ADMIN, Role.CONTROLLER)
def listing() -> ResponseReturnValue:
    wanted = Desk.station_code.icontains(typed.code(request.args.get("q")), autoescape=True)
    query = select(Desk).where(wanted).order_by(Desk.ended_at.is_not(None), Desk.heard_at)
    page = db.paginate(
        query, page=typed.whole_number(request.args.get("page", "")[:6]) or 1, per_page=_PAGE_ROWS
    )
    return render_template(
        "desks.html", page=page, is_silent=presence.is_silent, set_aside=bad_entries.lately_set_aside()
    )


@blueprint.post("/<desk_id>/revoke")
@allow(Role.ADMIN)
def revoke(desk_id: str) -> ResponseReturnValue:
    desk = db.get_or_404(Desk, desk_id)

    def work() -> None:
        matches.lock()
        db.session.refresh(desk)
        enrolment.end(desk, me())

    log.transact(work)
    flash(_("Saved."))
    return redirect(url_for("desks.listing"), 303)


@blueprint.route("/<desk_id>/release", methods=["GET", "POST"])
@allow(Role.CONTROLLER)
def release(desk_id: str) -> ResponseReturnValue:
    desk, form = db.get_or_404(Desk, desk_id), _ReleaseForm()

    def record() -> ResponseReturnValue:
        log.transact(lambda: enrolment.release(desk, me(), form.reason.data or ""))
        return redirect(url_for("desks.listing"), 303)

    intro = _(
        "For {minutes} minutes, another browser at {station} may give a manuscript authority. First make sure that the desk has given none.",
        minutes=presence.RELEASE_MINUTES,
        station=desk.station_code,
    )
    return form_page(form, record, title=_("Allow a manuscript authority"), intro=intro, submit=_("Record"))
