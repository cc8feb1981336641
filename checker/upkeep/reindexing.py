"""Drawing the index tables from the entries again."""

from checker.ledger.indexes import INDEXED_KINDS, gather_changes, write_changes
from checker.ledger.integrity import require_sound
from checker.progress import Progress, silent
from checker.site import Site


def reindex(site: Site, reason: str = "", progress: Progress = silent) -> None:
    """Mends altered or damaged indexes, if the entries verify. That it was done is logged."""
    require_sound(site.ledger, progress=progress, indexes=False)
    with site.writing():
        tables = gather_changes(site.entries(INDEXED_KINDS))
        for table in tables:
            site.database.rows(f"DELETE FROM {table}")
        write_changes(site.database, tables)
        site.append("reindex", "indexes drawn again from the entries", {"reason": reason})
