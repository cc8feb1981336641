"""Copying a ledger with every hash intact: into a backup, or to PostgreSQL."""

import os
import tempfile
from pathlib import Path

from sqlalchemy import select
from sqlmodel import SQLModel

from checker.ledger import tables  # noqa: F401 (declares the tables)
from checker.ledger.dialects import SQLite
from checker.ledger.errors import LedgerError
from checker.ledger.integrity import LedgerCheck, require_sound
from checker.ledger.reader import BATCH
from checker.progress import Progress, silent
from checker.site import Site
from reports.files import write_whole


def move_ledger(site: Site, db: str, progress: Progress = silent) -> LedgerCheck:
    """Copies the ledger into an empty PostgreSQL database. The file stays, but refuses writes from then on."""
    source = site.database.dialect
    if not isinstance(source, SQLite):
        raise LedgerError("This ledger is in PostgreSQL already. Leave out --db, and unset RELIEFCHECK_DB.")
    require_sound(site.ledger, progress=progress)
    with Site(site.home, db, site.actor) as target, site.writing():
        check = _copy(site, target, progress)
        write_whole(source.moved_note, f"{target.database.name}\n".encode())
    return check


def back_up(site: Site, folder: str | os.PathLike[str], progress: Progress = silent) -> LedgerCheck:
    """Makes a new home that holds the ledger as it stands and the signing files. Writers may go on meanwhile."""
    if os.path.lexists(folder):
        raise LedgerError(f"{folder} exists already. Name a new folder for the backup.")
    require_sound(site.ledger, progress=progress)
    try:
        with tempfile.TemporaryDirectory(prefix=".backup-", dir=Path(folder).parent) as scratch:
            draft = Path(scratch) / "home"
            draft.mkdir(mode=0o700)
            for file in site.keyring.files():
                write_whole(draft / file.name, file.read_bytes(), secret=file.suffix != ".pem")
            with Site(draft, actor=site.actor) as target, site.reading():
                check = _copy(site, target, progress)
            draft.rename(folder)
    except OSError as error:
        raise LedgerError(f"Cannot write the backup {folder}: {error.strerror or error}.") from error
    return check


def _copy(site: Site, target: Site, progress: Progress) -> LedgerCheck:
    """The copy is verified before it is committed."""
    size = site.ledger.size
    with target.database.transaction(writing=True) as into:
        if target.ledger.size:
            # A move that was interrupted after its commit has only its note left to write.
            if target.ledger.hash_of(size) == site.ledger.hash_of(size):
                return require_sound(target.ledger, progress=progress)
            raise LedgerError(f"{target.database.name} holds a ledger already. Name an empty database.")
        for table in SQLModel.metadata.sorted_tables:
            for done, rows in enumerate(site.database.batches(select(table).order_by(*table.primary_key), BATCH)):
                into.execute(table.insert(), [row._asdict() for row in rows])
                if table.name == "entries":
                    progress("Copying the ledger", done * BATCH + len(rows), size)
        return require_sound(target.ledger, progress=progress)
