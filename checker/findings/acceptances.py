"""Acceptances, read from the ledger. Entries of the kind `finding` have the tag as their subject."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from checker.findings.lapses import SUSPENDED, Grounds, Watch
from checker.ledger import bodies
from checker.ledger.entry import Entry
from checker.ledger.indexes import Placing
from checker.runs.latest_results import open_verdicts, read_placings
from checker.runs.logged_run import read_run
from checker.site import Site
from checker.steps import Moment, Step, moment_of

Key = tuple[str, str, str, str]
"""A verdict's tag, scenario, where and rule."""

REQUESTED, IN_FORCE = "requested", "in force"


@dataclass
class Acceptance:
    """A decision to live with one verdict as it stands. It never changes the verdict."""

    request: Step
    analysis: str
    """The reference to the engineering analysis."""
    expires: date
    """The last day on which it holds."""
    grounds: Grounds = field(repr=False)
    approval: Step | None = None
    end: Step | None = None
    """Its action is `rejected`, `withdrawn`, `replaced`, `lapsed`, `expired` or, for the time being, `suspended`."""

    @property
    def state(self) -> str:
        """`requested`, `in force`, or the action that ended it."""
        return self.end.action if self.end else IN_FORCE if self.approval else REQUESTED

    def as_json(self) -> dict[str, Any]:
        """Plain JSON, without the grounds."""
        steps = {name: (step := getattr(self, name)) and vars(step) for name in ("request", "approval", "end")}
        return {"state": self.state, "analysis": self.analysis, "expires": self.expires.isoformat(), **steps}


def key_in(body: bodies.FindingBody) -> Key:
    """The key of the verdict that a step is about. JSON has made a list of it."""
    tag, scenario, where, rule = body["key"]
    return tag, scenario, where, rule


def finding_entries(site: Site, tags: Collection[str] | None, until: int | None) -> Iterator[Entry[bodies.FindingBody]]:
    """What people did about the findings of these records, or of all; oldest first."""
    if tags is not None and len(tags) == 1:
        return site.entries(bodies.FINDING, next(iter(tags)), until=until)
    wanted = None if tags is None else set(tags)
    return (entry for entry in site.entries(bodies.FINDING, until=until) if wanted is None or entry.subject in wanted)


def read_acceptances(site: Site, tags: Collection[str] | None, moment: Moment) -> dict[Key, list[Acceptance]]:
    """Every acceptance that was ever asked for on these records, oldest first, as it stood at the moment."""
    found: dict[Key, list[Acceptance]] = defaultdict(list)
    for entry in finding_entries(site, tags, moment.until):
        body = entry.body
        step, earlier = Step.of(entry, body["action"], body["reason"]), found[key_in(body)]
        if step.action == "acceptance requested":
            expires, grounds = date.fromisoformat(body["expires"]), Grounds.from_logged(body["grounds"])
            earlier.append(Acceptance(step, body["analysis"], expires, grounds))
        for acceptance in earlier:
            if acceptance.request.entry == body.get("replaces"):
                acceptance.end = Step.of(entry, "replaced", "A later acceptance took its place.")
            elif acceptance.request.entry == body.get("request") and step.action == "accepted":
                acceptance.approval = step
            elif acceptance.request.entry == body.get("request"):
                acceptance.end = step
    _end_by_themselves(site, [each for some in found.values() for each in some if not each.end], moment)
    return {key: some for key, some in found.items() if some}


def acceptances_in_force(
    site: Site, tags: Collection[str] | None = None, as_of: date | Moment | None = None
) -> dict[Key, Acceptance]:
    """The approved acceptances that have neither lapsed nor expired, by the key of their verdict."""
    with site.reading():
        found = read_acceptances(site, tags, moment_of(site, as_of))
    return {key: each for key, some in found.items() for each in some if each.state == IN_FORCE}


def _end_by_themselves(site: Site, acceptances: list[Acceptance], moment: Moment) -> None:
    if not acceptances:
        return
    tags = {each.grounds.verdict.tag for each in acceptances}
    watch = Watch(site, tags, min(each.request.entry for each in acceptances), moment.until)
    for each in acceptances:
        last_day, lapse = each.expires.isoformat(), watch.lapse(each.grounds, each.request.entry)
        is_past = each.expires < moment.day
        if lapse and lapse.at[:10] <= last_day and not (is_past and lapse.action == SUSPENDED):
            each.end = lapse
        elif is_past:
            reason = f"It held until {last_day}."
            each.end = Step("expired", "", f"{last_day}T23:59:59Z", reason, site.entry_at(each.expires))


def acceptances_of(site: Site, placings: list[Placing]) -> dict[Key, Acceptance]:
    """Those in force on the results of a check. In a trial, one counts only if its verdict came out the same."""
    by_tag = {placing.tag: placing for placing in placings}
    accepted = acceptances_in_force(site, by_tag.keys())
    standing = read_placings(site, {key[0] for key in accepted})

    def holds(acceptance: Acceptance, placing: Placing) -> bool:
        if placing == standing.get(placing.tag):
            return True
        trace = read_run(site, placing.run).trace(site.ledger.entry(placing.result).body)
        return not acceptance.grounds.upset_by_result(trace)

    return {key: each for key, each in accepted.items() if holds(each, by_tag[key[0]])}


def has_unaccepted_findings(site: Site, placings: list[Placing]) -> bool:
    """Whether the records have a finding with no acceptance in force."""
    accepted = acceptances_of(site, placings)
    return any(verdict.key not in accepted for verdict in open_verdicts(site, placings))
