"""Brings a ledger to the latest format, with Alembic. A released migration is never edited."""

import threading
from pathlib import Path

from alembic import command
from alembic.config import Config
from sqlalchemy import Connection

_one_at_a_time = threading.Lock()
"""Alembic keeps its context in module variables."""


def upgrade(connection: Connection) -> None:
    """Within the connection's transaction."""
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(Path(__file__).parent).replace("%", "%%"))
    with _one_at_a_time:
        command.upgrade(config, "head")
