"""What anybody may fetch, besides the pages for signing in."""

from starlette.exceptions import HTTPException
from starlette.responses import JSONResponse, Response

from checker.service.access.roles import OPEN
from checker.service.api.description import describe_api
from checker.service.web.client import CurrentClient
from checker.service.web.routing import Routes
from checker.service.web.templating import static_files

routes = Routes()
MEDIA_TYPES = {"css": "text/css", "js": "text/javascript", "svg": "image/svg+xml"}
"""Python's own table comes from the registry on Windows, where a script is often plain text."""


@routes.on(["GET", "HEAD"], "/healthz", OPEN)
def health(client: CurrentClient) -> Response:
    """200 while the database answers, and otherwise 503."""
    client.service.site.ledger.hash_of(1)
    client.workspace.ping()
    return JSONResponse({"status": "ok"})


@routes.get("/openapi.json", OPEN)
def description() -> Response:
    """The API, described."""
    return JSONResponse(describe_api())


@routes.get("/static/{file}", OPEN)
async def static_file(file: str) -> Response:
    """A style sheet, the script or the icon."""
    if file not in static_files():
        raise HTTPException(404)
    kept = {"Cache-Control": "public, max-age=31536000"}
    return Response(static_files()[file], media_type=MEDIA_TYPES[file.rpartition(".")[2]], headers=kept)
