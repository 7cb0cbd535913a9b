"""A section's steepest gradient, and whether another line runs beside it"""

import sqlalchemy as sa
from alembic import op

revision = "0009"
down_revision = "0008"


def upgrade() -> None:
    op.add_column("section", sa.Column("steepest", sa.String(), nullable=False, server_default=""))
    op.add_column("section", sa.Column("has_line_beside", sa.String(), nullable=False, server_default=""))
