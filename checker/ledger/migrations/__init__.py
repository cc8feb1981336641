"""The Alembic migrations, the same for SQLite and PostgreSQL."""

from pathlib import Path

from sqlalchemy import Connection

FORMATS = ("0001", "0002", "0003")
"""The revisions in `versions/`, oldest first. Listed here so that an up-to-date ledger opens without Alembic."""
READABLE = FORMATS[1:]
"""Those that are read as they are. An auditor may have no right to write, and `verify` must change nothing."""


def upgrade(connection: Connection) -> None:
    """Brings the tables up to date, inside the caller's transaction."""
    from alembic import command
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(Path(__file__).parent).replace("%", "%%"))
    command.upgrade(config, "head")
