"""Who has checked and who has approved a run. Its reports name them."""

from collections.abc import Collection
from typing import Any, NamedTuple

from checker.ledger import bodies
from checker.ledger.entry import Entry
from checker.runs.logged_run import Run, read_run
from checker.site import Site
from checker.steps import NotFound, Refused, is_same_person, require_second_person, required_text
from reports.wording import listed
from rules.errors import BadInput

STEPS = {"checked": "check", "approved": "approve"}
"""Each with its verb."""


class Countersignature(NamedTuple):
    """One person's word on a run."""

    run: int
    step: str
    plant_unit: str | None
    """None for all that the run holds."""
    by: str
    at: str
    statement: str
    entry: int

    def as_json(self) -> dict[str, Any]:
        """The form that the API gives and that a report's evidence holds."""
        return self._asdict()


def countersign(
    site: Site, step: str, statement: str, *, run: int | None = None, plant_unit: str | None = None
) -> Countersignature:
    """Logs that a run, the latest by default, is `checked` or `approved`. Whoever ran it can do neither."""
    if step not in STEPS:
        raise BadInput(f"A run is {' or '.join(STEPS)}, not {step}.")
    statement = required_text(statement, "a statement of what was reviewed")
    with site.writing():
        logged = read_run(site, run)
        if logged.trial:
            raise Refused(f"Run {logged.number} is a trial under another profile, so it cannot be {step}.")
        unit = None if plant_unit is None else unit_in_run(logged, plant_unit)[0]
        require_second_person(site, logged.by, f"run {logged.number}", STEPS[step])
        for each in list_countersignatures(site, logged.number):
            if (each.step, each.plant_unit) == (step, unit) and is_same_person(each.by, site.actor):
                raise Refused(f"{each.by} has already {step} run {each.run}, on {each.at[:10]}. Nothing was stored.")
        body = bodies.CountersignatureBody(step=step, plant_unit=unit, reason=statement)
        return _held_in(site.append(bodies.COUNTERSIGNATURE, str(logged.number), body))


def list_countersignatures(site: Site, run: int) -> list[Countersignature]:
    """Those of a run, earliest first."""
    return list(map(_held_in, site.ledger.read(site.ledger.numbers(bodies.COUNTERSIGNATURE, str(run)))))


def latest_covering(site: Site, run: int, units: Collection[str | None]) -> dict[str, Countersignature]:
    """By step, the latest that covers all these plant units. None among them stands for the whole run."""
    given = list_countersignatures(site, run)
    return {each.step: each for each in given if each.plant_unit is None or set(units) == {each.plant_unit}}


def unit_in_run(run: Run, name: str) -> tuple[str, list[str]]:
    """A plant unit as the run's records spell it, and their tags."""
    units: dict[str, list[str]] = {}
    for revision in run.revisions(run.manifest):
        if unit := revision.record.get("plant_unit"):
            units.setdefault(unit, []).append(revision.tag)
    near = [name] if name in units else [unit for unit in units if unit.casefold() == name.strip().casefold()]
    if len(near) != 1:
        known = listed(sorted(units)) or "none"
        raise NotFound(f"Run {run.number} holds no record of the plant unit {name}. Its units are: {known}.")
    return near[0], units[near[0]]


def _held_in(entry: Entry[bodies.CountersignatureBody]) -> Countersignature:
    body = entry.body
    run = int(entry.subject)
    return Countersignature(run, body["step"], body["plant_unit"], entry.by, entry.at, body["reason"], entry.number)
