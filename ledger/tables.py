"""The tables as the latest migration leaves them. Rows are only ever added."""

from sqlalchemy import Column, Date, Double, ForeignKey, Index, Integer, LargeBinary, MetaData, Table, Text

FORMAT = "1"
"""The latest migration."""
FORMAT_TABLE = "ledger_format"

metadata = MetaData()

offers = Table(
    "offers",
    metadata,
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
    # In lower case, since the two databases do not fold letters alike.
    Column("customer_key", Text, nullable=False, index=True),
    Column("search_key", Text, nullable=False),
)

# Apart from the offers, so that a search need not read past them.
documents = Table(
    "documents",
    metadata,
    Column("offer_id", ForeignKey("offers.id"), primary_key=True),
    Column("content", Text, nullable=False),
    Column("page_zlib", LargeBinary, nullable=False),
)

events = Table(
    "events",
    metadata,
    Column("id", Integer, primary_key=True),
    Column("offer_id", ForeignKey("offers.id"), nullable=False),
    Column("what", Text, nullable=False),
    Column("option", Text, nullable=False),
    Column("freight_price", Double, nullable=False),
    Column("arrives_on", Date, index=True),
    Column("at", Text, nullable=False),
    Column("recorded_at", Text, nullable=False),
    Column("note", Text, nullable=False),
    Column("way", Text),
    Index("ix_events_offer", "offer_id", "id"),
    Index("ix_events_what", "what", "id"),
)

# The departures of an event's way. They count for as long as that is its offer's latest event.
holds = Table(
    "holds",
    metadata,
    Column("event_id", ForeignKey("events.id"), primary_key=True),
    Column("leg", Integer, primary_key=True),
    Column("offer_id", ForeignKey("offers.id"), nullable=False),
    Column("departure", Text, nullable=False),
    Column("teu", Double, nullable=False),
    Column("arrives_on", Date, nullable=False, index=True),
)
