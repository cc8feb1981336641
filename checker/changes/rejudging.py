"""Keeping proposals current. One that moves the same findings in the same way needs no new look."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace

from checker.changes.assessment import Assessment, Change, assess_change
from checker.changes.proposals import UNAPPLIED, WAITING, Proposal, list_proposals, read_assessment
from checker.changes.recording import log_assessment, log_step
from checker.changes.staleness import NEW_LOOK, has_profile_moved, why_stale
from checker.ledger import bodies
from checker.progress import Progress, silent
from checker.register.approved_values import with_later_entries
from checker.register.revisions import revision_entries
from checker.runs.checking import check
from checker.runs.logged_run import list_runs
from checker.runs.profile_in_force import ProfileChoice, brought_up_to_date, profile_in_force
from checker.site import Site
from checker.steps import Refused
from reports.wording import listed
from rules.errors import BadInput


def assess_again(
    site: Site, proposal: Proposal, profile: ProfileChoice = None, progress: Progress = silent
) -> tuple[Assessment, list[str]]:
    """The proposal against the register as it now is, and a sentence for each way in which that needs a new look."""
    earlier = read_assessment(site, proposal)
    if profile is None and not has_profile_moved(site, proposal, earlier):
        profile = brought_up_to_date(earlier.profile)
    assessment = assess_change(site, change_left(site, earlier), profile=profile, progress=progress)
    if assessment.is_empty:
        step = "Confirm its installation, or reject it" if proposal.state == WAITING else "Withdraw or reject it"
        raise Refused(f"The register already holds the values of proposal {proposal.number}. {step}.")
    since = site.entries(bodies.AMENDMENT, after=proposal.history[0].entry)
    edited = {
        tag for each in since if not each.body.get("entered") for tag in each.body["changed"] + each.body["added"]
    }
    if overtaken := [tag for tag in assessment.changed if tag in edited]:
        assessment.notices.append(
            f"Changed after this proposal was written: {listed(overtaken)}. Approval replaces each record "
            "whole, so check that the values before and after undo nothing that should stay."
        )
    return assessment, list(_differences(earlier, assessment))


def change_left(site: Site, earlier: Assessment) -> Change:
    """An assessed change with the data entries made since, and without the retirements that have already happened."""
    records = with_later_entries(site, earlier.change.records, earlier.revisions)
    retired = list(revision_entries(site, earlier.change.retired))
    return replace(earlier.change, records=records, retired=retired)


def log_again(
    site: Site, proposal: Proposal, assessment: Assessment, differences: list[str], why: str, *, by_itself: bool = False
) -> Proposal:
    """Logs a new judgement. If it differs, an approval that waits for installation no longer holds."""
    details = log_assessment(site, assessment) | bodies.ProposalDetails(is_alike=by_itself and not differences)
    action = "reopened" if differences and proposal.state == WAITING else "judged again"
    return log_step(site, proposal.number, action, " ".join((why, *differences)), **details)


@contextmanager
def changing_register(
    site: Site, cause: str, applied: int | None = None, progress: Progress = silent
) -> Iterator[list[str]]:
    """One write. Add the affected tags to the list: they are then checked, and the other proposals judged again."""
    with site.writing():
        others = (each for each in list_proposals(site, states=UNAPPLIED) if each.number != applied)
        current = [each for each in others if not why_stale(site, each)]
        affected: list[str] = []
        yield affected
        _check(site, affected, progress)
        for proposal in (each for each in reversed(current) if why_stale(site, each)):
            # One that no longer fits the register stays stale, and judging it by hand says why.
            with suppress(BadInput):
                assessment, differences = assess_again(site, proposal, progress=progress)
                why = f"Automatically, after {cause}.{' Its effect on the findings is as before.' * (not differences)}"
                log_again(site, proposal, assessment, differences, why, by_itself=True)
                if differences and proposal.state != WAITING:
                    log_step(site, proposal.number, NEW_LOOK, " ".join(differences))


def _check(site: Site, affected: list[str], progress: Progress) -> None:
    """A site whose latest run was whole gets another whole one, so that its latest report still covers it."""
    profile, offset = profile_in_force(site), 0
    while (latest := list_runs(site, offset=offset, limit=1)) and latest[0].trial:
        offset += 1
    if (latest and latest[0].whole) or len(affected) == site.index.size():
        check(site, profile=profile, progress=progress)
    elif affected:
        check(site, tags=affected, profile=profile, progress=progress)


def _differences(earlier: Assessment, later: Assessment) -> Iterator[str]:
    old, new = (
        {(m.verdict.key, (m.effect, *(s and s.status for s in m))) for m in each.moves if m.concerns_finding}
        for each in (earlier, later)
    )
    if moved := sorted({f"{key[3]} of {key[0]}" for key, _ in old ^ new}):
        yield f"Its effect on a verdict has changed: {listed(moved, 4)}."
    if (earlier.fields, earlier.change.retired) != (later.fields, later.change.retired):
        yield "It now changes other values, since one of its own records has changed."
    yield from (each for each in later.dropped if each not in earlier.dropped)
    if ended := {each["id"] for each in later.lapsing} - {each["id"] for each in earlier.lapsing}:
        yield f"It now ends the acceptance of {listed(sorted(ended), 4)}."
