"""The ledger, its guards and its indexes."""

from typing import Any

from alembic import op
from sqlalchemy import Column, Double, Integer, LargeBinary, Text

revision = "0001"
down_revision = None

APPEND_ONLY = {"entries": "number", "checkpoints": "size"}
REFUSAL = "the ledger is append-only"


def upgrade() -> None:
    """Makes the tables."""
    op.create_table(
        "entries",
        Column("number", Integer, primary_key=True, autoincrement=False),
        *_required(Text, "kind", "subject", "actor", "at"),
        *_required(Integer, "dictionary"),
        *_required(LargeBinary, "body", "previous", "hash"),
    )
    op.create_index("entries_by_subject", "entries", ["kind", "subject"])
    op.create_table(
        "checkpoints",
        Column("size", Integer, primary_key=True, autoincrement=False),
        *_required(LargeBinary, "head"),
        *_required(Integer, "after"),
        *_required(Text, "at"),
        *_required(LargeBinary, "signature"),
    )
    _by_tag("records", *_required(Integer, "entry"), *_required(Text, "kind", "plant_unit", "description", "words"))
    _by_tag("ties", Column("tie", Text, primary_key=True))
    op.create_index("ties_by_tie", "ties", ["tie"])
    _by_tag(
        "standing",
        *_required(Integer, "revision", "result", "basis", "run", "rank"),
        Column("usage", Double),
        *_required(Text, "tally"),
    )
    _by_tag("stale")
    if op.get_bind().dialect.name == "sqlite":
        _guard_sqlite()
    else:
        _guard_postgresql()


def _required(kind: Any, *names: str) -> list[Column[Any]]:
    return [Column(name, kind, nullable=False) for name in names]


def _by_tag(name: str, *columns: Column[Any]) -> None:
    op.create_table(name, Column("tag", Text, primary_key=True), *columns, sqlite_with_rowid=False)


def _guard_sqlite() -> None:
    refuse = f"BEGIN SELECT RAISE(ABORT, '{REFUSAL}'); END"
    for table, key in APPEND_ONLY.items():
        op.execute(f"CREATE TRIGGER {table}_no_update BEFORE UPDATE ON {table} {refuse}")
        op.execute(f"CREATE TRIGGER {table}_no_delete BEFORE DELETE ON {table} {refuse}")
        # INSERT OR REPLACE removes a row without firing the trigger on DELETE.
        overwrites = f"NEW.{key} <= (SELECT max({key}) FROM {table})"
        op.execute(f"CREATE TRIGGER {table}_no_replace BEFORE INSERT ON {table} WHEN {overwrites} {refuse}")


def _guard_postgresql() -> None:
    op.execute(
        "CREATE OR REPLACE FUNCTION refuse_rewriting() RETURNS trigger LANGUAGE plpgsql "
        f"AS $$ BEGIN RAISE EXCEPTION '{REFUSAL}'; END $$"
    )
    for table in APPEND_ONLY:
        for action in ("update", "delete", "truncate"):
            op.execute(
                f"CREATE TRIGGER {table}_no_{action} BEFORE {action} ON {table} EXECUTE FUNCTION refuse_rewriting()"
            )
