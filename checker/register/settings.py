"""What holds for the whole site: its name and atmosphere."""

from collections.abc import Iterator, Mapping
from typing import Any

from checker.ledger import bodies
from checker.site import Site
from rules.engine.entered import STANDARD_ATMOSPHERE

SITE = ""
"""Stands for a tag where a value is the site's own."""


def site_settings(site: Site, *, until: int | None = None) -> dict[str, Any]:
    """`site` (the name) and `atmosphere` (Pa absolute), each only if a file has given it."""
    entry = site.latest(bodies.SITE, until=until)
    return dict(entry.body) if entry else {}


def atmosphere_in(settings: Mapping[str, Any]) -> float:
    """The atmosphere in Pa that these settings give or imply."""
    return float(settings.get("atmosphere", STANDARD_ATMOSPHERE))


def direct_atmosphere_changes(site: Site, *, after: int = 0, until: int | None = None) -> Iterator[dict[str, Any]]:
    """Each import that moved the atmosphere under records already there: `before`, `after`, `by`, `at` and `file`."""
    before = atmosphere_in(site_settings(site, until=after) if after else {})
    for entry in site.entries(bodies.SITE, after=after, until=until):
        if (atmosphere := atmosphere_in(entry.body)) != before:
            amendment = next(site.entries(bodies.AMENDMENT, after=entry.number)).body
            had_records = any(earlier.body["added"] for earlier in site.entries(bodies.AMENDMENT, until=entry.number))
            if had_records and amendment["proposal"] is None:
                files = ", ".join(file["name"] for file in amendment["files"])
                yield {"before": before, "after": atmosphere, "by": entry.by, "at": entry.at, "file": files}
        before = atmosphere
