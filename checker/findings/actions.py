"""What people do about a finding. Each function checks and logs in one write, and returns the finding as it then is."""

from datetime import date
from typing import Unpack

from checker.findings.acceptances import Acceptance, Key
from checker.findings.finding import Finding
from checker.findings.lapses import Grounds
from checker.findings.tracking import read_finding
from checker.ledger import bodies
from checker.register.revisions import neighbourhood, read_records
from checker.runs.latest_results import read_placings
from checker.runs.logged_run import read_run
from checker.site import Site
from checker.steps import Refused, require_second_person, required_day, required_text
from rules.catalogue import definitions
from rules.errors import BadInput


def assign_finding(
    site: Site,
    name: str | Key,
    *,
    owner: str | None = None,
    action: str | None = None,
    due: date | None = None,
    reason: str = "",
) -> Finding:
    """Gives a finding an owner, an action and a due date. What is left out stays as it was assigned before."""
    with site.writing():
        finding = _unclosed(site, name)
        if due:
            required_day(site, due, "the due date")
        elif not (due := finding.due):
            raise BadInput("Give the day by which the action is due.")
        details: bodies.FindingDetails = {
            "owner": required_text(finding.owner if owner is None else owner, "the finding's owner"),
            "task": required_text(finding.action if action is None else action, "the action to be taken"),
            "due": due.isoformat(),
        }
        if finding.due and due > finding.due:
            required_text(reason, f"a reason for putting off the due date of {finding.due}")
        return _log(site, finding, "assigned", reason.strip() and required_text(reason, "the reason"), **details)


def request_acceptance(site: Site, name: str | Key, *, reason: str, analysis: str, expires: date) -> Finding:
    """Asks to accept a finding as it stands. It counts once somebody else has approved it, also as a renewal."""
    reason = required_text(reason, "the reason for accepting it")
    analysis = required_text(analysis, "a reference to the engineering analysis")
    with site.writing():
        finding, last_day = _unclosed(site, name), required_day(site, expires, "the expiry")
        if finding.request:
            raise Refused(f"An acceptance of {finding.id} already waits for approval. Withdraw it to ask again.")
        _require_current(site, finding)
        details: bodies.FindingDetails = {
            "analysis": analysis,
            "expires": last_day,
            "grounds": _grounds(site, finding).logged(),
        }
        return _log(site, finding, "acceptance requested", reason, **details)


def approve_acceptance(site: Site, name: str | Key, reason: str, *, seen: int | None = None) -> Finding:
    """Puts a requested acceptance in force. `seen` is the entry of the request that the approver read."""
    reason = required_text(reason, "the reason for approving it")
    with site.writing():
        finding = _unclosed(site, name)
        request = _request_of_another(site, finding, "approve")
        if seen not in (None, request.request.entry):
            raise Refused(f"The acceptance of {finding.id} was requested again while you read it. Read it again.")
        _require_current(site, finding)
        replaces = finding.acceptance.request.entry if finding.acceptance else None
        return _log(site, finding, "accepted", reason, request=request.request.entry, replaces=replaces)


def reject_acceptance(site: Site, name: str | Key, reason: str) -> Finding:
    """Turns down a requested acceptance."""
    reason = required_text(reason, "the reason for rejecting it")
    with site.writing():
        finding = _unclosed(site, name)
        request = _request_of_another(site, finding, "reject")
        return _log(site, finding, "rejected", reason, request=request.request.entry)


def withdraw_acceptance(site: Site, name: str | Key, reason: str) -> Finding:
    """Takes back the acceptance that waits for approval, or else the one in force. Anybody may: it reopens work."""
    reason = required_text(reason, "the reason for withdrawing it")
    with site.writing():
        finding = _unclosed(site, name)
        if not (acceptance := finding.request or finding.acceptance):
            raise Refused(f"{finding.id} has no acceptance to withdraw. {finding.note}".strip())
        return _log(site, finding, "withdrawn", reason, request=acceptance.request.entry)


def _unclosed(site: Site, name: str | Key) -> Finding:
    finding = read_finding(site, name)
    if finding.closed:
        raise Refused(f"{finding.id} closed on {finding.closed.at[:10]}. {finding.closed.reason}")
    return finding


def _request_of_another(site: Site, finding: Finding, verb: str) -> Acceptance:
    if not finding.request:
        raise Refused(f"No acceptance of {finding.id} waits for approval. {finding.note}".strip())
    require_second_person(site, finding.request.request.by, f"the acceptance of {finding.id}", verb)
    return finding.request


def _require_current(site: Site, finding: Finding) -> None:
    verdict = finding.verdict
    if finding.stale or definitions()["rules"].get(verdict.rule, {}).get("version") != verdict.version:
        raise Refused(
            f"{verdict.tag}, a neighbour or the rule has changed since {finding.id} was last judged. "
            "Run `reliefcheck check` first."
        )


def _grounds(site: Site, finding: Finding) -> Grounds:
    tag = finding.verdict.tag
    placing = read_placings(site, [tag])[tag]
    run, group = read_run(site, placing.run), read_records(site, neighbourhood(site, [tag]))
    trace = run.trace(site.ledger.body(bodies.RESULT, placing.result))
    return Grounds.of(trace, finding.verdict, list(group.values()), run.site, run.profile_name)


def _log(site: Site, finding: Finding, action: str, reason: str, **details: Unpack[bodies.FindingDetails]) -> Finding:
    key = finding.verdict.key
    body: bodies.FindingBody = {"id": finding.id, "key": key, "action": action, "reason": reason, **details}
    site.append(bodies.FINDING, key[0], body)
    return read_finding(site, key)
