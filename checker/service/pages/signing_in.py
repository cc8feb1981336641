"""Signing in and out, and the page that a one-time link opens."""

from starlette.responses import Response

from checker.service.access.accounts import Account, list_accounts
from checker.service.access.attempts import try_password
from checker.service.access.invitations import PATH, accept_invitation, invited_name
from checker.service.access.roles import OPEN, READ
from checker.service.access.sessions import close_session, open_session
from checker.service.web.answers import attempt, page, redirect, set_cookie
from checker.service.web.client import Client, CurrentClient
from checker.service.web.routing import Routes
from rules.errors import BadInput

routes = Routes()


def signed_in(client: Client, account: Account, address: str, done: str = "") -> Response:
    """Leads on with a new session. Whatever secret the browser had before is worth nothing from now on."""
    close_session(client.workspace, client.secret)
    response = redirect(client, address, done)
    set_cookie(client, response, "session", open_session(client.workspace, account))
    return response


def new_password(client: Client) -> str:
    """The password that a form gives twice."""
    if client.text("password") != client.text("again"):
        raise BadInput("The two passwords differ. Type the new one twice.")
    return client.text("password")


@routes.get("/sign-in", OPEN)
def sign_in_form(client: CurrentClient, next: str = "/") -> Response:
    """The form."""
    if client.account and not client.error:
        return redirect(client, next)
    return page(client, "access/sign-in", next=next, is_new=not list_accounts(client.service.site))


@routes.post("/sign-in", OPEN)
def sign_in(client: CurrentClient) -> Response:
    """Tries the password."""

    def act() -> Response:
        typed = client.text("name"), client.text("password")
        account = try_password(client.service.site, client.workspace, *typed, client.address)
        return signed_in(client, account, client.text("next"))

    return attempt(client, act, lambda: sign_in_form(client, client.text("next")))


@routes.post("/sign-out", READ)
def sign_out(client: CurrentClient) -> Response:
    """Ends the session on the server too."""
    close_session(client.workspace, client.secret)
    response = redirect(client, "/sign-in", "You are signed out.")
    set_cookie(client, response, "session", "", seconds=0)
    return response


@routes.get(PATH, OPEN)
def welcome_form(client: CurrentClient, token: str = "") -> Response:
    """Looking does not use the link up, so a mail program that previews it does no harm."""
    return page(client, "access/welcome", token=token, name=invited_name(client.service.site, token))


@routes.post(PATH, OPEN)
def welcome(client: CurrentClient) -> Response:
    """Sets the password and signs in."""

    def act() -> Response:
        account = accept_invitation(
            client.service.site, client.text("token"), new_password(client), client.text("name")
        )
        return signed_in(client, account, "/", f"Welcome, {account.name}.")

    return attempt(client, act, lambda: welcome_form(client, client.text("token")))
