"""Reading the register, as it is or as it was."""

import difflib
import re
from collections.abc import Iterable
from typing import Any, NamedTuple

from checker.ledger import bodies
from checker.ledger.entry import Entry
from checker.ledger.errors import LedgerDamaged
from checker.site import Site
from rules.errors import BadInput
from rules.judging import Record


class Revision(NamedTuple):
    """One state of a record. A retirement is a revision too; it repeats the record as it last was."""

    tag: str
    number: int
    """Counts from 1 for each tag."""
    record: Record
    source: dict[str, Any]
    """`file`, its `sha256`, and `values`: for each path, its place in the file and the text as typed."""
    proposal: int | None
    direct: bool
    """Whether it changed a record in service without a proposal."""
    retired: bool
    reason: str
    entry: int
    by: str
    at: str
    entered: bool = False
    """Whether it only filled in blanks, as a data entry. `reason` is then the source of the values."""

    def as_evidence(self) -> Any:
        """The form that reports carry."""
        kept = ("record", "source", "proposal", "direct", "by", "at")
        entry = {"entered": self.reason} if self.entered else {}
        return {"revision": self.number} | {name: getattr(self, name) for name in kept} | entry


def revision_in(entry: Entry[bodies.RevisionBody]) -> Revision:
    """The revision that an entry of the kind `record` holds."""
    return Revision(tag=entry.subject, entry=entry.number, by=entry.by, at=entry.at, **entry.body)


def revision_entries(site: Site, tags: Iterable[str] | None = None) -> dict[str, int]:
    """For the records in service, all or those among `tags`, the entry that holds the present revision."""
    return site.index.revision_entries(tags)


def read_revisions(site: Site, tags: Iterable[str] | None = None, *, until: int | None = None) -> dict[str, Revision]:
    """The records in service, all or those among `tags`, in order of tag: now, or as of the entry `until`."""
    with site.reading():
        numbers = (
            revision_entries(site, tags)
            if until is None
            else site.ledger.last_numbers(bodies.RECORD, tags, until=until)
        )
        revisions = map(revision_in, site.ledger.follow(bodies.RECORD, numbers))
        return {revision.tag: revision for revision in revisions if not revision.retired}


def read_records(site: Site, tags: Iterable[str] | None = None, *, until: int | None = None) -> dict[str, Record]:
    """As `read_revisions`, but only the records."""
    return {tag: revision.record for tag, revision in read_revisions(site, tags, until=until).items()}


def revisions_of(site: Site, tag: str) -> list[Revision]:
    """All the revisions of one tag, oldest first, also if it is retired."""
    return [revision_in(entry) for entry in site.entries(bodies.RECORD, tag)]


def require_tags(site: Site, tags: Iterable[str]) -> None:
    """Refuses a tag that is not in service, and suggests what was meant."""
    wanted = list(tags)
    known = revision_entries(site, wanted)
    if faults := [_unknown(site, tag) for tag in wanted if tag not in known]:
        raise BadInput("\n".join(faults))


def group_tags(site: Site, ties: Iterable[str]) -> set[str]:
    """The tags of all records that are judged together with a holder of one of the ties, such as `tag:PSV-101`."""
    tags: set[str] = set()
    seen, onward = set(ties), set(ties)
    with site.reading():
        while onward:
            new = site.index.holders(onward) - tags
            tags |= new
            onward = site.index.ties(new) - seen
            seen |= onward
        # Part of a group would be judged without its neighbours' loads.
        if untied := revision_entries(site, {tie[4:] for tie in seen if tie.startswith("tag:")} - tags):
            raise LedgerDamaged(f"the index of ties has lost {min(untied)}")
    return tags


def neighbourhood(site: Site, tags: Iterable[str]) -> set[str]:
    """The tags in the whole groups of these records. It does not read the rest of the register."""
    return group_tags(site, [f"tag:{tag}" for tag in tags])


def _unknown(site: Site, tag: str) -> str:
    if retirement := site.latest(bodies.RECORD, tag):
        return f"{tag} was retired on {retirement.at[:10]}. `reliefcheck history` still shows it."
    folded = {known.casefold(): known for known in revision_entries(site)}
    if not folded:
        return f"There is no record {tag}: the register in {site.database.name} is empty."
    with_a_note = [known for known in sorted(folded) if re.match(rf"{re.escape(tag.casefold())} *[ (*\[]", known)]
    near = [folded[match] for match in with_a_note or difflib.get_close_matches(tag.casefold(), folded, n=1)]
    return f"There is no record {tag} in the register." + (f" Did you mean {near[0]}?" if near else "")
