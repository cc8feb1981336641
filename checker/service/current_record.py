"""One record as it now stands. It reads a handful of entries, however large the site."""

from typing import NamedTuple

from checker.ledger import bodies
from checker.register.revisions import Revision, read_revisions, require_tags, revision_in
from checker.runs.latest_results import Standing, list_standing, read_placings
from checker.service.errors import looking_up
from checker.service.web.client import Service
from reports.calculation import Text
from reports.catalogue import Description, describe_all
from reports.evidence import State
from reports.shown_state import Reading
from rules.catalogue import definitions
from rules.engine.verdict import Verdict
from rules.profiles import Profile


class CurrentRecord(NamedTuple):
    """A record in service. Its `reading` is of the revision that was last judged; None if none was."""

    standing: Standing
    revision: Revision
    reading: Reading | None

    @property
    def verdicts(self) -> list[Verdict]:
        """Its latest, worst first."""
        return self.reading.verdicts if self.reading else []


def read_current_record(service: Service, tag: str, units: str = "si") -> CurrentRecord:
    """Raises `NotFound` for a tag that is not in service."""
    site = service.site
    with site.reading():
        if not (revision := read_revisions(site, [tag]).get(tag)):
            with looking_up():
                require_tags(site, [tag])
        assert revision
        (standing,) = list_standing(site, tag=tag).rows
        if not (placing := read_placings(site, [tag]).get(tag)):
            return CurrentRecord(standing, revision, None)
        judged = revision if placing.revision == revision.entry else revision_in(site.ledger.entry(placing.revision))
        (result,) = site.ledger.follow(bodies.RESULT, {tag: placing.result})
        basis = service.shared_entry(placing.basis)
        state: State = {
            "run": None,
            "site": {},
            "profile": service.shared_entry(basis["profile"]),
            "definitions": service.shared_entry(basis["definitions"]),
            "revisions": [judged.as_evidence()],
            "results": [result.body],
            "skipped": [],
        }
    return CurrentRecord(standing, revision, Reading(state, units))


def described_rules(profile: Profile, units: str, notation: type[Text] = Text) -> dict[str, Description]:
    """The installed rules with a profile's limits."""
    return describe_all(definitions(), profile["values"], units, notation)
