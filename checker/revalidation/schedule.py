"""When the next revalidation is due."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from datetime import date, timedelta

from checker.findings.acceptances import acceptances_in_force
from checker.ledger import bodies
from checker.register.revisions import read_records
from checker.revalidation.signoffs import SignOff, known_unit, list_signoffs
from checker.runs.latest_results import read_placings
from checker.runs.results import count_by_status
from checker.site import Site
from checker.steps import Moment, moment_of, required_text
from reports.wording import counted
from rules.engine.verdict import OPEN_STATUSES
from rules.errors import BadInput

USUAL_YEARS = 5
"""As OSHA 29 CFR 1910.119(e) sets for a process hazard analysis."""
MOST_YEARS = 25
NOTICE = timedelta(days=180)
"""How long before its date a revalidation shows as due."""
STATES = ("overdue", "never", "due", "current")


@dataclass(frozen=True)
class Due:
    """How one plant unit stands. An empty name stands for the records that name none."""

    plant_unit: str
    records: int
    state: str
    """One of `STATES`."""
    last: SignOff | None
    years: int
    due: date | None
    """The last day on which it is in time; None if it was never revalidated."""
    open_findings: int = 0
    """How many of its findings are open and not accepted. `failures` counts those that are a `fail`."""
    failures: int = 0
    standing: str = ""
    """The state as people read it, such as `current, with 28 open findings`."""


def set_interval(site: Site, years: int, reason: str, *, plant_unit: str | None = None) -> None:
    """Sets the years between revalidations: for one plant unit, or for all that have no interval of their own."""
    if not 1 <= years <= MOST_YEARS:
        raise BadInput(f"The interval is a whole number of years from 1 to {MOST_YEARS}, not {years}.")
    reason = required_text(reason, "the reason for the interval")
    with site.writing():
        unit = None if plant_unit is None else known_unit(site, plant_unit)
        site.append(bodies.INTERVAL, unit or "", bodies.IntervalBody(years=years, reason=reason))


def intervals(site: Site, *, until: int | None = None) -> dict[str | None, int]:
    """The years for each plant unit that has its own, and under None for all the others."""
    logged = {entry.subject or None: entry.body["years"] for entry in site.entries(bodies.INTERVAL, until=until)}
    return {None: USUAL_YEARS, **logged}


def revalidations_due(site: Site, *, as_of: date | Moment | None = None) -> list[Due]:
    """A line for each plant unit, the most pressing first."""
    with site.reading():
        day, until = moment_of(site, as_of)
        signoffs, years, units = list_signoffs(site, until=until), intervals(site, until=until), _units(site, until)
        found, failing = _open_findings(site, Moment(day, until), units)
    lines = []
    for unit, size in Counter(units.values()).items():
        last, interval = next((each for each in signoffs if each.covers(unit)), None), years.get(unit, years[None])
        due = years_after(last.day, interval) if last else None
        state = "never" if due is None else "overdue" if due < day else "due" if due - NOTICE <= day else "current"
        said = "never signed off" if state == "never" else state
        standing = f"{said}, with {counted(found[unit], 'open finding')}" if found[unit] else said
        lines.append(Due(unit, size, state, last, interval, due, found[unit], failing[unit], standing))
    return sorted(lines, key=lambda line: (STATES.index(line.state), line.due or day, line.plant_unit))


def years_after(day: date, years: int) -> date:
    """The same day of a later year; for 29 February, the day before."""
    return day.replace(year=day.year + years, day=28 if (day.month, day.day) == (2, 29) else day.day)


def _units(site: Site, until: int | None) -> dict[str, str]:
    if until is None:
        return site.index.plant_units()
    return {tag: record.get("plant_unit", "") for tag, record in read_records(site, until=until).items()}


def _open_findings(site: Site, moment: Moment, units: dict[str, str]) -> tuple[Counter[str], Counter[str]]:
    """By plant unit, the findings that are not accepted, and the failures among them. No result is read for it."""
    tallies: dict[str, Counter[str]] = defaultdict(Counter)
    for tag, placing in read_placings(site, units.keys(), until=moment.until).items():
        tallies[units[tag]][placing.tally] += 1
    counts = {unit: count_by_status(tally.items()) for unit, tally in tallies.items()}
    for (tag, *_), acceptance in acceptances_in_force(site, units.keys(), moment).items():
        counts[units[tag]][acceptance.grounds.verdict.status] -= 1
    found = Counter({unit: sum(each[status] for status in OPEN_STATUSES) for unit, each in counts.items()})
    return found, Counter({unit: each["fail"] for unit, each in counts.items()})
