"""What a sign-off covers, what stands in its way, and the step itself."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import Any

from checker.changes.proposals import list_proposals
from checker.changes.staleness import changed_rules
from checker.findings.finding import Finding
from checker.findings.tracking import list_findings
from checker.ledger import bodies
from checker.ledger.bodies import SkippedRow
from checker.register.policy import site_policy
from checker.register.revisions import neighbourhood, revision_entries
from checker.register.skipping import may_bear_on, skipped_rows
from checker.revalidation.signoffs import SignOff, known_unit, list_signoffs, read_signoff
from checker.runs.due_days import outdated_tags
from checker.runs.latest_results import read_placings, stale_tags
from checker.runs.logged_run import Run, latest_run_number, latest_run_with, read_run
from checker.runs.profile_in_force import profile_in_force
from checker.runs.results import UNCHECKED
from checker.site import Site
from checker.steps import Refused, is_same_person, required_text
from reports.wording import counted, listed
from rules.catalogue import definitions


@dataclass(frozen=True)
class Review:
    """What somebody would sign, for a plant unit or, with None, for the site."""

    plant_unit: str | None
    tags: list[str]
    run: int | None
    previous: SignOff | None
    findings: list[Finding]
    """Those that are not closed, the most pressing first."""
    unchecked: list[str]
    skipped: list[SkippedRow]
    """The rows that imports left out, and that may belong here."""
    stale: list[str]
    """Why the run cannot be signed off. A check cures these."""
    barred: list[str]
    """What the site's policy asks for first."""

    @property
    def open_findings(self) -> list[Finding]:
        """Those that nobody has accepted."""
        return [finding for finding in self.findings if not finding.acceptance]

    @property
    def failures(self) -> int:
        """How many of them are a `fail`."""
        return sum(finding.verdict.status == "fail" for finding in self.open_findings)

    @property
    def summary(self) -> str:
        """Such as `28 open findings (3 fail), 2 accepted`."""
        others = {
            "accepted": len(self.findings) - len(self.open_findings),
            "unchecked": len(self.unchecked),
            "left out of an import": len(self.skipped),
        }
        nouns = {"accepted": "finding", "unchecked": "record", "left out of an import": "row"}
        found = counted(len(self.open_findings), "open finding") + f" ({self.failures} fail)" * bool(self.failures)
        return ", ".join([found, *(f"{counted(n, nouns[how])} {how}" for how, n in others.items() if n)])

    def as_json(self) -> dict[str, Any]:
        """The form that `revalidation preview --json` prints."""
        kept = {name: getattr(self, name) for name in ("plant_unit", "run", "summary", "unchecked", "stale", "barred")}
        findings = [finding.as_json() for finding in self.findings]
        return kept | {"records": len(self.tags), "skipped": self.skipped, "findings": findings}


def review_signoff(site: Site, *, plant_unit: str | None = None, run: int | None = None) -> Review:
    """What the person who acts would sign with `sign_off`. Nothing is stored."""
    with site.reading():
        unit = None if plant_unit is None else known_unit(site, plant_unit)
        tags = sorted(tag for tag, own in site.index.plant_units().items() if unit in (None, own))
        if not tags:
            raise Refused("The register is empty, so there is nothing to revalidate.")
        chosen = latest_run_with(site, tags, trials=False) if run is None else read_run(site, run)
        chosen = chosen or (read_run(site) if latest_run_number(site) else None)
        stale = list(_unfit(site, chosen, tags, unit)) if chosen else ["No check has been run yet."]
        previous = next((each for each in list_signoffs(site) if each.covers(unit)), None)
        findings, placings = list_findings(site, tags=tags if unit else None), read_placings(site, tags)
        unchecked = [tag for tag in tags if tag not in placings or placings[tag].rank == UNCHECKED]
        skipped = rows_owed(site, neighbourhood(site, tags) if unit else None)
        barred = list(_barred(site, tags, findings, previous))
    return Review(unit, tags, chosen.number if chosen else None, previous, findings, unchecked, skipped, stale, barred)


