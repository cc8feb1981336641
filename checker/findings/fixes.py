"""The findings that an approved change will end, once it is installed."""

from checker.findings.acceptances import Key
from checker.ledger import bodies
from checker.site import Site


def approved_fixes(site: Site, until: int | None = None) -> dict[Key, int]:
    """For the key of each such finding, the number of the proposal that waits for installation."""
    waiting: dict[int, list[Key]] = {}
    for entry in site.entries(bodies.PROPOSAL, until=until):
        if (body := entry.body)["action"] != "judged again":
            waiting[int(entry.subject)] = body.get("fixes", [])
    return {(key[0], key[1], key[2], key[3]): number for number, keys in waiting.items() for key in keys}
