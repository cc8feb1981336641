"""Proposals, and the steps that people take on them."""

from collections.abc import Callable

from starlette.responses import Response

from checker import api
from checker.changes.proposals import CONSIDERATIONS, PENDING, STATES, WAITING
from checker.service.access.roles import APPROVER, ENGINEER, READ, STAFF, Access
from checker.service.pages.paging import PageNumber, listing
from checker.service.web.answers import attempt, page, redirect
from checker.service.web.client import Client, CurrentClient
from checker.service.web.long_routes import Long
from checker.service.web.routing import Routes
from checker.steps import is_same_person

routes = Routes("/proposals")

AWAITING = "Approved. The register stays as it is until somebody confirms the installation."


def save_proposal(client: Client, change: api.Change) -> Response:
    """Saves a change with what the form says of it, and leads to the proposal."""
    ends = client.day("ends", "the last day") if client.text("ends") else None
    stated = {name: client.text(name) for name in CONSIDERATIONS}
    proposal = api.propose(
        client.site,
        change,
        title=client.text("title"),
        considerations=stated,
        ends=ends,
        moc_number=client.text("moc_number"),
        progress=client.progress,
    )
    return redirect(client, f"/proposals/{proposal.number}", "Saved. Somebody else must now approve it.")


@routes.get("", READ)
def proposals(client: CurrentClient, number: PageNumber = 1, state: str = "") -> Response:
    """Those that wait for somebody come first."""
    found = api.list_proposals(client.site, states=[state] if state else STATES)
    ordered = sorted(found, key=lambda proposal: proposal.state not in PENDING)
    return page(client, "changes/proposals", listing=listing(ordered, number), states=STATES)


@routes.get("/{number}", READ)
def proposal_page(client: CurrentClient, number: int) -> Response:
    """A proposal, what it would move, and the steps that are open to this person."""
    site = client.site
    with site.reading():
        proposal = api.read_proposal(site, number)
        context = {"assessment": api.read_assessment(site, proposal), "stale": api.why_stale(site, proposal)}
    is_author = is_same_person(proposal.author, client.person.name)
    return page(
        client, "changes/proposal", proposal=proposal, is_author=is_author, policy=api.site_policy(site), **context
    )


def _step(name: str, access: Access, done: str, take: Callable[[Client, int, str], api.Proposal]) -> None:
    @routes.post(f"/{{number}}/{name}", access, long=Long("change", "Saving a step on proposal {number}"))
    def step(client: CurrentClient, number: int) -> Response:
        def act() -> Response:
            proposal = take(client, number, client.text("reason"))
            waits = name == "approve" and proposal.state == WAITING
            return redirect(client, f"/proposals/{proposal.number}", AWAITING if waits else done)

        return attempt(client, act, lambda: proposal_page(client, number))


_step(
    "approve",
    APPROVER,
    "Approved. The register is updated, and the affected records are checked.",
    lambda client, number, reason: api.approve_proposal(
        client.site, number, reason, seen=client.number("seen"), progress=client.progress
    ),
)
_step(
    "installed",
    STAFF,
    "Installed. The register is updated, and the affected records are checked.",
    lambda client, number, _: api.confirm_installation(
        client.site,
        number,
        installed=client.day("installed", "the day of installation"),
        review=client.text("review"),
        progress=client.progress,
    ),
)
_step("reject", APPROVER, "Rejected.", lambda client, *given: api.reject_proposal(client.site, *given))
_step("withdraw", ENGINEER, "Withdrawn.", lambda client, *given: api.withdraw_proposal(client.site, *given))
_step(
    "judge",
    STAFF,
    "Judged again.",
    lambda client, number, _: api.judge_again(client.site, number, progress=client.progress),
)
_step(
    "extend",
    APPROVER,
    "Extended.",
    lambda client, number, reason: api.extend_temporary(
        client.site, number, client.day("ends", "the last day"), reason
    ),
)
_step("close", APPROVER, "Closed.", lambda client, *given: api.close_temporary(client.site, *given))
_step(
    "revert", ENGINEER, "This proposal would undo it.", lambda client, *given: api.propose_revert(client.site, *given)
)
