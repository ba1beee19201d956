"""Alembic runs this file by its path."""

from alembic import context

context.configure(connection=context.config.attributes["connection"], version_table="ledger_format")
context.run_migrations()
