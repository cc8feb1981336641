"""The one form of an error, for the API, for pages and for jobs."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from http import HTTPStatus
from typing import Any

from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException

from checker.intake import Fault, IntakeError
from checker.ledger.errors import LedgerDamaged, LedgerError
from checker.service.access.attempts import Throttled, WrongPassword
from checker.service.access.roles import Forbidden
from checker.steps import NotFound, Refused
from reports.wording import counted, printable
from rules.errors import BadInput

STATUSES = {WrongPassword: 401, Forbidden: 403, NotFound: 404, Refused: 409, Throttled: 429, BadInput: 422}
CODES = {409: "refused", 413: "too_large", 422: "bad_input", 500: "internal_error", 503: "unavailable"}
MOST_FAULTS = 500
_PLAINER = {
    "Not Found": "There is nothing at this address.",
    "Method Not Allowed": "This address does not take that method.",
}


def describe_error(error: Exception) -> dict[str, Any]:
    """Its `status`, `code`, `message` and `faults`. What only the server's keeper should read goes to the log."""
    log = logging.getLogger("checker.service")
    if isinstance(error, HTTPException):
        return _error(error.status_code, _PLAINER.get(error.detail, error.detail))
    if isinstance(error, RequestValidationError):
        faults = [Fault("", "", "", ".".join(map(str, each["loc"])), each["msg"]) for each in error.errors()]
        return _error(422, f"{counted(len(faults), 'fault')} in the request.", faults)
    if isinstance(error, IntakeError):
        return _error(422, str(error).partition("\n")[0], error.faults)
    if isinstance(error, LedgerError):
        log.error("%s", error)
        cause = "is damaged or was altered" if isinstance(error, LedgerDamaged) else "cannot be used just now"
        return _error(503, f"The ledger {cause}. Nothing is ever stored in part. The server's log says more.")
    if isinstance(error, BadInput):
        return _error(next(status for kind, status in STATUSES.items() if isinstance(error, kind)), str(error))
    log.error("A request or a job failed.", exc_info=error)
    return _error(500, "Something went wrong in reliefcheck itself. The server's log says what.")


@contextmanager
def looking_up() -> Iterator[None]:
    """Inside, bad input can only be the name of something that does not exist."""
    try:
        yield
    except LedgerError:
        raise
    except BadInput as error:
        raise NotFound(str(error)) from error


def _error(status: int, message: str, faults: list[Fault] | None = None) -> dict[str, Any]:
    code = CODES.get(status) or HTTPStatus(status).name.lower()
    listed = [Fault(*map(printable, fault))._asdict() for fault in (faults or [])[:MOST_FAULTS]]
    return {"status": status, "code": code, "message": printable(message), "faults": listed}
