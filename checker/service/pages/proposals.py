"""Proposals, and the steps that people take on them."""

from collections.abc import Callable

from starlette.responses import Response

from checker import api
from checker.changes.proposals import CONSIDERATIONS, PENDING, STATES
from checker.service.access.roles import APPROVER, ENGINEER, READ, STAFF, Access
from checker.service.pages.paging import PageNumber, listing
from checker.service.web.answers import attempt, page, redirect
from checker.service.web.routing import Routes
from checker.service.web.visit import Visit, Visiting
from checker.steps import is_same_person

routes = Routes("/proposals")


def save_proposal(visit: Visit, change: api.Change) -> Response:
    """Saves a change with what the form says of it, and leads to the proposal."""
    ends = visit.day("ends", "the last day") if visit.text("ends") else None
    stated = {name: visit.text(name) for name in CONSIDERATIONS}
    proposal = api.propose(visit.site, change, title=visit.text("title"), considerations=stated, ends=ends)
    return redirect(visit, f"/proposals/{proposal.number}", "Saved. Somebody else must now approve it.")


@routes.get("", READ)
def proposals(visit: Visiting, number: PageNumber = 1, state: str = "") -> Response:
    """Those that wait for somebody come first."""
    found = api.list_proposals(visit.site, states=[state] if state else STATES)
    ordered = sorted(found, key=lambda proposal: proposal.state not in PENDING)
    return page(visit, "changes/proposals", listing=listing(ordered, number), states=STATES)


@routes.get("/{number}", READ)
def proposal_page(visit: Visiting, number: int) -> Response:
    """A proposal, what it would move, and the steps that are open to this person."""
    site = visit.site
    with site.reading():
        proposal = api.read_proposal(site, number)
        context = {"assessment": api.read_assessment(site, proposal), "stale": api.why_stale(site, proposal)}
    is_author = is_same_person(proposal.author, visit.person.name)
    return page(visit, "changes/proposal", proposal=proposal, is_author=is_author, **context)


def _step(name: str, access: Access, done: str, take: Callable[[Visit, int, str], api.Proposal]) -> None:
    @routes.post(f"/{{number}}/{name}", access)
    def step(visit: Visiting, number: int) -> Response:
        def act() -> Response:
            return redirect(visit, f"/proposals/{take(visit, number, visit.text('reason')).number}", done)

        return attempt(visit, act, lambda: proposal_page(visit, number))


_step(
    "approve",
    APPROVER,
    "Approved. The register is changed, and all that this affects is checked.",
    lambda visit, number, reason: api.approve_proposal(visit.site, number, reason, seen=visit.number("seen")),
)
_step("reject", APPROVER, "Rejected.", lambda visit, *given: api.reject_proposal(visit.site, *given))
_step("withdraw", ENGINEER, "Withdrawn.", lambda visit, *given: api.withdraw_proposal(visit.site, *given))
_step("judge", STAFF, "Judged again.", lambda visit, number, _: api.judge_again(visit.site, number))
_step(
    "extend",
    APPROVER,
    "Extended.",
    lambda visit, number, reason: api.extend_temporary(visit.site, number, visit.day("ends", "the last day"), reason),
)
_step("close", APPROVER, "Closed.", lambda visit, *given: api.close_temporary(visit.site, *given))
_step("revert", ENGINEER, "This proposal would undo it.", lambda visit, *given: api.propose_revert(visit.site, *given))
