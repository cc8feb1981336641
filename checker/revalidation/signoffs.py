"""Signing off a site or a plant unit against a run that is current and covers it."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from checker.changes.staleness import changed_rules
from checker.ledger import bodies
from checker.ledger.entry import Entry
from checker.register.revisions import revision_entries
from checker.runs.latest_results import plant_units, read_placings, stale_tags
from checker.runs.logged_run import Run, latest_run_with, read_run
from checker.site import Site
from checker.steps import NotFound, Refused, required_text
from reports.wording import listed
from rules.catalogue import definitions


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


def sign_off(site: Site, statement: str, *, plant_unit: str | None = None, run: int | None = None) -> SignOff:
    """Revalidates a plant unit, or the whole site, against a run: by default the latest that holds all its records."""
    statement = required_text(statement, "a statement of what was reviewed")
    with site.writing():
        unit = None if plant_unit is None else known_unit(site, plant_unit)
        units = {tag: own for tag, own in site.index.plant_units().items() if unit in (None, own)}
        if not units:
            raise Refused("The register is empty, so there is nothing to revalidate.")
        chosen = (latest_run_with(site, units) if run is None else None) or read_run(site, run)
        if faults := list(_unfit(site, chosen, sorted(units), unit)):
            raise Refused(
                f"Run {chosen.number} cannot be signed off for {unit or 'the site'}. {' '.join(faults)} "
                "Run `reliefcheck check`, and sign off that run."
            )
        earlier = list_signoffs(site)
        body: bodies.SignOffBody = {
            "plant_unit": unit,
            "units": sorted(set(units.values())),
            "run": chosen.number,
            "records": len(units),
            "statement": statement,
            "previous": next((each.number for each in earlier if each.covers(unit)), None),
        }
        return _signoff_in(site.append(bodies.REVALIDATION, str(len(earlier) + 1), body))


def known_unit(site: Site, name: str) -> str:
    """A plant unit as the records spell it."""
    units = plant_units(site)
    near = [unit for unit in units if unit.casefold() == name.strip().casefold()]
    if name in units or len(near) == 1:
        return name if name in units else near[0]
    raise NotFound(f"No record is in the plant unit {name}. The units are: {listed(units) or 'none'}.")


def _signoff_in(entry: Entry[bodies.SignOffBody]) -> SignOff:
    return SignOff(int(entry.subject), entry.by, entry.at, entry.number, **entry.body)


def _unfit(site: Site, run: Run, tags: list[str], unit: str | None) -> Iterator[str]:
    if left_out := [tag for tag in tags if tag not in run.manifest]:
        yield f"It does not cover {listed(left_out)}."
    held = [tag for tag in tags if tag in run.manifest]
    placings, stale = read_placings(site, held), stale_tags(site)
    if moved := [tag for tag in held if tag in stale or placings[tag][1:3] != run.manifest[tag]]:
        yield f"It is stale: the record, a neighbour or the result has changed since for {listed(moved)}."
    present = revision_entries(site)
    revised = run.revisions(tag for tag, (revision, _) in run.manifest.items() if present.get(tag) != revision)
    if gone := sorted({each.tag for each in revised if unit in (None, each.record.get("plant_unit"))} - set(tags)):
        yield f"It is stale: {listed(gone)} has since been retired, or has left the unit."
    if rules := changed_rules(run.definitions, definitions()):
        yield f"It is stale: the rules have changed since ({listed(rules)})."
