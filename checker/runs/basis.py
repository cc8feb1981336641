"""All that a result depends on besides the records: the profile, the rules, the atmosphere and the software."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any, NamedTuple

import orjson

from checker.ledger import bodies
from checker.site import Site
from rules.engine.definitions import Definitions
from rules.errors import BadInput
from rules.profiles import Profile
from rules.software import software


class Basis(NamedTuple):
    """The numbers of three entries: the basis itself, and the profile and definitions that it names."""

    entry: int
    profile: int
    definitions: int


def log_basis(site: Site, profile: Profile, definitions: Definitions, settings: Mapping[str, Any]) -> Basis:
    """Stores what the ledger does not hold yet. It refuses a known rule and version with another formula."""
    with site.writing():
        size = site.ledger.size
        (kept_definitions,), (kept_profile,) = (
            site.keep(bodies.DEFINITIONS, definitions),
            site.keep(bodies.PROFILE, profile),
        )
        if kept_definitions > size:
            require_known_fingerprints(site, definitions)
        body: bodies.BasisBody = {
            "profile": kept_profile,
            "definitions": kept_definitions,
            "atmosphere": settings.get("atmosphere"),
            "software": software(),
        }
        return Basis(site.keep(bodies.BASIS, body)[0], kept_profile, kept_definitions)


def logged_definitions(site: Site, number: int) -> Definitions:
    """The rules in an entry, which is checked on each reading but parsed once for all who ask. Do not change them."""
    return _parsed(next(site.ledger.read_of(bodies.DEFINITIONS, [number])).content)


@lru_cache(maxsize=4)
def _parsed(content: bytes) -> Definitions:
    definitions: Definitions = orjson.loads(content)
    return definitions


def own_copy(definitions: Definitions) -> Definitions:
    """For evidence, which its caller may change."""
    return _parsed.__wrapped__(orjson.dumps(definitions))


def require_known_fingerprints(site: Site, definitions: Definitions) -> None:
    """Refuses rules whose formulas differ from those that the ledger has under the same id and version."""
    present = {(name, rule["version"]): rule["fingerprint"] for name, rule in definitions["rules"].items()}
    clashes = {
        f"{name}@{rule['version']}"
        for entry in site.entries(bodies.DEFINITIONS)
        for name, rule in _parsed(entry.content)["rules"].items()
        if present.get((name, rule["version"]), rule["fingerprint"]) != rule["fingerprint"]
    }
    if clashes:
        raise BadInput(
            f"The ledger knows {', '.join(sorted(clashes))} with another formula. Either "
            "raise the rule's version, or install the rules as they were. Nothing was stored."
        )
