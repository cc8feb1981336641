"""What proposals, findings and sign-offs share: each step names who took it, when and why."""

import unicodedata
from dataclasses import dataclass
from datetime import UTC, date
from typing import Any, NamedTuple, Self

from checker.ledger.entry import Entry
from checker.site import Site
from rules.errors import BadInput

LONGEST_TEXT = 5000


class Refused(BadInput):
    """The step is well formed, but not allowed: not now, or not to this person."""


class NotFound(BadInput):
    """There is no such proposal, finding or revalidation."""


@dataclass(frozen=True)
class Step:
    """Something that happened, and the ledger entry that holds or caused it."""

    action: str
    by: str
    at: str
    reason: str
    entry: int

    @classmethod
    def of(cls, entry: Entry[Any], action: str, reason: str) -> Self:
        """The step with an entry's author and time."""
        return cls(action, entry.by, entry.at, reason, entry.number)

    def __str__(self) -> str:
        return f"{self.action} by {self.by} on {self.at[:10]}"


class Moment(NamedTuple):
    """A point in a site's history: its day in UTC, and the last entry to consider, which is None for the present."""

    day: date
    until: int | None = None


def moment_of(site: Site, as_of: date | Moment | None = None) -> Moment:
    """The present, or the end of a day. A day to come shows what will be overdue or expired by then."""
    if as_of is None:
        return Moment(site.now().astimezone(UTC).date())
    return as_of if isinstance(as_of, Moment) else Moment(as_of, site.entry_at(as_of))


def required_text(text: str, what: str) -> str:
    """The text without the space around it. `what` names it in a refusal."""
    tidied = text.strip()
    if not tidied:
        raise BadInput(f"Give {what}: it cannot be empty.")
    if len(tidied) > LONGEST_TEXT:
        raise BadInput(f"Keep {what} to {LONGEST_TEXT:,} characters, and refer to a document for the rest.")
    if any(unicodedata.category(each) == "Cs" for each in tidied):
        raise BadInput(f"Give {what} in UTF-8: it holds bytes that are no text.")
    return tidied


def required_day(site: Site, day: date, what: str) -> str:
    """A day that has not passed, as the ledger writes it."""
    if day < moment_of(site).day:
        raise BadInput(f"{what.capitalize()}, {day}, has already passed. Give today or a later day.")
    return day.isoformat()


def person_in(name: str) -> str:
    """What all the spellings of one person's name share."""
    return "".join(unicodedata.normalize("NFKC", name).casefold().split())


def is_same_person(name: str, other: str) -> bool:
    """Case, spaces and the form of a letter make no second person."""
    return person_in(name) == person_in(other)


def require_second_person(site: Site, author: str, what: str, verb: str) -> None:
    """Refuses if the person who acts is the author of `what`."""
    if is_same_person(site.actor, author):
        raise Refused(
            f"{author} is the author of {what}, and so cannot {verb} it. Somebody else must. Nothing was stored."
        )
