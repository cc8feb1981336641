"""What holds for the whole site: its name and atmosphere, and its policy."""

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
