"""What holds for the whole site: its name and atmosphere, its policy, and the rows that imports left out."""

from typing import Any

from checker.site import Site


def site_settings(site: Site, *, until: int | None = None) -> dict[str, Any]:
    """`site` (the name) and `atmosphere` (Pa absolute), each only if a file has given it."""
    entry = site.latest("site", until=until)
    return dict(entry.body) if entry else {}


def direct_changes_allowed(site: Site, *, until: int | None = None) -> bool:
    """Whether a record in service may be changed without an approved proposal. It may, until the site forbids it."""
    entry = site.latest("policy", "direct changes", until=until)
    return entry is None or bool(entry.body["allowed"])


def allow_direct_changes(site: Site, allowed: bool, reason: str = "") -> None:
    """Logs the site's policy on changes without a proposal."""
    with site.writing():
        if allowed != direct_changes_allowed(site):
            site.append("policy", "direct changes", {"allowed": allowed, "reason": reason})


def skipped_rows(site: Site, *, until: int | None = None) -> list[dict[str, str]]:
    """The rows that imports left out and that are still owed, each with `file`, `place`, `tag` and `message`."""
    entry = site.latest("skipped", until=until)
    return list(entry.body) if entry else []


def log_skipped_rows(site: Site, rows: list[dict[str, str]]) -> None:
    """Makes these the rows that are still owed."""
    with site.writing():
        if rows != skipped_rows(site):
            site.append("skipped", "", rows)
