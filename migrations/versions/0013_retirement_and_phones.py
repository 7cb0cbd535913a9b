"""Retired stations and sections, and what each phone last said of its readiness"""

import sqlalchemy as sa
from alembic import op

revision = "0013"
down_revision = "0012"


def upgrade() -> None:
    for table in ("station", "section"):
        op.add_column(table, sa.Column("is_retired", sa.Boolean(), nullable=False, server_default=sa.false()))
    op.create_table(
        "phone_report",
        sa.Column("kid", sa.String(), nullable=False),
        sa.Column("heard_at", sa.BigInteger(), nullable=False),
        sa.Column("is_ready", sa.Boolean()),
        sa.Column("rules", sa.String(), nullable=False),
        sa.PrimaryKeyConstraint("kid", name=op.f("pk_phone_report")),
        sa.ForeignKeyConstraint(["kid"], ["key.kid"], name=op.f("fk_phone_report_kid_key")),
    )
