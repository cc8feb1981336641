"""A person's own account, and the administrator's pages."""

from starlette.datastructures import FormData
from starlette.responses import Response

from checker import api
from checker.register.settings import direct_changes_allowed
from checker.service.access import accounts, invitations, tokens
from checker.service.access.attempts import try_password
from checker.service.access.roles import ADMINISTRATOR, READ
from checker.service.jobs.files import DAY
from checker.service.pages.signing_in import new_password, signed_in
from checker.service.web.answers import attempt, page, redirect, set_cookie
from checker.service.web.routing import Routes
from checker.service.web.visit import Visit, Visiting
from checker.steps import required_text

routes = Routes()


@routes.post("/units", READ)
def choose_units(visit: Visiting) -> Response:
    """This browser remembers them."""
    response = redirect(visit, visit.text("next"))
    set_cookie(visit, response, "units", "us" if visit.text("units") == "us" else "si", seconds=365 * DAY)
    return response


@routes.get("/account", READ)
def own_account(visit: Visiting) -> Response:
    """Roles, password and tokens."""
    return _own_account(visit)


def _own_account(visit: Visit, secret: str = "") -> Response:
    return page(visit, "access/account", tokens=tokens.list_tokens(visit.site, visit.person.name), secret=secret)


@routes.post("/account/password", READ)
def change_password(visit: Visiting) -> Response:
    """It takes the present password, so that an open browser is not enough."""

    def act() -> Response:
        try_password(visit.site, visit.workspace, visit.person.name, visit.text("present"), visit.address)
        account = accounts.change_password(visit.site, visit.person, new_password(visit))
        return signed_in(visit, account, "/account", "Your password is changed, and your other sessions have ended.")

    return attempt(visit, act, lambda: _own_account(visit))


@routes.post("/account/tokens", READ)
def issue_token(visit: Visiting) -> Response:
    """Shows a new token, once."""

    def act() -> Response:
        secret = tokens.issue_token(visit.site, visit.person, visit.text("label"), visit.number("days"))
        visit.form = FormData()
        return _own_account(visit, secret)

    return attempt(visit, act, lambda: _own_account(visit))


@routes.post("/account/tokens/revoke", READ)
def revoke_token(visit: Visiting) -> Response:
    """Ends a token."""
    token = tokens.revoke_token(visit.site, visit.person, visit.text("token"))
    return redirect(visit, visit.text("next"), f"The token “{token.label}” is revoked.")


@routes.get("/accounts", ADMINISTRATOR)
def administration(visit: Visiting) -> Response:
    """Accounts, tokens and the site's policy."""
    return _administration(visit)


def _administration(visit: Visit, invited: tuple[accounts.Account, str] | None = None) -> Response:
    return page(
        visit,
        "access/accounts",
        accounts=accounts.list_accounts(visit.site),
        tokens=tokens.list_tokens(visit.site),
        direct_changes=direct_changes_allowed(visit.site),
        invited=invited and invited[0],
        link=invited and invitations.link(str(visit.request.base_url), invited[1]),
    )


@routes.post("/accounts", ADMINISTRATOR)
def invite(visit: Visiting) -> Response:
    """Makes an account and shows its link, once."""

    def act() -> Response:
        invited = invitations.invite(visit.site, visit.text("name"), visit.texts("roles"))
        visit.form = FormData()
        return _administration(visit, invited)

    return attempt(visit, act, lambda: _administration(visit))


@routes.post("/accounts/change", ADMINISTRATOR)
def change_account(visit: Visiting) -> Response:
    """Takes the step whose button was pressed."""

    def act() -> Response:
        name, step = visit.text("account"), visit.text("step")
        if step == "reset":
            return _administration(visit, invitations.reset_password(visit.site, name))
        if step in ("disable", "enable"):
            account = accounts.change_account(visit.site, name, disabled=step == "disable")
        else:
            account = accounts.change_account(visit.site, name, roles=visit.texts("held"))
        is_locked_out = name == visit.person.name and not account.may(ADMINISTRATOR)
        done = f"{name} is {account.state}, as {', '.join(account.roles)}."
        return redirect(visit, "/" if is_locked_out else "/accounts", done)

    return attempt(visit, act, lambda: _administration(visit))


@routes.post("/policy", ADMINISTRATOR)
def set_policy(visit: Visiting) -> Response:
    """Allows or forbids changes without a proposal."""

    def act() -> Response:
        reason = required_text(visit.text("reason"), "the reason for the policy")
        api.allow_direct_changes(visit.site, visit.text("direct_changes") == "allow", reason)
        return redirect(visit, "/accounts", "The policy is logged.")

    return attempt(visit, act, lambda: _administration(visit))
