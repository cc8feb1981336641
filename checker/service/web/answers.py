"""The answers that routes give: a page, a redirection, a file or an error."""

import re
from collections.abc import Callable
from typing import Any
from urllib.parse import quote, unquote

from starlette.responses import HTMLResponse, JSONResponse, RedirectResponse, Response

from checker.ledger.errors import LedgerError
from checker.service.errors import describe_error
from checker.service.web.client import Client
from checker.service.web.templating import templates
from reports.files import harmless_name
from rules.errors import BadInput

PLAIN_BYTES = "application/octet-stream"
MEDIA_TYPES = {
    "pdf": "application/pdf",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "json": "application/json",
    "yaml": "application/yaml",
}


def page(client: Client, template: str, /, **context: Any) -> Response:
    """A template, filled in. Its status is that of the client's error, if it has one."""
    done = unquote(client.cookie("done"))
    content = templates().get_template(f"{template}.html").render(client=client, done=done, **context)
    response = HTMLResponse(content, client.error["status"] if client.error else 200)
    if done:
        set_cookie(client, response, "done", "", seconds=0)
    # Another site's form arrives without cookies, and must not get to replace the session's.
    if client.request.method == "GET" and not client.cookie("session"):
        set_cookie(client, response, "session", client.secret)
    return response


class Redirection(RedirectResponse):
    """The page that it leads to says what was `done`."""

    done = ""


def redirect(client: Client, address: str, done: str = "") -> Response:
    """Leads to a page of this service, and never elsewhere. That page says what was `done`."""
    is_local = re.fullmatch(r"/(?![/\\])[!-\[\]-~]*", address)
    response = Redirection(address if is_local else "/", 303)
    response.done = done
    if done:
        set_cookie(client, response, "done", quote(done, safe=""), seconds=60)
    return response


def attempt(client: Client, act: Callable[[], Response], again: Callable[[], Response]) -> Response:
    """Acts on a form. If that is refused, shows its page again with the reason and with what was typed."""
    try:
        return act()
    except LedgerError:
        raise
    except BadInput as error:
        client.error = describe_error(error)
        return again()


def set_cookie(client: Client, response: Response, name: str, value: str, seconds: int | None = None) -> None:
    """A cookie that scripts cannot read and other sites' forms do not send."""
    response.set_cookie(
        client.cookie_name(name), value, seconds, secure=client.is_secure, httponly=True, samesite="lax"
    )


def download(name: str, content: bytes, media_type: str = "") -> Response:
    """A file to save, never to show. Its name may come from a tag, so only harmless characters are kept."""
    safe = harmless_name(name)
    plain = re.sub(r"[^A-Za-z0-9._-]", "_", safe)
    disposition = f"attachment; filename=\"{plain}\"; filename*=UTF-8''{quote(safe)}"
    media_type = media_type or MEDIA_TYPES.get(name.rpartition(".")[2], PLAIN_BYTES)
    return Response(content, media_type=media_type, headers={"Content-Disposition": disposition})


def refusal(client: Client, error: Exception) -> Response:
    """An error as JSON for a program, and as a page for a person."""
    described = client.error = describe_error(error)
    if client.is_api or client.path == "/healthz":
        response: Response = JSONResponse({"error": described}, described["status"])
    else:
        response = page(client, "error")
    response.headers.update(getattr(error, "headers", None) or {})
    return response
