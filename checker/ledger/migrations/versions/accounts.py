"""The service's accounts, one-time links and API tokens."""

from typing import Any

from alembic import op
from sqlalchemy import Column, Integer, Text

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    """Makes the tables."""
    disabled = Column("disabled", Integer, nullable=False)
    op.create_table("accounts", *_texts("name", "roles"), disabled, *_texts(None, "password", "stamp"))
    op.create_table("invitations", *_texts("account", "digest", "expires"))
    op.create_table("tokens", *_texts("digest", "id", "account", "label", "created", "expires"))


def _texts(key: str | None, *others: str) -> list[Column[Any]]:
    return [Column(name, Text, primary_key=name == key, nullable=False) for name in (key, *others) if name]
