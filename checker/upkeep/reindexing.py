"""Drawing the index tables from the entries again."""

from checker.ledger import bodies
from checker.ledger.indexes import INDEXED_KINDS, redraw
from checker.ledger.integrity import require_sound
from checker.progress import Progress, silent
from checker.site import Site


def reindex(site: Site, reason: str = "", progress: Progress = silent) -> None:
    """Mends altered or damaged indexes, if the entries verify. That it was done is logged."""
    require_sound(site.ledger, progress=progress, indexes=False)
    with site.writing():
        redraw(site.database, site.entries(INDEXED_KINDS))
        site.append(bodies.REINDEX, "indexes drawn again from the entries", bodies.ReindexBody(reason=reason))
