"""A copy in memory of the office's tables, on which an import is tried without taking any of the database's locks."""

from collections.abc import Iterator
from contextlib import contextmanager

from sqlalchemy import create_engine, insert, select
from sqlalchemy.orm import Session

from crewapp.register.database import Base, db
from crewapp.register.models import Desk, Key, Person, Section, Setting, Station

_READ_BY_A_SAVE = (Setting, Station, Section, Person, Key, Desk)
_BATCH = 500


@contextmanager
def rehearsal() -> Iterator[None]:
    """Inside it, `db.session` is the copy's."""
    real, engine = db.session(), create_engine("sqlite://")
    try:
        with Session(engine) as copy:
            # The tables are read one after another, while the server goes on writing.
            copy.connection().exec_driver_sql("PRAGMA foreign_keys = OFF")
            Base.metadata.create_all(copy.connection(), checkfirst=False)
            for model in _READ_BY_A_SAVE:
                table = Base.metadata.tables[model.__tablename__]
                for rows in real.execute(select(table)).mappings().partitions(_BATCH):
                    copy.execute(insert(table), [dict(row) for row in rows])
            db.session.registry.set(copy)  # type: ignore[arg-type]
            yield
    finally:
        db.session.registry.set(real)
        engine.dispose()
