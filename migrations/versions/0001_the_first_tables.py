"""The first tables"""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None


def upgrade() -> None:
    op.create_table(
        "setting",
        sa.Column("name", sa.String(), nullable=False),
        sa.Column("value", sa.String(), nullable=False),
        sa.PrimaryKeyConstraint("name", name=op.f("pk_setting")),
    )
    op.create_table(
        "sign_in_attempt",
        sa.Column("subject", sa.String(), nullable=False),
        sa.Column("window", sa.BigInteger(), autoincrement=False, nullable=False),
        sa.Column("count", sa.Integer(), nullable=False),
        sa.PrimaryKeyConstraint("subject", "window", name=op.f("pk_sign_in_attempt")),
    )
    op.create_table(
        "station",
        sa.Column("code", sa.String(), nullable=False),
        sa.Column("name", sa.String(), nullable=False),
        sa.Column("name_hi", sa.String(), nullable=False),
        sa.Column("phone", sa.String(), nullable=False),
        sa.Column("km", sa.Double(), nullable=True),
        sa.PrimaryKeyConstraint("code", name=op.f("pk_station")),
    )
    op.create_table(
        "person",
        sa.Column("staff_number", sa.String(), nullable=False),
        sa.Column("name", sa.String(), nullable=False),
        sa.Column("role", sa.String(), nullable=False),
        sa.Column("station_code", sa.String(), nullable=True),
        sa.Column("password_hash", sa.String(), nullable=False),
        sa.Column("must_change_password", sa.Boolean(), nullable=False),
        sa.Column("active", sa.Boolean(), nullable=False),
        sa.Column("session_epoch", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(["station_code"], ["station.code"], name=op.f("fk_person_station_code")),
        sa.PrimaryKeyConstraint("staff_number", name=op.f("pk_person")),
    )
    op.create_table(
        "section",
        sa.Column("code", sa.String(), nullable=False),
        sa.Column("base_code", sa.String(), nullable=False),
        sa.Column("far_code", sa.String(), nullable=False),
        sa.Column("system", sa.String(), nullable=False),
        sa.Column("gauge", sa.String(), nullable=False),
        sa.Column("colour", sa.String(), nullable=False),
        sa.Column("up_towards", sa.String(), nullable=False),
        sa.Column("running_minutes", sa.Integer(), nullable=False),
        sa.Column("base_km", sa.Double(), nullable=True),
        sa.Column("far_km", sa.Double(), nullable=True),
        sa.Column("speed_limit", sa.Integer(), nullable=False),
        sa.Column("detonators", sa.JSON(), nullable=False),
        sa.Column("relief_speed", sa.Integer(), nullable=False),
        sa.Column("relief_night_speed", sa.Integer(), nullable=False),
        sa.Column("staff_name", sa.String(), nullable=False),
        sa.Column("seq", sa.Integer(), nullable=False),
        sa.Column("head", sa.String(), nullable=False),
        sa.Column("stored_state", sa.JSON(), nullable=False),
        sa.ForeignKeyConstraint(["base_code"], ["station.code"], name=op.f("fk_section_base_code")),
        sa.ForeignKeyConstraint(["far_code"], ["station.code"], name=op.f("fk_section_far_code")),
        sa.PrimaryKeyConstraint("code", name=op.f("pk_section")),
    )
    with op.batch_alter_table("section", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_section_base_code"), ["base_code"], unique=False)
        batch_op.create_index(batch_op.f("ix_section_far_code"), ["far_code"], unique=False)

    op.create_table(
        "authority",
        sa.Column("id", sa.String(), nullable=False),
        sa.Column("section_code", sa.String(), nullable=False),
        sa.Column("entry_seq", sa.Integer(), nullable=False),
        sa.Column("station_code", sa.String(), nullable=False),
        sa.Column("kind", sa.String(), nullable=False),
        sa.Column("serial", sa.Integer(), nullable=True),
        sa.Column("paper_number", sa.String(), nullable=False),
        sa.Column("train", sa.String(), nullable=False),
        sa.Column("code", sa.String(), nullable=False),
        sa.Column("issued_at", sa.BigInteger(), nullable=False),
        sa.Column("issued_by", sa.String(), nullable=False),
        sa.Column("status", sa.String(), nullable=False),
        sa.Column("closed_at", sa.BigInteger(), nullable=True),
        sa.Column("prints", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(["section_code"], ["section.code"], name=op.f("fk_authority_section_code")),
        sa.ForeignKeyConstraint(["station_code"], ["station.code"], name=op.f("fk_authority_station_code")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_authority")),
        sa.UniqueConstraint(
            "station_code", "kind", "serial", name=op.f("uq_authority_station_code_kind_serial")
        ),
    )
    with op.batch_alter_table("authority", schema=None) as batch_op:
        batch_op.create_index(
            batch_op.f("ix_authority_section_code_entry_seq"), ["section_code", "entry_seq"], unique=False
        )
        batch_op.create_index(
            batch_op.f("ix_authority_section_code_status"), ["section_code", "status"], unique=False
        )
        batch_op.create_index(
            batch_op.f("ix_authority_station_code_issued_at_id"),
            ["station_code", "issued_at", "id"],
            unique=False,
        )
        batch_op.create_index(
            batch_op.f("ix_authority_station_code_train_issued_at"),
            ["station_code", "train", "issued_at"],
            unique=False,
        )

    op.create_table(
        "entry",
        sa.Column("section_code", sa.String(), nullable=False),
        sa.Column("seq", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("recorded_at", sa.BigInteger(), nullable=False),
        sa.Column("do", sa.String(), nullable=False),
        sa.Column("train", sa.String(), nullable=False),
        sa.Column("body", sa.String(), nullable=False),
        sa.Column("hash", sa.String(), nullable=False),
        sa.Column("request_id", sa.String(), nullable=True),
        sa.ForeignKeyConstraint(["section_code"], ["section.code"], name=op.f("fk_entry_section_code")),
        sa.PrimaryKeyConstraint("section_code", "seq", name=op.f("pk_entry")),
        sa.UniqueConstraint("request_id", name=op.f("uq_entry_request_id")),
    )
    with op.batch_alter_table("entry", schema=None) as batch_op:
        batch_op.create_index(
            batch_op.f("ix_entry_section_code_recorded_at_seq"),
            ["section_code", "recorded_at", "seq"],
            unique=False,
        )

    op.create_table(
        "incident",
        sa.Column("id", sa.String(), nullable=False),
        sa.Column("status", sa.String(), nullable=False),
        sa.Column("section_code", sa.String(), nullable=True),
        sa.Column("station_code", sa.String(), nullable=True),
        sa.Column("train", sa.String(), nullable=False),
        sa.Column("advice_digest", sa.String(), nullable=True),
        sa.Column("joined_to", sa.String(), nullable=True),
        sa.Column("opened_at", sa.BigInteger(), nullable=False),
        sa.Column("first_seq", sa.Integer(), nullable=True),
        sa.Column("last_seq", sa.Integer(), nullable=True),
        sa.Column("settled_note", sa.String(), nullable=False),
        sa.ForeignKeyConstraint(["section_code"], ["section.code"], name=op.f("fk_incident_section_code")),
        sa.ForeignKeyConstraint(["station_code"], ["station.code"], name=op.f("fk_incident_station_code")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_incident")),
    )
    with op.batch_alter_table("incident", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_incident_joined_to"), ["joined_to"], unique=False)
        batch_op.create_index(batch_op.f("ix_incident_section_code"), ["section_code"], unique=False)
        batch_op.create_index(batch_op.f("ix_incident_status"), ["status"], unique=False)

    op.create_table(
        "key",
        sa.Column("kid", sa.String(), nullable=False),
        sa.Column("point", sa.LargeBinary(), nullable=False),
        sa.Column("wrapped_private", sa.LargeBinary(), nullable=True),
        sa.Column("station_code", sa.String(), nullable=True),
        sa.Column("staff_number", sa.String(), nullable=True),
        sa.Column("role", sa.String(), nullable=True),
        sa.Column("label", sa.String(), nullable=False),
        sa.Column("valid_from", sa.BigInteger(), nullable=False),
        sa.Column("valid_until", sa.BigInteger(), nullable=True),
        sa.ForeignKeyConstraint(["staff_number"], ["person.staff_number"], name=op.f("fk_key_staff_number")),
        sa.ForeignKeyConstraint(["station_code"], ["station.code"], name=op.f("fk_key_station_code")),
        sa.PrimaryKeyConstraint("kid", name=op.f("pk_key")),
    )
    with op.batch_alter_table("key", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_key_staff_number"), ["staff_number"], unique=False)
        batch_op.create_index(batch_op.f("ix_key_station_code"), ["station_code"], unique=False)

    op.create_table(
        "record",
        sa.Column("digest", sa.String(), nullable=False),
        sa.Column("record_id", sa.String(), nullable=False),
        sa.Column("kind", sa.String(), nullable=False),
        sa.Column("incident_id", sa.String(), nullable=True),
        sa.Column("about", sa.String(), nullable=True),
        sa.Column("code", sa.String(), nullable=False),
        sa.Column("kid", sa.String(), nullable=False),
        sa.Column("signature", sa.String(), nullable=False),
        sa.Column("flags", sa.JSON(), nullable=False),
        sa.Column("received_at", sa.BigInteger(), nullable=False),
        sa.ForeignKeyConstraint(["incident_id"], ["incident.id"], name=op.f("fk_record_incident_id")),
        sa.PrimaryKeyConstraint("digest", name=op.f("pk_record")),
    )
    with op.batch_alter_table("record", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_record_about"), ["about"], unique=False)
        batch_op.create_index(batch_op.f("ix_record_incident_id"), ["incident_id"], unique=False)
        batch_op.create_index(batch_op.f("ix_record_record_id"), ["record_id"], unique=False)
