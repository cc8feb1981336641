"""Sign-offs of a site or a plant unit, read from the ledger."""

from dataclasses import dataclass
from datetime import date

from checker.ledger import bodies
from checker.ledger.entry import Entry
from checker.runs.latest_results import plant_units
from checker.site import Site
from checker.steps import NotFound
from reports.wording import listed


@dataclass(frozen=True)
class SignOff:
    """One revalidation."""

    number: int
    by: str
    at: str
    entry: int
    plant_unit: str | None
    """None for the whole site."""
    units: list[str]
    """The plant units that it covered; an empty name stands for the records that name none."""
    run: int
    records: int
    statement: str
    previous: int | None
    """The last revalidation before it that covered all of its scope."""
    open_findings: int | None = None
    """How many were open and not accepted, and how many of those were `failures`. The first release logged neither."""
    failures: int | None = None

    @property
    def day(self) -> date:
        """When it was signed."""
        return date.fromisoformat(self.at[:10])

    def covers(self, plant_unit: str | None) -> bool:
        """Whether a plant unit, or for None the whole site, was within it."""
        return self.plant_unit is None if plant_unit is None else plant_unit in self.units


def list_signoffs(site: Site, *, until: int | None = None) -> list[SignOff]:
    """All the revalidations, latest first."""
    return list(map(_signoff_in, site.entries(bodies.REVALIDATION, until=until)))[::-1]


def read_signoff(site: Site, number: int | None = None) -> SignOff:
    """A revalidation by its number, or else the latest."""
    if entry := site.latest(bodies.REVALIDATION, None if number is None else str(number)):
        return _signoff_in(entry)
    which = "yet" if number is None else number
    raise NotFound(f"There is no revalidation {which}. `reliefcheck revalidation` shows how they stand.")


def known_unit(site: Site, name: str) -> str:
    """A plant unit as the records spell it."""
    units = plant_units(site)
    near = [unit for unit in units if unit.casefold() == name.strip().casefold()]
    if name in units or len(near) == 1:
        return name if name in units else near[0]
    raise NotFound(f"No record is in the plant unit {name}. The units are: {listed(units) or 'none'}.")


def _signoff_in(entry: Entry[bodies.SignOffBody]) -> SignOff:
    return SignOff(int(entry.subject), entry.by, entry.at, entry.number, **entry.body)
