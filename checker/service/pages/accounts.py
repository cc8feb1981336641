"""A person's own account, and the administrator's pages."""

from starlette.datastructures import FormData
from starlette.responses import Response

from checker import api
from checker.service.access import accounts, invitations, tokens
from checker.service.access.attempts import try_password
from checker.service.access.roles import ADMINISTRATOR, READ
from checker.service.jobs.files import DAY
from checker.service.pages.signing_in import new_password, signed_in
from checker.service.web.answers import attempt, page, redirect, set_cookie
from checker.service.web.client import Client, CurrentClient
from checker.service.web.routing import Routes
from checker.steps import required_text

routes = Routes()


@routes.post("/units", READ)
def choose_units(client: CurrentClient) -> Response:
    """This browser remembers them."""
    response = redirect(client, client.text("next"))
    set_cookie(client, response, "units", "us" if client.text("units") == "us" else "si", seconds=365 * DAY)
    return response


@routes.get("/account", READ)
def own_account(client: CurrentClient) -> Response:
    """Roles, password and tokens."""
    return _own_account(client)


def _own_account(client: Client, secret: str = "") -> Response:
    return page(client, "access/account", tokens=tokens.list_tokens(client.site, client.person.name), secret=secret)


@routes.post("/account/password", READ)
def change_password(client: CurrentClient) -> Response:
    """It takes the present password, so that an open browser is not enough."""

    def act() -> Response:
        try_password(client.site, client.workspace, client.person.name, client.text("present"), client.address)
        account = accounts.change_password(client.site, client.person, new_password(client))
        return signed_in(client, account, "/account", "Your password is changed, and your other sessions have ended.")

    return attempt(client, act, lambda: _own_account(client))


@routes.post("/account/tokens", READ)
def issue_token(client: CurrentClient) -> Response:
    """Shows a new token, once."""

    def act() -> Response:
        secret = tokens.issue_token(client.site, client.person, client.text("label"), client.number("days"))
        client.form = FormData()
        return _own_account(client, secret)

    return attempt(client, act, lambda: _own_account(client))


@routes.post("/account/tokens/revoke", READ)
def revoke_token(client: CurrentClient) -> Response:
    """Ends a token."""
    token = tokens.revoke_token(client.site, client.person, client.text("token"))
    return redirect(client, client.text("next"), f"The token “{token.label}” is revoked.")


@routes.get("/accounts", ADMINISTRATOR)
def administration(client: CurrentClient) -> Response:
    """Accounts, tokens and the site's policy."""
    return _administration(client)


def _administration(client: Client, invited: tuple[accounts.Account, str] | None = None) -> Response:
    return page(
        client,
        "access/accounts",
        accounts=accounts.list_accounts(client.site),
        tokens=tokens.list_tokens(client.site),
        policy=api.site_policy(client.site),
        invited=invited and invited[0],
        link=invited and invitations.link(str(client.request.base_url), invited[1]),
    )


@routes.post("/accounts", ADMINISTRATOR)
def invite(client: CurrentClient) -> Response:
    """Makes an account and shows its link, once."""

    def act() -> Response:
        invited = invitations.invite(client.site, client.text("name"), client.texts("roles"))
        client.form = FormData()
        return _administration(client, invited)

    return attempt(client, act, lambda: _administration(client))


@routes.post("/accounts/change", ADMINISTRATOR)
def change_account(client: CurrentClient) -> Response:
    """Takes the step whose button was pressed."""

    def act() -> Response:
        name, step = client.text("account"), client.text("step")
        if step == "reset":
            return _administration(client, invitations.reset_password(client.site, name))
        if step in ("disable", "enable"):
            account = accounts.change_account(client.site, name, disabled=step == "disable")
        else:
            account = accounts.change_account(client.site, name, roles=client.texts("held"))
        is_locked_out = name == client.person.name and not account.may(ADMINISTRATOR)
        done = f"{name} is {account.state}, as {', '.join(account.roles)}."
        return redirect(client, "/" if is_locked_out else "/accounts", done)

    return attempt(client, act, lambda: _administration(client))


@routes.post("/policy", ADMINISTRATOR)
def set_policy(client: CurrentClient) -> Response:
    """Turns gates on or off."""

    def act() -> Response:
        reason = required_text(client.text("reason"), "the reason for the policy")
        chosen = {name: client.text(name) for name in vars(api.Policy())}
        api.set_policy(
            client.site, reason, **{name: way in ("allow", "require") for name, way in chosen.items() if way}
        )
        return redirect(client, "/accounts", "The policy is logged.")

    return attempt(client, act, lambda: _administration(client))
