"""Offers, their documents, their events, and the departures that bookings hold."""

from alembic import op
from sqlalchemy import Column, Date, Double, ForeignKey, Integer, LargeBinary, Text

revision = "1"
down_revision = None


def upgrade() -> None:
    op.create_table(
        "offers",
        Column("id", Integer, primary_key=True),
        Column("reference", Text, nullable=False, unique=True),
        Column("customer", Text, nullable=False),
        Column("study_order", Text, index=True),
        Column("origin", Text, nullable=False),
        Column("destination", Text, nullable=False),
        Column("teu", Double, nullable=False),
        Column("dated", Date, nullable=False, index=True),
        Column("valid_until", Date, nullable=False),
        Column("currency", Text, nullable=False),
        Column("customer_key", Text, nullable=False, index=True),
        Column("search_key", Text, nullable=False),
    )
    op.create_table(
        "documents",
        Column("offer_id", Integer, ForeignKey("offers.id"), primary_key=True),
        Column("content", Text, nullable=False),
        Column("page_zlib", LargeBinary, nullable=False),
    )
    op.create_table(
        "events",
        Column("id", Integer, primary_key=True),
        Column("offer_id", Integer, ForeignKey("offers.id"), nullable=False),
        Column("what", Text, nullable=False),
        Column("option", Text, nullable=False),
        Column("freight_price", Double, nullable=False),
        Column("arrives_on", Date, index=True),
        Column("at", Text, nullable=False),
        Column("recorded_at", Text, nullable=False),
        Column("note", Text, nullable=False),
        Column("way", Text),
    )
    op.create_index("ix_events_offer", "events", ["offer_id", "id"])
    op.create_index("ix_events_what", "events", ["what", "id"])
    op.create_table(
        "holds",
        Column("event_id", Integer, ForeignKey("events.id"), primary_key=True),
        Column("leg", Integer, primary_key=True),
        Column("offer_id", Integer, ForeignKey("offers.id"), nullable=False),
        Column("departure", Text, nullable=False),
        Column("teu", Double, nullable=False),
        Column("arrives_on", Date, nullable=False, index=True),
    )
