"""Serving with gunicorn: a real installation, or the demonstration."""

import socket
import ssl
from pathlib import Path
from typing import Any

import click
from flask import Flask
from gunicorn.app.base import BaseApplication

from crewapp import logs
from crewapp.cli.buffering import Buffered
from crewapp.cli.installation import configured_url, data_option, opened, plain_failures
from crewapp.cli.setup import begin_migration
from crewapp.clock import system_clock
from crewapp.documents import papers, pdf
from crewapp.register import demo as demonstration
from crewapp.register.database import db
from crewapp.register.site import DATABASE_FILE, SECRETS_FILE, Secrets
from crewapp.rules.line.state import FOLLOWING_INTERVAL
from crewapp.web.admin.uploads import MAX_REQUEST_BYTES
from crewapp.web.pager import Pager

_PORT = click.option("--port", type=click.IntRange(1, 65535), default=8000, show_default=True)
_BEHIND_PROXY = click.option(
    "--behind-proxy", is_flag=True, help="Trust the X-Forwarded headers of one proxy in front."
)
_EXISTING_FILE = click.Path(exists=True, dir_okay=False)


class Server(BaseApplication):  # type: ignore[misc]
    def __init__(self, app: Flask, host: str, port: int, **settings: Any) -> None:
        self.application = app
        self.settings = {
            "bind": f"[{host}]:{port}" if ":" in host else f"{host}:{port}",
            "worker_class": "crewapp.cli.worker.Worker",
            "timeout": 120,
            # Longer than the gap between a page's asks for alarms, so that each keeps one connection.
            # The Caddyfile's is shorter, so that Caddy never sends a request down one that is being closed.
            "keepalive": 10,
            "graceful_timeout": 5,
            "control_socket_disable": True,
            **settings,
        }
        super().__init__()

    def load_config(self) -> None:
        for name, value in self.settings.items():
            if name in self.cfg.settings:
                self.cfg.set(name, value)

    def load(self) -> Buffered:
        # Gunicorn calls this in each of its processes.
        Pager(self.application).start()
        return Buffered(self.application, MAX_REQUEST_BYTES)


def _require_free(host: str, port: int) -> None:
    try:
        socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET).close()
    except OSError as error:
        raise click.ClickException(
            f"Cannot listen on {host}:{port}: {error.strerror}. Choose another with --port."
        ) from error


@click.command()
@data_option()
@click.option("--host", default="127.0.0.1", show_default=True)
@_PORT
@click.option("--workers", type=click.IntRange(1), default=2, show_default=True)
@click.option("--cert", type=_EXISTING_FILE, help="Serve HTTPS with this certificate.")
@click.option("--key", type=_EXISTING_FILE, help="The certificate's private key.")
@_BEHIND_PROXY
def serve(
    folder: Path, host: str, port: int, workers: int, cert: str | None, key: str | None, behind_proxy: bool
) -> None:
    """Serve an installation."""
    if bool(cert) != bool(key):
        raise click.UsageError("--cert and --key go together.")
    if cert:
        try:
            ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER).load_cert_chain(cert, key)
        except OSError as error:
            raise click.ClickException(
                f"{cert} and {key} are not a matching PEM certificate and key: {error}"
            ) from error
    with opened(folder, configured_url(), behind_proxy=behind_proxy, DATABASE_TIMEOUTS=True) as app:
        if demonstration.is_demo():
            raise click.ClickException(
                f"{folder} holds the demonstration, whose passwords are public. Use: crewapp demo"
            )
    _require_free(host, port)
    logs.write_to_standard_error()
    Server(app, host, port, workers=workers, certfile=cert, keyfile=key).run()


@click.command()
@_PORT
@data_option("crewapp-demo")
@_BEHIND_PROXY
def demo(port: int, folder: Path, behind_proxy: bool = False) -> None:
    """Serve a demonstration line on 127.0.0.1."""
    _require_free("127.0.0.1", port)
    is_new = not any((folder / name).exists() for name in (SECRETS_FILE, DATABASE_FILE))
    if is_new:
        with plain_failures():
            Secrets.create(folder)
    # Always its own SQLite file, so that demo accounts can never reach a real database. Its first ticket
    # is dated 15 minutes back, so that a train may follow at once.
    head_start = FOLLOWING_INTERVAL if is_new else 0
    with opened(folder, None, any_revision=True, is_new=is_new, clock=lambda: system_clock() - head_start):
        if not is_new and not demonstration.is_demo():
            raise click.ClickException(
                f"{folder} holds a real installation. Give the demo another folder with --data."
            )
        begin_migration()
        db.session.commit()
        if is_new:
            demonstration.seed()
        click.echo(f"Every account's password is {demonstration.PASSWORD}")
        for person in demonstration.accounts():
            click.echo(f"  {person.staff_number:<8} {person.name}")
        _write_sample_ticket(folder / demonstration.SAMPLE_TICKET_FILE, is_new=is_new)
    with opened(folder, None, demo=True, behind_proxy=behind_proxy) as app:
        click.echo(f"Open http://127.0.0.1:{port}/ and choose a story under “Try the demonstration”.")
    Server(app, "127.0.0.1", port, workers=2, loglevel="warning").run()


def _write_sample_ticket(path: Path, *, is_new: bool) -> None:
    """A restart enters nothing, because someone may be working the section, even at a desk with no link."""
    ticket = demonstration.sample_ticket() if is_new else demonstration.live_ticket()
    if ticket is None:
        path.unlink(missing_ok=True)
        click.echo("For a fresh sample ticket, choose the story “Verify a sample ticket”.")
    else:
        path.write_bytes(pdf.render(papers.authority(ticket, copy=False)))
        click.echo(f"Scan {path} as SM-JTT.")
