"""Logging a proposal's steps and assessments."""

from typing import Unpack

from checker.changes.assessment import Assessment
from checker.changes.proposals import Proposal, read_proposal
from checker.ledger import bodies
from checker.runs.profile_in_force import profile_in_force
from checker.site import Site


def log_step(site: Site, number: int, action: str, reason: str, **details: Unpack[bodies.ProposalDetails]) -> Proposal:
    """Logs a step that has been found allowed, and reads the proposal again."""
    body: bodies.ProposalBody = {"action": action, "reason": reason, **details}
    site.append(bodies.PROPOSAL, str(number), body)
    return read_proposal(site, number)


def log_assessment(site: Site, assessment: Assessment) -> bodies.ProposalDetails:
    """Stores it, so that its report is never recomputed, and gives what a step says of it."""
    profile, in_use = site.keep(bodies.PROFILE, assessment.profile, profile_in_force(site))
    body = bodies.AssessmentBody(
        change=vars(assessment.change),
        revisions=assessment.revisions,
        site_before=assessment.site_before,
        results=assessment.results,
        lapsing=assessment.lapsing,
        dropped=assessment.dropped,
        notices=assessment.notices,
        software=assessment.software,
        fields={tag: list(map(list, rows)) for tag, rows in assessment.fields.items()},
        profile=profile,
        profile_in_use=in_use,
        definitions=site.keep(bodies.DEFINITIONS, assessment.definitions)[0],
    )
    return {"judgement": site.keep(bodies.ASSESSMENT, body)[0], "counts": assessment.counts}
