"""The OpenAPI description."""

import importlib.metadata
from functools import cache
from typing import Any

from fastapi.openapi.utils import get_openapi

from checker.service.api import ROUTES
from checker.service.api.conventions import Refusal
from checker.service.web.long_routes import RESPOND_ASYNC

SCHEMAS = "#/components/schemas/"
ABOUT = (
    "Judge relief valves, flare piping and exchangers. Numbers are in SI units. Lists take `offset` and `limit`. "
    "`x-roles` names the roles of which an operation needs one."
)
ERRORS = {
    "401": "There is no valid token.",
    "403": "The token's account lacks the role.",
    "422": "Bad input. Nothing was stored.",
    "default": "404 no such thing, 405 wrong method, 409 refused, 413 too large, 415 wrong type of body, "
    "500 a fault, 503 no database.",
}
PREFER = {
    "name": "Prefer",
    "in": "header",
    "description": f"`{RESPOND_ASYNC}` gets 202 and a `Job` instead, whose `result` is the usual answer.",
    "schema": {"type": "string"},
}


@cache
def describe_api() -> dict[str, Any]:
    """FastAPI's description, with the token, the roles and the error that the gate and the guards add."""
    version = importlib.metadata.version("reliefcheck")
    described = get_openapi(title="reliefcheck", version=version, description=ABOUT, routes=ROUTES)
    refusal = {"application/json": {"schema": {"$ref": f"{SCHEMAS}Refusal"}}}
    for route in ROUTES:
        for method in route.methods or ():
            operation = described["paths"][route.path_format][method.lower()]
            operation["x-roles"] = sorted(route.access)
            if route.is_long:
                operation["parameters"] = [*operation.get("parameters", ()), PREFER]
            operation["responses"] |= {code: {"description": text, "content": refusal} for code, text in ERRORS.items()}
    schemas, own = described["components"]["schemas"], Refusal.model_json_schema(ref_template=SCHEMAS + "{model}")
    schemas |= own.pop("$defs") | {"Refusal": own}
    del schemas["HTTPValidationError"], schemas["ValidationError"]
    described["components"]["securitySchemes"] = {"token": {"type": "http", "scheme": "bearer"}}
    return described | {"security": [{"token": []}]}
