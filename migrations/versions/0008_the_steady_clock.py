"""The steady clock, at each boot and at each section's last departure"""

import sqlalchemy as sa
from alembic import op

revision = "0008"
down_revision = "0007"


def upgrade() -> None:
    op.create_table(
        "clock_watch",
        sa.Column("boot", sa.String(), nullable=False),
        sa.Column("first_steady", sa.BigInteger(), nullable=False),
        sa.Column("first_wall", sa.BigInteger(), nullable=False),
        sa.Column("steady", sa.BigInteger(), nullable=False),
        sa.Column("wall_offset", sa.BigInteger(), nullable=False),
        sa.Column("leads", sa.JSON(), nullable=False),
        sa.Column("stepped_from", sa.BigInteger()),
        sa.Column("stepped_to", sa.BigInteger()),
        sa.PrimaryKeyConstraint("boot", name="pk_clock_watch"),
    )
    op.add_column("section", sa.Column("departure_boot", sa.String()))
    op.add_column("section", sa.Column("departure_steady", sa.BigInteger()))
