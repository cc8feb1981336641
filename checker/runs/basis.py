"""All that a result depends on besides the records: the profile, the rules, the atmosphere and the software."""

from collections.abc import Mapping
from typing import Any, NamedTuple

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
        (logged_definitions,), (logged_profile,) = (
            site.keep(bodies.DEFINITIONS, definitions),
            site.keep(bodies.PROFILE, profile),
        )
        if logged_definitions > size:
            require_known_fingerprints(site, definitions)
        body: bodies.BasisBody = {
            "profile": logged_profile,
            "definitions": logged_definitions,
            "atmosphere": settings.get("atmosphere"),
            "software": software(),
        }
        return Basis(site.keep(bodies.BASIS, body)[0], logged_profile, logged_definitions)


def require_known_fingerprints(site: Site, definitions: Definitions) -> None:
    """Refuses rules whose formulas differ from those that the ledger has under the same id and version."""
    present = {(name, rule["version"]): rule["fingerprint"] for name, rule in definitions["rules"].items()}
    clashes = {
        f"{name}@{rule['version']}"
        for entry in site.entries(bodies.DEFINITIONS)
        for name, rule in entry.body["rules"].items()
        if present.get((name, rule["version"]), rule["fingerprint"]) != rule["fingerprint"]
    }
    if clashes:
        raise BadInput(
            f"The ledger knows {', '.join(sorted(clashes))} with another formula. Either "
            "raise the rule's version, or install the rules as they were. Nothing was stored."
        )
