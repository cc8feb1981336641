"""Routes that cannot be declared without saying who may use them."""

import hmac
from collections.abc import Callable, Coroutine
from contextlib import nullcontext
from typing import Any, TypeVar

from fastapi.routing import APIRoute
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import Response
from starlette.types import Message

from checker.service.access.roles import OPEN, Access, Forbidden
from checker.service.web.answers import redirect
from checker.service.web.client import Client
from checker.service.web.long_routes import Long, as_long
from checker.service.web.parameters import Parameters
from checker.service.web.templating import address, here
from rules.records.decoding import LARGEST_FILE, MEGABYTE

LARGEST_FORM = MEGABYTE
LARGEST_UPLOAD = LARGEST_FILE + MEGABYTE // 2
"""The largest file that the intake takes, with room for the form around it."""
MOST_FILES, MOST_FIELDS = 50, 20_000
STALE_FORM = "This form is out of date, or came from another site. Go back, load the page again and send it once more."

Endpoint = TypeVar("Endpoint", bound=Callable[..., Any])


class Route(APIRoute):
    """Checks the person's role before any of the body is read, and the body's size while it is."""

    def __init__(
        self,
        path: str,
        endpoint: Callable[..., Any],
        access: Access,
        *,
        uploads: bool = False,
        brief: bool = False,
        long: Long | None = None,
        **options: Any,
    ) -> None:
        """With `uploads` its body may be as large as a file that the intake takes. One that is `brief` takes turns.

        One that is `long` may become a job.
        """
        self.access, self.is_brief, self.largest = access, brief, LARGEST_UPLOAD if uploads else LARGEST_FORM
        self.is_long = bool(long)
        super().__init__(path, as_long(endpoint, long, self) if long else endpoint, **options)

    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        """The usual handler, behind the checks."""
        handle, parameters = super().get_route_handler(), Parameters.of(self.dependant)

        async def guarded(request: Request) -> Response:
            client: Client = request.scope["reliefcheck.client"]
            if self.access != OPEN:
                if not client.account:
                    return _to_sign_in(client)
                client.account.require(self.access)
                client.access = self.access
            if client.is_api:
                parameters.require_in_head(request)
            if request.method in ("GET", "HEAD"):
                async with client.service.turns if self.is_brief else nullcontext():
                    return await handle(request)
            request = _limited(request, self.largest)
            async with request.form(max_files=MOST_FILES, max_fields=MOST_FIELDS) as client.form:
                if client.is_api:
                    parameters.require_in_form(client.form)
                else:
                    _require_own_form(client)
                return await handle(request)

        return guarded


class Routes(list[Route]):
    """The routes of one subject. `options` go to FastAPI with each."""

    def __init__(self, prefix: str = "", **options: Any) -> None:
        self.prefix, self.options = prefix, {"include_in_schema": False} | options

    def get(self, path: str, access: Access, **options: Any) -> Callable[[Endpoint], Endpoint]:
        """Declares a route that changes nothing."""
        return self.on(["GET"], path, access, **options)

    def post(self, path: str, access: Access, **options: Any) -> Callable[[Endpoint], Endpoint]:
        """Declares a route that acts."""
        return self.on(["POST"], path, access, **options)

    def on(self, methods: list[str], path: str, access: Access, **options: Any) -> Callable[[Endpoint], Endpoint]:
        """Declares a route."""

        def declare(endpoint: Endpoint) -> Endpoint:
            settings: dict[str, Any] = self.options | options | {"methods": methods, "operation_id": endpoint.__name__}
            self.append(Route(self.prefix + path, endpoint, access, **settings))
            return endpoint

        return declare


def _to_sign_in(client: Client) -> Response:
    """A person whose session has ended must not take their form for saved."""
    wanted, is_lost = here(client), client.request.method == "POST" and client.path != "/sign-out"
    return redirect(client, address("/sign-in", next=None if wanted == "/" else wanted, unsaved=1 if is_lost else None))


def _limited(request: Request, largest: int) -> Request:
    too_large = HTTPException(413, f"That is too much to send at once: the limit is {largest // MEGABYTE} MB.")
    if int(request.headers.get("content-length", 0)) > largest:
        raise too_large
    received = 0

    async def receive() -> Message:
        nonlocal received
        message = await request.receive()
        received += len(message.get("body", b""))
        if received > largest:
            raise too_large
        return message

    return Request(request.scope, receive)


def _require_own_form(client: Client) -> None:
    is_foreign = client.request.headers.get("sec-fetch-site", "same-origin") not in ("same-origin", "none")
    if is_foreign or not hmac.compare_digest(client.text("csrf").encode(errors="replace"), client.csrf.encode()):
        raise Forbidden(STALE_FORM)
