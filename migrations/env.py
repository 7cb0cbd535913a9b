"""Alembic's entry point, for `crewapp migrate` and for Flask-Migrate's `flask db`."""

import sqlite3
from contextlib import nullcontext

from alembic import context

from crewapp.register import models
from crewapp.register.database import db

given = context.config.attributes.get("connection")
with nullcontext(given) if given else db.engine.begin() as connection:
    # Python's driver would begin no transaction for a change of tables, and so commit each half-done step.
    driver = connection.connection.driver_connection
    if isinstance(driver, sqlite3.Connection) and not driver.in_transaction:
        connection.exec_driver_sql("BEGIN IMMEDIATE")
    context.configure(connection=connection, target_metadata=models.Section.metadata, render_as_batch=True)
    context.run_migrations()
