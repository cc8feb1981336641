"""The evidence of a change report."""

from typing import Any

from checker.advice.remarks import advice_on_state
from checker.changes.assessment import SIDES, Assessment
from checker.changes.proposals import CONSIDERATIONS, Proposal, read_assessment, read_proposal
from checker.changes.staleness import why_stale
from checker.documents.attachments import list_documents
from checker.issuing.of_run import evidence_for
from checker.ledger.chain import timestamp
from checker.register.revisions import revision_in
from checker.runs.basis import own_copy
from checker.site import Site
from reports.evidence import Evidence, State


def change_evidence(
    site: Site, assessment: Assessment, proposal: Proposal | None = None, units: str = "si"
) -> Evidence:
    """The register before and after a change, for `checker.issuing.issue`. Verification replays both."""
    # Asking for the identity starts the ledger of a new home, without which there is no checkpoint to carry.
    _ = site.identity
    with site.reading():
        section = {
            "added": assessment.added,
            "changed": assessment.changed,
            "retired": assessment.change.retired,
            "neighbours": assessment.neighbours,
            "files": assessment.change.files,
            "fields": {tag: list(map(list, changes)) for tag, changes in assessment.fields.items()},
            "lapsing": assessment.lapsing,
            "notices": assessment.notices,
            "dropped": assessment.dropped,
            "retired_items": assessment.change.retired_items,
            "proposal": proposal and _described(site, proposal),
        }
        states = _states(site, assessment, proposal)
        moved = [
            move.after for move in assessment.moves if move.after and (move.is_harm or move.after.status == "pass")
        ]
        advice = advice_on_state(
            moved, [revision["record"] for revision in states["after"]["revisions"]], states["after"], units
        )
        attached = [each.as_json() for each in list_documents(site, proposal=proposal.number)] if proposal else []
        return evidence_for(site, "change", states, {"change": section, "documents": attached, **advice})


def proposal_evidence(site: Site, number: int, units: str = "si") -> Evidence:
    """The same for a proposal, from its assessment as logged, with its considerations and all its steps."""
    proposal = read_proposal(site, number)
    return change_evidence(site, read_assessment(site, proposal), proposal, units)


def _described(site: Site, proposal: Proposal) -> dict[str, Any]:
    considerations = {heading: proposal.considerations[name] for name, heading in CONSIDERATIONS.items()}
    return proposal.as_json() | {"considerations": considerations, "stale": why_stale(site, proposal)}


def _states(site: Site, assessment: Assessment, proposal: Proposal | None) -> dict[str, State]:
    change, shown = assessment.change, {result["tag"] for side in SIDES for result in assessment.results[side]}
    before = {
        entry.subject: revision_in(entry).as_evidence() | ({} if entry.subject in shown else {"source": {}})
        for entry in site.ledger.read(assessment.revisions.values())
    }
    by, at = (proposal.author, proposal.history[0].at) if proposal else (site.actor, timestamp(site.now()))
    after = {tag: revision for tag, revision in before.items() if tag not in change.retired}
    for record in change.records:
        source = change.sources.get(record["tag"], {})
        after[record["tag"]] = {"record": record, "revision": 0, "by": by, "at": at, "source": source}
    definitions = own_copy(assessment.definitions)
    settings = assessment.site_before, change.site_after(assessment.site_before)
    return {
        side: {
            "run": None,
            "site": own_settings,
            "profile": assessment.profile,
            "definitions": definitions,
            "software": assessment.software,
            "revisions": [revisions[tag] for tag in sorted(revisions)],
            "results": assessment.results[side],
            "skipped": [],
        }
        for side, own_settings, revisions in zip(SIDES, settings, (before, after), strict=True)
    }
