"""Proposing a change and deciding on it. Each function makes all its checks inside the one write that logs it."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from typing import Unpack

from checker.changes.assessment import (
    Assessment,
    Change,
    ProfileChoice,
    assess_change,
    brought_up_to_date,
    profile_in_use,
)
from checker.changes.proposals import CONSIDERATIONS, RUNNING, Proposal, list_proposals, read_assessment, read_proposal
from checker.changes.staleness import has_profile_moved, why_stale
from checker.ledger import bodies
from checker.progress import Progress, silent
from checker.register.amending import apply_amendment
from checker.register.revisions import revision_entries
from checker.register.skipping import log_skipped_rows, skipped_rows
from checker.runs.checking import check
from checker.runs.logged_run import latest_run_number, read_run
from checker.site import Site
from checker.steps import Refused, is_same_person, moment_of, require_second_person, required_day, required_text
from reports.wording import listed
from rules.errors import BadInput


def propose(
    site: Site,
    change: Change,
    *,
    title: str,
    considerations: Mapping[str, str],
    ends: date | None = None,
    profile: ProfileChoice = None,
    progress: Progress = silent,
    reverts: int | None = None,
) -> Proposal:
    """Judges a change and saves it under the next number. It is temporary if it `ends`.

    `considerations` needs a text for each of `CONSIDERATIONS`, except that `ends` can stand for the period.
    """
    given = {name: text for name, text in considerations.items() if text.strip()}
    given = ({"period": f"Temporary, until {ends}."} if ends else {}) | given
    if lacking := [heading.lower() for name, heading in CONSIDERATIONS.items() if name not in given]:
        raise BadInput(f"A proposal must also state: {'; '.join(lacking)}.")
    stated = {name: required_text(given[name], f"the {heading.lower()}") for name, heading in CONSIDERATIONS.items()}
    title = " ".join(required_text(title, "the proposal's title").split())
    with site.writing():
        last_day = required_day(site, ends, "the end date") if ends else None
        assessment = assess_change(site, change, profile=profile, progress=progress)
        if assessment.is_empty:
            raise Refused("There is nothing to propose: the register already is as the change would have it.")
        number = len(list_proposals(site)) + 1
        details = bodies.ProposalDetails(
            ends=last_day, title=title, considerations=stated, tags=assessment.change.tags, reverts=reverts
        )
        return log_step(site, number, "proposed", title, **details | _log_assessment(site, assessment))


def judge_again(site: Site, number: int, *, profile: ProfileChoice = None, progress: Progress = silent) -> Proposal:
    """Judges an open proposal against the register as it now is. Anybody may, since the change stays the same."""
    with site.writing():
        proposal = _open(site, number, "judged again")
        earlier, reasons = read_assessment(site, proposal), why_stale(site, proposal)
        if profile is None and not has_profile_moved(site, proposal, earlier):
            profile = brought_up_to_date(earlier.profile)
        change = replace(earlier.change, retired=list(revision_entries(site, earlier.change.retired)))
        assessment = assess_change(site, change, profile=profile, progress=progress)
        if assessment.is_empty:
            raise Refused(f"The register already is as proposal {number} would have it. Withdraw or reject it.")
        written = proposal.history[0].entry
        if overtaken := [tag for tag in assessment.changed if assessment.revisions[tag] > written]:
            assessment.notices.append(
                f"Changed after this proposal was written: {listed(overtaken)}. Approval replaces each record "
                "whole, so see in the fields that it undoes nothing that should stay."
            )
        reason = " ".join(reasons) or "Nothing had moved."
        return log_step(site, number, "judged again", reason, **_log_assessment(site, assessment))


def approve_proposal(site: Site, number: int, reason: str, *, seen: int | None = None) -> Proposal:
    """Applies the change and checks all that it affects, or does nothing. `seen` is the `judgement` that was read."""
    reason = required_text(reason, "the reason for approving it")
    with site.writing():
        proposal = _open(site, number, "approved")
        require_second_person(site, proposal.author, f"proposal {number}", "approve")
        _require_approvable(site, proposal, seen)
        assessment = read_assessment(site, proposal)
        change, amendment = assessment.change, assessment.change.plan(site)
        approved = log_step(site, number, "approved", reason, judgement=proposal.judgement)
        apply_amendment(
            site, amendment, sources=change.sources, proposal=number, reason=proposal.title, files=change.files
        )
        if proposal.reverts:
            log_step(site, proposal.reverts, "reverted", f"By proposal {number}.")
        log_skipped_rows(site, [row for row in skipped_rows(site) if row["tag"] not in change.tags])
        _check_after(site, amendment.affected, assessment)
        return approved


def reject_proposal(site: Site, number: int, reason: str) -> Proposal:
    """Turns down somebody else's proposal, stale or not."""
    reason = required_text(reason, "the reason for rejecting it")
    with site.writing():
        proposal = _open(site, number, "rejected")
        require_second_person(site, proposal.author, f"proposal {number}", "reject")
        return log_step(site, number, "rejected", reason)


