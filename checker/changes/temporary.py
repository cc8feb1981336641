"""The three ends of a temporary change's period: it is extended, it is left in place, or it is reverted."""

from datetime import date

from checker.changes.assessment import Change
from checker.changes.deciding import propose
from checker.changes.proposals import RUNNING, Proposal, read_assessment, read_proposal
from checker.changes.recording import log_step
from checker.register.approved_values import with_later_entries
from checker.register.revisions import read_records, revision_in
from checker.register.settings import site_settings
from checker.site import Site
from checker.steps import Refused, require_second_person, required_day, required_text
from reports.wording import listed
from rules.engine.entered import STANDARD_ATMOSPHERE


def extend_temporary(site: Site, number: int, ends: date, reason: str) -> Proposal:
    """Gives a temporary change another end date. Like the change, that needs somebody other than its author."""
    reason = required_text(reason, "the reason for extending it")
    with site.writing():
        require_second_person(site, _running(site, number).author, f"proposal {number}", "extend")
        last_day = required_day(site, ends, "the end date")
        return log_step(site, number, "extended", f"Until {last_day}. {reason}", ends=last_day)


def close_temporary(site: Site, number: int, reason: str) -> Proposal:
    """Ends a temporary change and leaves the register as it is: the change stays, or another has replaced it."""
    reason = required_text(reason, "the reason for closing it")
    with site.writing():
        require_second_person(site, _running(site, number).author, f"proposal {number}", "close")
        return log_step(site, number, "closed", reason)


def propose_revert(site: Site, number: int, reason: str) -> Proposal:
    """A new proposal that puts back what a temporary change replaced. Its approval ends the temporary change."""
    with site.writing():
        temporary = _running(site, number)
        considerations = {
            "basis": required_text(reason, "the reason for reverting it"),
            "impact": f"Returns the equipment to its state before proposal {number}, with the verdicts shown.",
            "procedures": f"Undo the changes made for proposal {number}: {temporary.considerations['procedures']}",
            "period": "Permanent.",
            "authorisation": temporary.considerations["authorisation"],
        }
        title = f"Revert proposal {number}: {temporary.title}"
        return propose(
            site,
            _undoing(site, temporary),
            title=title,
            considerations=considerations,
            reverts=number,
            moc_number=temporary.moc_number,
        )


def _running(site: Site, number: int) -> Proposal:
    proposal = read_proposal(site, number)
    if proposal.state not in RUNNING:
        raise Refused(f"Proposal {number} is not a temporary change in force: it is {proposal.state}.")
    return proposal


def _undoing(site: Site, temporary: Proposal) -> Change:
    assessment = read_assessment(site, temporary)
    change = assessment.change
    applied = dict.fromkeys(change.tags, temporary.judgement)
    left = {record["tag"]: record for record in with_later_entries(site, change.records, applied)}
    present = read_records(site, change.tags)
    settings = site_settings(site)
    overtaken = [tag for tag in change.tags if present.get(tag) != left.get(tag)]
    overtaken += [f"the {name}" for name, value in change.settings.items() if settings[name] != value]
    if overtaken:
        raise Refused(
            f"Changed again since proposal {temporary.number}: {listed(overtaken)}. Reverting would undo that too. "
            "Propose the state that you want from a file, and then close the temporary change."
        )
    entries = site.ledger.read(assessment.revisions[tag] for tag in (*assessment.changed, *change.retired))
    revisions = list(map(revision_in, entries))
    before = {"atmosphere": STANDARD_ATMOSPHERE} | assessment.site_before
    return Change(
        with_later_entries(site, [revision.record for revision in revisions], applied),
        assessment.added,
        {name: before[name] for name in change.settings if name in before},
        {revision.tag: revision.source for revision in revisions},
    )
