"""The evidence of a revalidation report. It shows things as they stood at the sign-off, whenever it is issued."""

from collections.abc import Iterator
from typing import Any

from checker.changes.proposals import PENDING, Proposal, list_proposals, read_assessment
from checker.documents.attachments import list_documents
from checker.findings.finding import STATES, Finding
from checker.findings.remarks import remark_on
from checker.findings.tracking import list_findings
from checker.issuing.of_run import evidence_for, gravest_remedies, state_of
from checker.ledger import bodies
from checker.register.differences import shown_changes
from checker.register.revisions import Revision, revision_in
from checker.register.settings import direct_atmosphere_changes
from checker.register.skipping import row_name
from checker.revalidation.causes import Causes
from checker.revalidation.schedule import intervals, years_after
from checker.revalidation.signing import rows_owed
from checker.revalidation.signoffs import SignOff, read_signoff
from checker.runs.logged_run import Run, read_run
from checker.site import Site
from checker.steps import Moment
from reports.evidence import Evidence, State
from reports.shown_state import Reading
from rules.judging.moves import moves_between


def revalidation_evidence(site: Site, number: int | None = None, units: str = "si") -> Evidence:
    """A sign-off, the latest by default, and all that has changed since the one before; for `reporting.issue`."""
    with site.reading():
        signoff = read_signoff(site, number)
        previous = read_signoff(site, signoff.previous) if signoff.previous else None
        run, unit, moment = read_run(site, signoff.run), signoff.plant_unit, Moment(signoff.day, signoff.entry)
        scope = _tags_in(run, unit)
        section: dict[str, Any] = {
            "signoff": vars(signoff),
            "previous": previous and vars(previous),
            "due": _next_due(site, signoff),
        }
        if previous:
            earlier = read_run(site, previous.run)
            # A record that has moved between plant units is compared like any other.
            concerned, since = sorted({*scope, *_tags_in(earlier, unit)}), previous.entry
            states = {"after": _state(run, concerned, unit), "before": _state(earlier, concerned, unit)}
            section["causes"] = _causes(states, concerned)
            section["records"] = list(_revisions_between(site, earlier, run, unit, set(concerned)))
            section["atmosphere_changes"] = list(direct_atmosphere_changes(site, after=earlier.entry, until=run.entry))
            concerned = sorted({*concerned, *(each["tag"] for each in section["records"])})
        else:
            concerned, since, states = scope, 0, {"current": _state(run, scope, unit)}
        former = _former_members(site, unit, since, signoff.entry) - set(scope) if unit else set()
        tracked = list_findings(site, tags={*concerned, *former} if unit else None, states=STATES, as_of=moment)
        findings = [
            finding
            for finding in tracked
            if (finding.closed.entry > since if finding.closed else finding.plant_unit == unit or unit is None)
        ]
        away = (each for each in tracked if unit and not each.closed and each.plant_unit != unit)
        section["moved_away"] = [finding.as_json() for finding in away]
        proposals = [
            proposal.as_json()
            for proposal in list_proposals(site, as_of=moment)[::-1]
            if (proposal.state in PENDING or proposal.history[-1].entry > since)
            and (not proposal.tags or unit is None or _touches(site, proposal, unit, concerned))
        ]
        held = [revision["record"]["tag"] for revision in next(iter(states.values()))["revisions"]]
        owed = rows_owed(site, held if unit else None, signoff.entry)
        signed = next(iter(states.values()))
        # Nobody knows the unit of a row for a new record, so a unit's state may lack rows that its run had skipped.
        signed["skipped"] = [row for row in run.skipped if row in signed["skipped"] or row in owed]
        sections = {
            "coverage": {"skipped_since": [row_name(row) for row in owed if row not in run.skipped]},
            "plant_unit": unit,
            "revalidation": section | {"proposals": proposals},
            "findings": [finding.as_json() | {"is_new": finding.opened.entry > since} for finding in findings],
            "remedies": gravest_remedies(signed, scope, run, units),
            "remarks": list(_remarks(findings)),
        }
        attached = list_documents(site, tags=scope if unit else None, until=signoff.entry)
        sections["documents"] = [each.as_json() for each in attached]
        return evidence_for(site, "revalidation", states, sections, scope if unit else ())


def _tags_in(run: Run, unit: str | None) -> list[str]:
    if unit is None:
        return list(run.manifest)
    return [revision.tag for revision in run.revisions(run.manifest) if revision.record.get("plant_unit") == unit]


def _former_members(site: Site, unit: str, since: int, until: int) -> set[str]:
    """The records that a revision has put in a plant unit between two entries, wherever they are now."""
    revisions = site.entries(bodies.RECORD, after=since, until=until)
    return {entry.subject for entry in revisions if entry.body["record"].get("plant_unit") == unit}


def _touches(site: Site, proposal: Proposal, unit: str, tags: list[str]) -> bool:
    """Whether it changes a plant unit's records or moves a finding on them. Sharing a flare is not enough."""
    if not set(proposal.tags).isdisjoint(tags):
        return True
    assessment = read_assessment(site, proposal)
    moved = {move.verdict.tag for move in assessment.moves if move.concerns_finding}
    return not moved.isdisjoint(tags) or any(each.get("plant_unit") == unit for each in assessment.change.records)


def _next_due(site: Site, signoff: SignOff) -> str:
    years = intervals(site, until=signoff.entry)
    return years_after(signoff.day, min(years.get(unit, years[None]) for unit in signoff.units)).isoformat()


def _remarks(findings: list[Finding]) -> Iterator[Any]:
    return filter(None, (remark_on(finding) for finding in findings if not finding.closed))


def _state(run: Run, tags: list[str], unit: str | None) -> State:
    return state_of(run, [tag for tag in tags if tag in run.manifest] if unit else ())


def _causes(states: dict[str, State], tags: list[str]) -> list[dict[str, Any]]:
    """Why each verdict moved. The earlier state keeps only the results that differ, which nearly halves a report."""
    before, after = Reading(states["before"], scope=tags), Reading(states["after"], scope=tags)
    moves = moves_between(*([side.results[tag] for tag in side.tags] for side in (before, after)))
    moved, causes = {move.verdict.tag for move in moves}, Causes(before, after)
    states["before"]["results"] = [result for result in states["before"]["results"] if result["tag"] in moved]
    return [{"key": list(move.verdict.key), "causes": list(map(list, causes.of(move)))} for move in moves]


def _revisions_between(
    site: Site, earlier: Run, run: Run, unit: str | None, tags: set[str]
) -> Iterator[dict[str, Any]]:
    """Every revision in between, also one that was later undone, and of a record that came and went."""
    last: dict[str, Revision] = {}
    for revision in map(revision_in, site.entries(bodies.RECORD, after=earlier.entry, until=run.entry)):
        tag = revision.tag
        if tag in tags or tag in last or unit in (None, revision.record.get("plant_unit")):
            old = last.get(tag) or next(iter(earlier.revisions([tag])), None)
            deed = "retired" if revision.retired else "changed" if old and not old.retired else "added"
            fields = shown_changes(old.record, revision.record) if old and deed == "changed" else []
            kept = {
                name: getattr(revision, name) for name in ("tag", "by", "at", "proposal", "direct", "entered", "reason")
            }
            yield kept | {"deed": deed, "fields": list(map(list, fields))}
            last[tag] = revision
