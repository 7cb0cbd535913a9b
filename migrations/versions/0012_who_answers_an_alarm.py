"""Each party's answer to an alarm, Control's notes, who is listening, and Web Push"""

import sqlalchemy as sa
from alembic import op

revision = "0012"
down_revision = "0011"


def _texts(*names: str) -> list[sa.Column[str]]:
    return [sa.Column(name, sa.String(), nullable=False) for name in names]


def upgrade() -> None:
    op.add_column("person", sa.Column("phone", sa.String(), nullable=False, server_default=""))
    op.add_column("alarm", sa.Column("is_withdrawn", sa.Boolean(), nullable=False, server_default=sa.false()))
    op.create_table(
        "alarm_answer",
        *_texts("id", "alarm_id", "party", "act", "by"),
        sa.Column("at", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_alarm_answer")),
    )
    op.execute(
        """INSERT INTO alarm_answer (id, alarm_id, party, act, "by", at)
        SELECT '0-' || id, id, CASE seen_station WHEN '' THEN 'control' ELSE seen_station END, 'seen', seen_by, seen_at
        FROM alarm WHERE seen_at IS NOT NULL AND seen_by <> ''"""
    )
    op.create_table(
        "incident_note",
        *_texts("id", "incident_id", "by", "words", "station_code"),
        sa.Column("at", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_incident_note")),
    )
    op.create_table(
        "listener",
        *_texts("place", "way"),
        sa.Column("heard_at", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("place", "way", name=op.f("pk_listener")),
    )
    op.create_table(
        "push_subscription",
        *_texts("id", "address", "staff_number", "session_id", "language", "origin", "failure"),
        sa.Column("public_key", sa.LargeBinary(), nullable=False),
        sa.Column("auth_secret", sa.LargeBinary(), nullable=False),
        sa.Column("session_epoch", sa.Integer(), nullable=False),
        sa.Column("resting_until", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_push_subscription")),
        sa.ForeignKeyConstraint(
            ["staff_number"], ["person.staff_number"], name=op.f("fk_push_subscription_staff_number_person")
        ),
    )
    op.create_table(
        "push",
        *_texts("subscription_id", "topic", "receipt"),
        sa.Column("due_at", sa.BigInteger()),
        sa.Column("accepted", sa.Integer(), nullable=False),
        sa.Column("failures", sa.Integer(), nullable=False),
        sa.Column("arrived_at", sa.BigInteger()),
        sa.PrimaryKeyConstraint("subscription_id", "topic", name=op.f("pk_push")),
        sa.UniqueConstraint("receipt", name=op.f("uq_push_receipt")),
    )
    for table, column in (
        ("alarm_answer", "alarm_id"),
        ("incident_note", "incident_id"),
        ("push_subscription", "staff_number"),
        ("push", "due_at"),
    ):
        op.create_index(op.f(f"ix_{table}_{column}"), table, [column])
