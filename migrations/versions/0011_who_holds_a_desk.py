"""Who last signed in at each desk, and when a person's account or phone was last withdrawn"""

import sqlalchemy as sa
from alembic import op

revision = "0011"
down_revision = "0010"


def upgrade() -> None:
    op.add_column("person", sa.Column("withdrawn_at", sa.BigInteger()))
    op.add_column("desk", sa.Column("staff_number", sa.String()))
    op.add_column("desk", sa.Column("signed_in_at", sa.BigInteger()))
    op.create_index(op.f("ix_key_valid_until"), "key", ["valid_until"])
