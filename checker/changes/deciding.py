"""Proposing a change and deciding on it. Each function makes all its checks inside the one write that logs it."""

from collections.abc import Collection, Mapping
from datetime import date
from typing import Unpack

from checker.changes.assessment import Change, assess_change
from checker.changes.proposals import (
    CONSIDERATIONS,
    RUNNING,
    UNAPPLIED,
    WAITING,
    Proposal,
    alike_judgements,
    read_assessment,
    read_proposal,
)
from checker.changes.recording import log_assessment, log_step
from checker.changes.rejudging import assess_again, change_left, changing_register, log_again
from checker.changes.staleness import why_stale
from checker.ledger import bodies
from checker.progress import Progress, silent
from checker.register.amending import apply_amendment, plan_amendment
from checker.register.policy import site_policy
from checker.register.skipping import log_skipped_rows, skipped_rows
from checker.runs.profile_in_force import ProfileChoice
from checker.site import Site
from checker.steps import Refused, is_same_person, moment_of, require_second_person, required_day, required_text
from rules.engine.verdict import OPEN_STATUSES
from rules.errors import BadInput
from rules.judging.moves import NO_LONGER_CHECKED

ENDING = ("closed", NO_LONGER_CHECKED)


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
    moc_number: str = "",
) -> Proposal:
    """Judges a change and saves it under the next number. It is temporary if it `ends`.

    `considerations` needs a text for each of `CONSIDERATIONS`, except that `ends` can stand for the period.
    `moc_number` is the change's number in the site's own system.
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
            raise Refused("There is nothing to propose: the register already holds these values.")
        number = len(site.ledger.subjects(bodies.PROPOSAL)) + 1
        details = bodies.ProposalDetails(
            ends=last_day, title=title, considerations=stated, tags=assessment.change.tags, reverts=reverts
        )
        if moc_number.strip():
            details["moc_number"] = " ".join(required_text(moc_number, "the MOC number").split())
        return log_step(site, number, "proposed", title, **details | log_assessment(site, assessment))


def judge_again(site: Site, number: int, *, profile: ProfileChoice = None, progress: Progress = silent) -> Proposal:
    """Judges a proposal against the register as it now is. Anybody may, since the change stays the same."""
    with site.writing():
        proposal = _open(site, number, "judged again")
        why = " ".join(why_stale(site, proposal)) or "Nothing had changed."
        return log_again(site, proposal, *assess_again(site, proposal, profile, progress), why)


def approve_proposal(
    site: Site, number: int, reason: str, *, seen: int | None = None, progress: Progress = silent
) -> Proposal:
    """Applies the change and checks all that it affects, unless the site has it wait for its installation.

    `seen` is the `judgement` that was read.
    """
    reason = required_text(reason, "the reason for approving it")
    with site.writing():
        proposal = _open(site, number, "approved", ["open"])
        require_second_person(site, proposal.author, f"proposal {number}", "approve")
        _require_in_time(site, proposal, moment_of(site).day)
        if reasons := why_stale(site, proposal):
            raise _stale(number, reasons)
        if seen is not None and seen not in alike_judgements(site, number):
            raise Refused(f"Proposal {number} was judged again while you read it, and was not applied. Read it again.")
        if site_policy(site).confirm_installation:
            ended = (move for move in read_assessment(site, proposal).moves if move.effect in ENDING)
            fixes = [move.before.key for move in ended if move.before and move.before.status in OPEN_STATUSES]
            return log_step(site, number, "approved", reason, judgement=proposal.judgement, waits=True, fixes=fixes)
        _apply(site, proposal, "approved", reason, progress)
        return read_proposal(site, number)


def confirm_installation(
    site: Site, number: int, *, installed: date, review: str, progress: Progress = silent
) -> Proposal:
    """Applies an approved change that is now in the field. `review` names its pre-startup safety review."""
    review = required_text(review, "a reference to the pre-startup safety review")
    with site.writing():
        proposal = read_proposal(site, number)
        if proposal.state != WAITING:
            raise Refused(f"Proposal {number} does not wait for installation: it is {proposal.state}.")
        approved = next(step.at[:10] for step in proposal.history if step.action == "approved")
        if not approved <= installed.isoformat() <= moment_of(site).day.isoformat():
            raise BadInput(f"The day of installation must lie between the approval, {approved}, and today (UTC).")
        _require_in_time(site, proposal, installed)
        reason = f"In the field since {installed}. Pre-startup safety review: {review}"
        details = bodies.ProposalDetails(installed=installed.isoformat(), review=review)
        if _is_in_register(site, proposal):
            # A workbook that was brought up to date first has done the applying.
            _log_applied(site, proposal, "installed", f"{reason}. The register already held its values.", details)
            return read_proposal(site, number)
        if reasons := why_stale(site, proposal):
            assessment, differences = assess_again(site, proposal, progress=progress)
            if differences:
                raise _stale(number, [*reasons, *differences, "It will need a new approval."])
            proposal = log_again(site, proposal, assessment, [], " ".join(reasons))
        _apply(site, proposal, "installed", reason, progress, **details)
        return read_proposal(site, number)


def reject_proposal(site: Site, number: int, reason: str) -> Proposal:
    """Turns down somebody else's proposal, stale or not, or one that waits for installation."""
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


def _open(site: Site, number: int, action: str, states: Collection[str] = UNAPPLIED) -> Proposal:
    proposal = read_proposal(site, number)
    if proposal.state not in states:
        raise Refused(f"Proposal {number} was already {proposal.decision}, so it cannot be {action} now.")
    return proposal


def _apply(
    site: Site,
    proposal: Proposal,
    action: str,
    reason: str,
    progress: Progress,
    **details: Unpack[bodies.ProposalDetails],
) -> None:
    number, change = proposal.number, read_assessment(site, proposal).change
    with changing_register(site, f"proposal {number} was {action}", number, progress) as affected:
        amendment = change.plan(site)
        _log_applied(site, proposal, action, reason, details)
        apply_amendment(
            site, amendment, sources=change.sources, proposal=number, reason=proposal.title, files=change.files
        )
        log_skipped_rows(site, [row for row in skipped_rows(site) if row["tag"] not in change.tags])
        affected += amendment.affected


def _is_in_register(site: Site, proposal: Proposal) -> bool:
    change = change_left(site, read_assessment(site, proposal))
    return plan_amendment(site, change.records, change.retired, change.settings).is_empty


def _log_applied(site: Site, proposal: Proposal, action: str, reason: str, details: bodies.ProposalDetails) -> None:
    log_step(site, proposal.number, action, reason, **details | bodies.ProposalDetails(judgement=proposal.judgement))
    if proposal.reverts:
        log_step(site, proposal.reverts, "reverted", f"By proposal {proposal.number}.")


def _require_in_time(site: Site, proposal: Proposal, day: date) -> None:
    name = f"Proposal {proposal.number}"
    if proposal.reverts and (temporary := read_proposal(site, proposal.reverts)).state not in RUNNING:
        raise Refused(f"{name} would revert proposal {temporary.number}, which was already {temporary.history[-1]}.")
    if proposal.ends and proposal.ends < day:
        raise Refused(
            f"{name} is for a period that ended on {proposal.ends}. Reject or withdraw it, and make a new proposal."
        )


def _stale(number: int, reasons: list[str]) -> Refused:
    return Refused(
        f"Proposal {number} is stale, and was not applied. {' '.join(reasons)} "
        f"Judge it again with `reliefcheck proposals judge {number}`."
    )
