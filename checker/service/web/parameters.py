"""What an operation of the API takes. FastAPI passes over all else, and the operation would then do something else.

A check whose file came as `file` would judge the register without it, and report success.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Annotated, Any, NamedTuple, Self, get_args, get_origin

from fastapi.dependencies.models import Dependant
from fastapi.exceptions import RequestValidationError
from fastapi.params import Form
from pydantic import AfterValidator, Field
from starlette.datastructures import FormData, Headers, QueryParams
from starlette.exceptions import HTTPException
from starlette.requests import Request

from rules.kinds import KINDS

JSON, FORMS = ("application/json",), ("multipart/form-data", "application/x-www-form-urlencoded")


def _declared_kind(name: str) -> str:
    if name not in KINDS:
        raise ValueError(f"Input should be one of {', '.join(KINDS)}")
    return name


KindName = Annotated[
    str, AfterValidator(_declared_kind), Field(json_schema_extra=lambda schema: schema.update(enum=list(KINDS)))
]
"""A kind of record, as a parameter."""


class Parameters(NamedTuple):
    """The names in its query and its form, each with whether it may be repeated, and the types of its body."""

    query: dict[str, bool]
    form: dict[str, bool]
    media_types: tuple[str, ...]

    @classmethod
    def of(cls, endpoint: Dependant) -> Self:
        """As the endpoint and its dependencies declare them."""
        parts = list(_with_dependencies(endpoint))
        body = [field for part in parts for field in part.body_params]
        form = _names(field for field in body if isinstance(field.field_info, Form))
        query = _names(field for part in parts for field in part.query_params)
        return cls(query, form, FORMS if form else JSON if body else ())

    def require_in_head(self, request: Request) -> None:
        """Refuses a query or a type of body that it does not take."""
        _require_known("query", request.query_params, self.query)
        media_type = request.headers.get("content-type", "").partition(";")[0].strip().lower()
        if _has_body(request.headers) and media_type not in self.media_types:
            taken = f"a body of the type {self.media_types[0]}" if self.media_types else "no body"
            raise HTTPException(415, f"This operation takes {taken}. /openapi.json describes it.")

    def require_in_form(self, form: FormData) -> None:
        """Refuses a field that it does not take."""
        _require_known("body", form, self.form)


def _with_dependencies(dependant: Dependant) -> Iterator[Dependant]:
    yield dependant
    for inner in dependant.dependencies:
        yield from _with_dependencies(inner)


def _names(fields: Iterable[Any]) -> dict[str, bool]:
    return {field.alias: _is_list(field.field_info.annotation) for field in fields}


def _is_list(annotation: Any) -> bool:
    return any(get_origin(each) is list for each in (annotation, *get_args(annotation)))


def _has_body(headers: Headers) -> bool:
    return headers.get("content-length", "0") != "0" or "transfer-encoding" in headers


def _require_known(place: str, given: QueryParams | FormData, known: dict[str, bool]) -> None:
    unknown = f"Not known here. Known: {', '.join(known) or 'none'}"
    faults = [
        {"loc": (place, name), "msg": "May be given only once" if name in known else unknown}
        for name, count in Counter(name for name, _ in given.multi_items()).items()
        if name not in known or (count > 1 and not known[name])
    ]
    if faults:
        raise RequestValidationError(faults)