def sign_off(site: Site, statement: str, *, plant_unit: str | None = None, run: int | None = None) -> SignOff:
    """Revalidates a plant unit, or the whole site, against a run: by default the latest that holds all its records."""
    statement = required_text(statement, "a statement of what was reviewed")
    with site.writing():
        review = review_signoff(site, plant_unit=plant_unit, run=run)
        scope = review.plant_unit or "the site"
        if review.stale or review.run is None:
            subject = f"Run {review.run} cannot be signed off" if review.run else "There is nothing to sign off"
            raise Refused(
                f"{subject} for {scope}. {' '.join(review.stale)} Run `reliefcheck check`, and sign off that run."
            )
        if review.barred:
            raise Refused(f"You cannot sign off {scope} yet. {' '.join(review.barred)} Nothing was stored.")
        body: bodies.SignOffBody = {
            "plant_unit": review.plant_unit,
            "units": sorted(set(site.index.plant_units(review.tags).values())),
            "run": review.run,
            "records": len(review.tags),
            "statement": statement,
            "previous": review.previous.number if review.previous else None,
            "open_findings": len(review.open_findings),
            "failures": review.failures,
        }
        site.append(bodies.REVALIDATION, str(len(list_signoffs(site)) + 1), body)
        return read_signoff(site)


def rows_owed(site: Site, tags: Collection[str] | None, until: int | None = None) -> list[SkippedRow]:
    """The skipped rows that bear on these records, or on any. A row for a new record may belong to any plant unit."""
    rows = skipped_rows(site, until=until)
    known = site.ledger.last_numbers(bodies.RECORD, [row["tag"] for row in rows], until=until)
    return [row for row in rows if tags is None or row["tag"] not in known or may_bear_on(row, tags)]


def _barred(site: Site, tags: list[str], findings: list[Finding], previous: SignOff | None) -> Iterator[str]:
    policy = site_policy(site)
    unowned = [each.id for each in findings if not (each.acceptance or (each.owner and each.due))]
    if policy.finding_owners and unowned:
        yield f"The site requires an owner and a due date for each open finding. These lack one: {listed(unowned, 6)}."
    if policy.independent_signer and (own := _entered_by(site, tags, previous.entry if previous else 0)):
        yield f"The site requires a signer who did not enter the data, and {site.actor} did for {listed(own, 6)}."


def _entered_by(site: Site, tags: list[str], since: int) -> list[str]:
    """The values of a proposal are its author's, and not those of the person who applied it."""
    authors = {proposal.number: proposal.author for proposal in list_proposals(site)}
    numbers = (number for number in site.ledger.numbers_about(bodies.RECORD, tags) if number > since)
    revisions = site.ledger.read_of(bodies.RECORD, numbers)
    return sorted(
        {e.subject for e in revisions if is_same_person(site.actor, authors.get(e.body["proposal"] or 0, e.by))}
    )


def _unfit(site: Site, run: Run, tags: list[str], unit: str | None) -> Iterator[str]:
    in_force = profile_in_force(site)["values"]
    if run.trial or any(in_force.get(name, value) != value for name, value in run.profile["values"].items()):
        yield f"It is stale: its profile, {run.profile_name}, is not the one in force."
    if left_out := [tag for tag in tags if tag not in run.manifest]:
        yield f"It does not cover {listed(left_out)}."
    held = [tag for tag in tags if tag in run.manifest]
    placings, stale = read_placings(site, held), stale_tags(site)
    moved = [tag for tag in held if tag in stale or tag not in placings or placings[tag][1:3] != run.manifest[tag]]
    due = outdated_tags(site)
    if fallen := [tag for tag in moved if tag in due]:
        yield f"It is stale: the test of {listed(fallen)} has fallen due since."
    if changed := [tag for tag in moved if tag not in due]:
        yield f"It is stale: the verdicts of {listed(changed)} may have changed since."
    present = revision_entries(site)
    revised = run.revisions(tag for tag, (revision, _) in run.manifest.items() if present.get(tag) != revision)
    if gone := sorted({each.tag for each in revised if unit in (None, each.record.get("plant_unit"))} - set(tags)):
        yield f"It is stale: {listed(gone)} has since been retired, or has left the unit."
    if rules := changed_rules(run.definitions, definitions()):
        yield f"It is stale: the rules have changed since ({listed(rules)})."
