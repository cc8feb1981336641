"""A finding, and the id that it keeps for life."""

from dataclasses import dataclass, field
from datetime import date
from typing import Any

from checker.findings.acceptances import IN_FORCE, REQUESTED, Acceptance
from checker.steps import Step
from rules.engine.verdict import Verdict
from rules.judging.identifiers import finding_id
from rules.judging.moves import NO_LONGER_CHECKED

__all__ = ["STATES", "Finding", "finding_id"]

STATES = ("overdue", "open", "accepted", "closed")
"""Most pressing first."""


@dataclass
class Finding:
    """A verdict that is, or once was, `fail`, `review` or `incomplete`."""

    id: str
    verdict: Verdict
    """The latest that was given."""
    opened: Step
    """The run that opened it, or last reopened it."""
    history: list[Step]
    closed: Step | None = None
    plant_unit: str = ""
    owner: str = ""
    action: str = ""
    due: date | None = None
    acceptances: list[Acceptance] = field(default_factory=list)
    """All that were asked for, oldest first."""
    state: str = "open"
    """One of `STATES`. It is `overdue` after its due date, unless it is accepted."""
    stale: bool = False
    """Whether the record or a neighbour has changed since it was last judged."""
    fix: int | None = None
    """The approved proposal that will end it, once that is installed."""

    @property
    def is_unchecked(self) -> bool:
        """Whether it ended because its verdict is no longer given. It has then not passed."""
        return self.closed is not None and self.closed.action == NO_LONGER_CHECKED

    @property
    def shown_state(self) -> str:
        """The state as people read it."""
        return NO_LONGER_CHECKED if self.is_unchecked else self.state

    @property
    def acceptance(self) -> Acceptance | None:
        """The one that is in force."""
        return next((each for each in self.acceptances if each.state == IN_FORCE), None)

    @property
    def request(self) -> Acceptance | None:
        """The one that waits for a second person."""
        return next((each for each in self.acceptances if each.state == REQUESTED), None)

    @property
    def note(self) -> str:
        """How it stands, in a sentence or two; empty if it is merely open."""
        if self.closed:
            return self.closed.reason
        notes = [f"Accepted until {self.acceptance.expires}."] if self.acceptance else []
        if self.request:
            notes.append("An acceptance waits for approval.")
        elif not notes and self.acceptances and (end := self.acceptances[-1].end) and end.entry >= self.opened.entry:
            notes.append(f"Acceptance {end.action} on {end.at[:10]}. {end.reason}")
        if self.fix:
            notes.append(f"Fix approved in proposal {self.fix}, and not yet installed.")
        return " ".join(notes)

    def as_json(self) -> dict[str, Any]:
        """The form that `findings --json` prints."""
        plain = {
            name: getattr(self, name) for name in ("id", "state", "note", "plant_unit", "owner", "action", "stale")
        }
        return plain | {
            "no_longer_checked": self.is_unchecked,
            "fix_approved": self.fix,
            "due": self.due and self.due.isoformat(),
            "verdict": self.verdict.as_json(),
            "opened": self.opened.at,
            "closed": self.closed and self.closed.at,
            "acceptances": [each.as_json() for each in self.acceptances],
            "history": list(map(vars, self.history)),
        }
