"""Long lists, a page at a time."""

from collections.abc import Sequence
from typing import Annotated, Any, NamedTuple

from fastapi import Query

LENGTH = 50

PageNumber = Annotated[int, Query(alias="page", ge=1, le=10**7)]


class Listing(NamedTuple):
    """The rows of one page, counted from 1, and how many there are on all."""

    rows: Sequence[Any]
    total: int
    number: int

    @property
    def pages(self) -> int:
        """How many pages there are."""
        return max(-(-self.total // LENGTH), 1)


def window(number: int) -> dict[str, int]:
    """The `offset` and `limit` of a page."""
    return {"offset": (number - 1) * LENGTH, "limit": LENGTH}


def listing(whole: Sequence[Any], number: int) -> Listing:
    """A page of a whole list."""
    return Listing(whole[(number - 1) * LENGTH :][:LENGTH], len(whole), number)