def withdraw_proposal(site: Site, number: int, reason: str) -> Proposal:
    """Takes back one's own proposal."""
    reason = required_text(reason, "the reason for withdrawing it")
    with site.writing():
        proposal = _open(site, number, "withdrawn")
        if not is_same_person(site.actor, proposal.author):
            raise Refused(f"Only its author, {proposal.author}, can withdraw proposal {number}. Others can reject it.")
        return log_step(site, number, "withdrawn", reason)


def log_step(site: Site, number: int, action: str, reason: str, **details: Unpack[bodies.ProposalDetails]) -> Proposal:
    """Logs a step that has been found allowed, and reads the proposal again."""
    body: bodies.ProposalBody = {"action": action, "reason": reason, **details}
    site.append(bodies.PROPOSAL, str(number), body)
    return read_proposal(site, number)


def _open(site: Site, number: int, action: str) -> Proposal:
    proposal = read_proposal(site, number)
    if proposal.decision:
        raise Refused(f"Proposal {number} was already {proposal.decision}, so it cannot be {action} now.")
    return proposal


def _check_after(site: Site, affected: list[str], assessment: Assessment) -> None:
    """A site whose latest run was whole gets another whole one, so that its latest report still covers it."""
    has_run = bool(latest_run_number(site))
    # A profile that was only tried on this proposal must not become the site's.
    profile = profile_in_use(site) if has_run else brought_up_to_date(assessment.profile)
    if (has_run and read_run(site).whole) or len(affected) == len(revision_entries(site)):
        check(site, profile=profile)
    elif affected:
        check(site, tags=affected, profile=profile)


def _require_approvable(site: Site, proposal: Proposal, seen: int | None) -> None:
    name = f"Proposal {proposal.number}"
    if proposal.reverts and (temporary := read_proposal(site, proposal.reverts)).state not in RUNNING:
        raise Refused(f"{name} would revert proposal {temporary.number}, which was already {temporary.history[-1]}.")
    if reasons := why_stale(site, proposal):
        raise Refused(
            f"{name} is stale, and was not applied. {' '.join(reasons)} "
            f"Judge it again with `reliefcheck proposals judge {proposal.number}`."
        )
    if seen not in (None, proposal.judgement):
        raise Refused(f"{name} was judged again while you read it, and was not applied. Read it again.")
    if proposal.ends and proposal.ends < moment_of(site).day:
        raise Refused(f"{name} is for a period that ended on {proposal.ends}. Reject or withdraw it, and propose anew.")


def _log_assessment(site: Site, assessment: Assessment) -> bodies.ProposalDetails:
    """Stores it, so that its report is never recomputed, and gives what a step says of it."""
    profile, in_use = site.keep(bodies.PROFILE, assessment.profile, profile_in_use(site))
    body = bodies.AssessmentBody(
        change=vars(assessment.change),
        revisions=assessment.revisions,
        site_before=assessment.site_before,
        results=assessment.results,
        lapsing=assessment.lapsing,
        notices=assessment.notices,
        software=assessment.software,
        fields={tag: list(map(list, rows)) for tag, rows in assessment.fields.items()},
        profile=profile,
        profile_in_use=in_use,
        definitions=site.keep(bodies.DEFINITIONS, assessment.definitions)[0],
    )
    return {"judgement": site.keep(bodies.ASSESSMENT, body)[0], "counts": assessment.counts}
