"""What all the API's routes share: the prefix, paging, the error, and the parameters that recur."""

from collections.abc import Callable, Sequence
from typing import Annotated, Any, Generic, Literal, NamedTuple, TypeVar

from fastapi import Depends, File, Form, Query, UploadFile
from pydantic import BaseModel, ConfigDict, Field

from checker.service.web.client import API
from checker.service.web.routing import Routes

MOST_IN_A_PAGE = 500

Item = TypeVar("Item")
Units = Literal["si", "us"]
Uploads = Annotated[list[UploadFile], File(default_factory=list, description="YAML, JSON or spreadsheet files.")]
MappingUpload = Annotated[UploadFile | None, File(description="How to read a spreadsheet's columns.")]
ProfileUpload = Annotated[UploadFile | None, File(description="A company's profile, as TOML.")]
ProfileName = Annotated[str | None, Form(description="`standard` or `norsok`. By default that of the latest run.")]
TagFields = Annotated[list[str], Form(default_factory=list)]
Tags = Annotated[list[str] | None, Query(description="Only these records. May be repeated.")]
A_FILE: dict[int | str, Any] = {200: {"description": "The file.", "content": {"application/octet-stream": {}}}}


class Answer(BaseModel):
    """Later versions may add keys."""

    model_config = ConfigDict(extra="allow", use_attribute_docstrings=True)


class Order(BaseModel):
    """A key that is misspelled must not be passed over."""

    model_config = ConfigDict(extra="forbid", use_attribute_docstrings=True)


class Reason(Order):
    """Why a step is taken. It goes into the ledger."""

    reason: str


class Decision(Reason):
    """An approval."""

    seen: int | None = None
    """What the approver read: a proposal's `judgement`, or the `entry` of a request. Refused if there is a later."""


class Fault(Answer):
    """One thing to change in a file or a request. Parts that do not apply are empty."""

    file: str
    place: str
    tag: str
    path: str
    message: str


class Error(Answer):
    """Why a request or a job failed."""

    status: int
    code: str
    message: str
    faults: list[Fault]


class Refusal(Answer):
    """The body of every answer whose status is 400 or more."""

    error: Error


class Page(BaseModel, Generic[Item]):
    """Part of a list."""

    items: list[Item]
    total: int = Field(description="How many items there are on all pages.")
    offset: int
    limit: int


class Window(NamedTuple):
    """The part of a list that was asked for."""

    offset: int
    limit: int

    def holding(self, items: Sequence[Any], total: int) -> dict[str, Any]:
        """The page of items that have been cut out already."""
        return {"items": items, "total": total, **self._asdict()}

    def of(self, whole: Sequence[Item], describe: Callable[[Item], Any] = lambda item: item) -> dict[str, Any]:
        """The page of a whole list."""
        return self.holding(list(map(describe, whole[self.offset :][: self.limit])), len(whole))


async def _window(
    offset: Annotated[int, Query(ge=0, le=10**9)] = 0, limit: Annotated[int, Query(ge=1, le=MOST_IN_A_PAGE)] = 50
) -> Window:
    return Window(offset, limit)


Paging = Annotated[Window, Depends(_window)]


def api_routes(subject: str) -> Routes:
    """The routes under one heading of the description."""
    return Routes(API, tags=[subject], include_in_schema=True)
