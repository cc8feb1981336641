"""The places in the site's files where a value is stated to be unknown."""

from collections.abc import Iterable
from typing import NamedTuple

from checker.ledger import bodies
from checker.register.revisions import revision_entries
from checker.site import Site
from rules.engine.entered import UNKNOWN, unknown_paths


class UnknownCell(NamedTuple):
    """The value at a record's `path`, with its `place` in the file and the text there, such as `HOLD`."""

    tag: str
    path: str
    file: str
    place: str
    typed: str


def unknown_cells(site: Site, tags: Iterable[str] | None = None) -> list[UnknownCell]:
    """Of all records in service, or of some, in order of tag."""
    found = []
    with site.reading():
        for entry in site.ledger.read_of(bodies.RECORD, sorted(revision_entries(site, tags).values())):
            # Most records have none, and need not be parsed.
            if f'"{UNKNOWN}":'.encode() in entry.content:
                body = entry.body
                values, file = body["source"].get("values", {}), body["source"].get("file", "")
                paths = (path for path in unknown_paths(body["record"]) if path in values)
                found += [UnknownCell(entry.subject, path, file, *values[path]) for path in paths]
    return sorted(found)
