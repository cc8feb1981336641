"""Signing in and out, and the page that a one-time link opens."""

from starlette.responses import Response

from checker.service.access.accounts import Account, list_accounts
from checker.service.access.attempts import try_password
from checker.service.access.invitations import PATH, accept_invitation, invited_name
from checker.service.access.roles import OPEN, READ
from checker.service.access.sessions import close_session, open_session
from checker.service.web.answers import attempt, page, redirect, set_cookie
from checker.service.web.routing import Routes
from checker.service.web.visit import Visit, Visiting
from rules.errors import BadInput

routes = Routes()


def signed_in(visit: Visit, account: Account, address: str, done: str = "") -> Response:
    """Leads on with a new session. Whatever secret the browser had before is worth nothing from now on."""
    close_session(visit.workspace, visit.secret)
    response = redirect(visit, address, done)
    set_cookie(visit, response, "session", open_session(visit.workspace, account))
    return response


def new_password(visit: Visit) -> str:
    """The password that a form gives twice."""
    if visit.text("password") != visit.text("again"):
        raise BadInput("The two passwords differ. Type the new one twice.")
    return visit.text("password")


@routes.get("/sign-in", OPEN)
def sign_in_form(visit: Visiting, next: str = "/") -> Response:
    """The form."""
    if visit.account and not visit.error:
        return redirect(visit, next)
    return page(visit, "access/sign-in", next=next, is_new=not list_accounts(visit.service.site))


@routes.post("/sign-in", OPEN)
def sign_in(visit: Visiting) -> Response:
    """Tries the password."""

    def act() -> Response:
        typed = visit.text("name"), visit.text("password")
        account = try_password(visit.service.site, visit.workspace, *typed, visit.address)
        return signed_in(visit, account, visit.text("next"))

    return attempt(visit, act, lambda: sign_in_form(visit, visit.text("next")))


@routes.post("/sign-out", READ)
def sign_out(visit: Visiting) -> Response:
    """Ends the session on the server too."""
    close_session(visit.workspace, visit.secret)
    response = redirect(visit, "/sign-in", "You are signed out.")
    set_cookie(visit, response, "session", "", seconds=0)
    return response


@routes.get(PATH, OPEN)
def welcome_form(visit: Visiting, token: str = "") -> Response:
    """Looking does not use the link up, so a mail program that previews it does no harm."""
    return page(visit, "access/welcome", token=token, name=invited_name(visit.service.site, token))


@routes.post(PATH, OPEN)
def welcome(visit: Visiting) -> Response:
    """Sets the password and signs in."""

    def act() -> Response:
        account = accept_invitation(visit.service.site, visit.text("token"), new_password(visit), visit.text("name"))
        return signed_in(visit, account, "/", f"Welcome, {account.name}.")

    return attempt(visit, act, lambda: welcome_form(visit, visit.text("token")))
