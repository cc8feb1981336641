"""Altering a ledger as somebody with full access to the database could."""

from checker.ledger.dialects import SQLite


def alter(site, *statements, **parameters):
    """Takes away the database's guards and runs the statements."""
    database = site.database
    with database.transaction(writing=True):
        for (trigger,) in database.rows(database.dialect.triggers):
            table = "" if isinstance(database.dialect, SQLite) else f" ON {trigger.partition('_')[0]}"
            database.rows(f"DROP TRIGGER {trigger}{table}")
        for statement in statements:
            database.rows(statement, **parameters)


def cut_back(site, size):
    """Removes every entry and checkpoint after an entry."""
    alter(site, "DELETE FROM entries WHERE number > :size", "DELETE FROM checkpoints WHERE size > :size", size=size)


def rows_of(site, table):
    return sorted(map(tuple, site.database.rows(f"SELECT * FROM {table}")))
