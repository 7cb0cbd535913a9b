"""The application factory."""

import os
from datetime import timedelta
from pathlib import Path
from typing import Any

from flask import Flask
from flask_migrate import Migrate
from werkzeug.middleware.proxy_fix import ProxyFix

from crewapp.clock import Clock, system_clock
from crewapp.register import site
from crewapp.register.database import db, end_idle_writers, limit_waits, refuse_a_lost_file
from crewapp.register.server.steady_clock import SteadyClock, system_steady_clock
from crewapp.resources import MIGRATIONS, TEMPLATES
from crewapp.web import (
    access,
    admin,
    api,
    auth,
    control,
    crew,
    desks,
    errors,
    health,
    security,
    station,
    templating,
)
from crewapp.web import demo as demonstration

MAX_REQUEST_BYTES = 1_000_000
_POSTGRESQL: dict[str, Any] = {"pool_pre_ping": True, "connect_args": {"connect_timeout": 5}}


class _App(Flask):
    def log_exception(self, exc_info: Any) -> None:
        errors.log_exception(exc_info)


def create_app(
    folder: Path | str,
    database_url: str | None = None,
    *,
    clock: Clock = system_clock,
    behind_proxy: bool = False,
    demo: bool = False,
    steady_clock: SteadyClock | None = None,
    **config: Any,
) -> Flask:
    """`folder` must hold the secrets that `crewapp init` makes.

    `demo` adds the demonstration's stories, which let anyone in as any of its people.
    `steady_clock` shows when `clock` is stepped. If `clock` is given alone, its every move is time that has passed.
    """
    folder = Path(folder)
    steady_clock = steady_clock or (system_steady_clock if clock is system_clock else None)
    here = site.Site(folder, site.Secrets.load(folder), clock, steady_clock=steady_clock)
    url = site.database_url(folder, database_url)
    app = _App("crewapp", template_folder=TEMPLATES, static_folder=None)
    app.extensions["crewapp"] = here
    app.config.update(
        SECRET_KEY=here.secrets.session,
        SQLALCHEMY_DATABASE_URI=url,
        SQLALCHEMY_ENGINE_OPTIONS={"hide_parameters": True}
        | ({} if url.startswith("sqlite") else _POSTGRESQL),
        MAX_CONTENT_LENGTH=MAX_REQUEST_BYTES,
        PERMANENT_SESSION_LIFETIME=timedelta(hours=24),
        SESSION_COOKIE_SAMESITE="Lax",
        # A station's form stays open all shift. Its token lasts as long as the session does.
        WTF_CSRF_TIME_LIMIT=None,
        DEMO=demo,
        DATABASE_TIMEOUTS=True,
        # In the demonstration, a reply that was on its way would otherwise sign the last person in again.
        SESSION_REFRESH_EACH_REQUEST=not demo,
        RATE_LIMIT=os.environ.get("CREWAPP_RATELIMIT", "").lower() != "off",
    )
    app.config.update(config)
    if behind_proxy:
        app.wsgi_app = ProxyFix(app.wsgi_app, x_for=1, x_proto=1, x_host=1)  # type: ignore[method-assign]
    db.init_app(app)
    with app.app_context():
        refuse_a_lost_file(db.engine)
        end_idle_writers(db.engine)
        if app.config["DATABASE_TIMEOUTS"]:
            limit_waits(db.engine)
    Migrate(app, db, directory=str(MIGRATIONS))
    for concern in (access, security, templating, errors):
        concern.install(app)
    for audience in (crew, api, auth, station, control, admin, desks, health):
        app.register_blueprint(audience.blueprint)
    if demo:
        app.register_blueprint(demonstration.blueprint)
    return app
