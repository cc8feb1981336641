"""When the next revalidation is due."""

from collections import Counter
from dataclasses import dataclass
from datetime import date, timedelta

from checker.ledger import bodies
from checker.register.revisions import read_records
from checker.revalidation.signoffs import SignOff, known_unit, list_signoffs
from checker.site import Site
from checker.steps import Moment, moment_of, required_text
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
        signoffs, years, sizes = list_signoffs(site, until=until), intervals(site, until=until), _sizes(site, until)
    lines = []
    for unit, size in sizes.items():
        last, interval = next((each for each in signoffs if each.covers(unit)), None), years.get(unit, years[None])
        due = years_after(last.day, interval) if last else None
        state = "never" if due is None else "overdue" if due < day else "due" if due - NOTICE <= day else "current"
        lines.append(Due(unit, size, state, last, interval, due))
    return sorted(lines, key=lambda line: (STATES.index(line.state), line.due or day, line.plant_unit))


def years_after(day: date, years: int) -> date:
    """The same day of a later year; for 29 February, the day before."""
    return day.replace(year=day.year + years, day=28 if (day.month, day.day) == (2, 29) else day.day)


def _sizes(site: Site, until: int | None) -> dict[str, int]:
    if until is None:
        return site.index.unit_sizes()
    return Counter(record.get("plant_unit", "") for record in read_records(site, until=until).values())
