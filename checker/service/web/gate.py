"""What every request passes first: who makes it, and the headers that every answer carries."""

from starlette.concurrency import run_in_threadpool
from starlette.datastructures import MutableHeaders
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from checker.service.access.accounts import Account
from checker.service.access.sessions import holder_of
from checker.service.access.tokens import bearer_of
from checker.service.web.answers import refusal
from checker.service.web.client import Client, Service

HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        "form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "DENY",
    "Referrer-Policy": "strict-origin",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-store",
}
OVER_TLS = {"Strict-Transport-Security": "max-age=31536000"}
ANONYMOUS = ("/static/", "/healthz", "/openapi.json")
"""These are the same for everybody, and static files must load while the database is down."""
NO_TOKEN = "Send a valid API token as `Authorization: Bearer TOKEN`. Make one on your account's page."


class Gate:
    """Turns away a request to the API that has no token, whatever its path, method and body."""

    def __init__(self, app: ASGIApp, service: Service) -> None:
        self.app, self.service = app, service

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self.app(scope, receive, send)
        client = scope["reliefcheck.client"] = Client(Request(scope), self.service)
        has_begun = False

        async def send_with_headers(message: Message) -> None:
            nonlocal has_begun
            if message["type"] == "http.response.start":
                has_begun, headers = True, MutableHeaders(scope=message)
                for name, value in (HEADERS | OVER_TLS if client.is_secure else HEADERS).items():
                    headers.setdefault(name, value)
            await send(message)

        try:
            if not client.path.startswith(ANONYMOUS):
                client.account = await run_in_threadpool(_identify, client)
            if client.is_api and not client.account:
                raise HTTPException(401, NO_TOKEN, {"WWW-Authenticate": "Bearer"})
            await self.app(scope, receive, send_with_headers)
        except ClientDisconnect:
            pass
        except Exception as error:
            if has_begun:
                raise
            await refusal(client, error)(scope, receive, send_with_headers)


def _identify(client: Client) -> Account | None:
    """The API takes no cookie, so another site cannot call it through a person's browser; pages take no token."""
    site = client.service.site
    if client.is_api:
        scheme, _, token = client.request.headers.get("authorization", "").partition(" ")
        return bearer_of(site, token.strip()) if scheme.lower() == "bearer" else None
    return holder_of(site, client.workspace, secret) if (secret := client.cookie("session")) else None
