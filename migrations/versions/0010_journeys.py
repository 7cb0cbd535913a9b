"""Journeys: each section's account of them, the one that an entry names, corrected numbers, and an incident's entries"""

import sqlalchemy as sa
from alembic import op

revision = "0010"
down_revision = "0009"


def upgrade() -> None:
    op.add_column("section", sa.Column("stored_account", sa.JSON(none_as_null=True)))
    op.add_column("entry", sa.Column("journey", sa.String()))
    op.add_column("incident", sa.Column("entry_seqs", sa.JSON(none_as_null=True)))
    op.create_table(
        "corrected_number",
        sa.Column("section_code", sa.String(), sa.ForeignKey("section.code"), primary_key=True),
        sa.Column("journey", sa.String(), primary_key=True),
        sa.Column("train", sa.String(), nullable=False, index=True),
    )
