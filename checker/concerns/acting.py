"""One step on every finding of some concerns. It is taken on all of them, or on none."""

from collections.abc import Callable, Iterable
from datetime import date
from functools import partial

from checker.concerns.following import TrackedConcern, read_concerns
from checker.findings import actions
from checker.findings.acceptances import Key
from checker.findings.finding import Finding
from checker.site import Site
from checker.steps import Refused
from rules.errors import BadInput

Names = str | Iterable[str]
"""One concern or several, each by its id or as `TAG/TOPIC`."""


def assign_concerns(
    site: Site,
    names: Names,
    *,
    owner: str | None = None,
    action: str | None = None,
    due: date | None = None,
    reason: str = "",
) -> list[TrackedConcern]:
    """Gives all their findings an owner, an action and a due date. What is left out stays as it was."""
    assign = partial(actions.assign_finding, site, owner=owner, action=action, due=due, reason=reason)
    return _on_findings(site, names, assign, lambda finding: True, "")


def accept_concerns(site: Site, names: Names, *, reason: str, analysis: str, expires: date) -> list[TrackedConcern]:
    """Asks to accept their findings as they stand. Each acceptance needs approval, and lapses by itself."""
    request = partial(actions.request_acceptance, site, reason=reason, analysis=analysis, expires=expires)
    none = "An acceptance of {} already waits for approval. Withdraw it to ask again."
    return _on_findings(site, names, request, lambda finding: not finding.request, none)


def approve_concerns(site: Site, names: Names, reason: str, *, seen: int | None = None) -> list[TrackedConcern]:
    """Puts the requested acceptances in force. `seen` is the latest `last_request` that the approver read."""
    names = _listed(names)
    with site.writing():
        for concern in read_concerns(site, names) if seen is not None else ():
            if concern.last_request > (seen or 0):
                raise Refused(f"The acceptance of {concern.id} was requested again while you read it. Read it again.")
        approve = partial(actions.approve_acceptance, site, reason=reason)
        return _on_findings(site, names, approve, _waits, "No acceptance of {} waits for approval.")


def reject_concerns(site: Site, names: Names, reason: str) -> list[TrackedConcern]:
    """Turns down the requested acceptances."""
    reject = partial(actions.reject_acceptance, site, reason=reason)
    return _on_findings(site, names, reject, _waits, "No acceptance of {} waits for approval.")


def withdraw_concerns(site: Site, names: Names, reason: str) -> list[TrackedConcern]:
    """Takes back, of each finding, the acceptance that waits for approval, or else the one in force."""
    withdraw = partial(actions.withdraw_acceptance, site, reason=reason)
    none = "{} has no acceptance to withdraw."
    return _on_findings(site, names, withdraw, lambda finding: bool(finding.request or finding.acceptance), none)


def _waits(finding: Finding) -> bool:
    return finding.request is not None


def _listed(names: Names) -> list[str]:
    if not (listed := [names] if isinstance(names, str) else list(names)):
        raise BadInput("Choose at least one concern.")
    return listed


def _on_findings(
    site: Site, names: Names, take: Callable[[Key], Finding], is_due: Callable[[Finding], bool], none_due: str
) -> list[TrackedConcern]:
    with site.writing():
        concerns = read_concerns(site, _listed(names))
        for concern in concerns:
            if not any(map(is_due, concern.findings)):
                raise Refused(none_due.format(concern.id))
        keys = dict.fromkeys(each.verdict.key for concern in concerns for each in concern.findings if is_due(each))
        taken = {key: take(key) for key in keys}
    for concern in concerns:
        concern.findings = [taken.get(finding.verdict.key, finding) for finding in concern.findings]
    return concerns
