"""The baseline server: Flask and Flask-SQLAlchemy, doing the least that each job needs."""

import sys

from flask import Flask, request
from flask_sqlalchemy import SQLAlchemy
from sqlalchemy.orm import DeclarativeBase, Mapped, mapped_column

from crewapp.cli.buffering import Buffered
from crewapp.cli.serving import Server
from crewapp.signing import keys
from crewapp.web.admin.uploads import MAX_REQUEST_BYTES


class Base(DeclarativeBase):
    pass


class Row(Base):
    __tablename__ = "row"

    id: Mapped[int] = mapped_column(primary_key=True)
    text: Mapped[str]


class _BareServer(Server):
    def load(self) -> Buffered:
        """With no pager, which would only fail here, and so slow the baseline."""
        return Buffered(self.application, MAX_REQUEST_BYTES)


def create(path: str) -> Flask:
    """Importing crewapp has already given every SQLite connection its durable settings."""
    app, db = Flask(__name__), SQLAlchemy(model_class=Base)
    app.config["SQLALCHEMY_DATABASE_URI"] = f"sqlite:///{path}"
    db.init_app(app)
    key = keys.generate()
    point, signature = keys.public_point(key), keys.sign(key, b"ticket")

    @app.post("/insert")
    def insert() -> dict[str, bool]:
        db.session.add(Row(text=request.form["reason"]))
        db.session.commit()
        return {"saved": True}

    @app.post("/verify")
    def verify() -> dict[str, object]:
        return {
            "genuine": keys.verifies(point, request.get_json()["code"].encode(), signature),
            "status": db.session.get_one(Row, 1).text,
        }

    with app.app_context():
        db.create_all()
        db.session.add(Row(text="issued"))
        db.session.commit()
        db.engine.dispose()
    return app


if __name__ == "__main__":
    _BareServer(create(sys.argv[1]), "127.0.0.1", int(sys.argv[2]), workers=2, loglevel="warning").run()
