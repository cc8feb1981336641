"""How verdicts differ between two states of a register."""

import math
from collections.abc import Iterable
from typing import Any, NamedTuple

from rules.engine.verdict import OPEN_STATUSES, STATUSES, Result, Verdict, verdicts_of

NO_LONGER_CHECKED = "no longer checked"
EFFECTS = ("new finding", "worse", NO_LONGER_CHECKED, "better", "closed", "within limits")
"""What a move means, worst first. The first two are harm."""
ALIKE = 1e-9
"""Numbers this close are the same number in another unit."""


def alike(first: Any, second: Any) -> bool:
    """Whether two JSON values are equal but for rounding."""
    if isinstance(first, float) and isinstance(second, float):
        return math.isclose(first, second, rel_tol=ALIKE)
    if isinstance(first, dict) and isinstance(second, dict):
        return first.keys() == second.keys() and all(alike(first[key], second[key]) for key in first)
    if isinstance(first, list) and isinstance(second, list):
        return len(first) == len(second) and all(map(alike, first, second))
    return bool(first == second)


def substance(verdict: Verdict) -> list[Any]:
    """What a verdict says, without its wording."""
    return [verdict.status, verdict.outcome, verdict.value, verdict.limit, sorted(verdict.missing)]


class Move(NamedTuple):
    """A verdict that differs. One side is None if the verdict is new, or is no longer given."""

    before: Verdict | None
    after: Verdict | None

    @property
    def verdict(self) -> Verdict:
        """The later of the two that there is."""
        verdict = self.after or self.before
        assert verdict
        return verdict

    @property
    def effect(self) -> str:
        """One of `EFFECTS`."""
        if self.after is None:
            return NO_LONGER_CHECKED
        before, after = (side if side and side.status in OPEN_STATUSES else None for side in self)
        if before and after:
            return "worse" if _is_worse(before, after) else "better"
        return "new finding" if after else "closed" if before else "within limits"

    @property
    def concerns_finding(self) -> bool:
        """Whether either side is `fail`, `review` or `incomplete`, or the verdict is no longer given."""
        return self.effect != EFFECTS[-1]

    @property
    def is_harm(self) -> bool:
        """Whether it brings a `fail`, `review` or `incomplete`, or makes one worse."""
        return self.effect in EFFECTS[:2]


class _Superseded(Move):
    @property
    def effect(self) -> str:
        return "closed"


def is_superseded(gone: Verdict, keys: Iterable[tuple[str, ...]]) -> bool:
    """Whether a verdict only asked for a record's scenarios, and its rule now judges them under these keys."""
    return gone.missing == ["scenarios"] and any((key[0], key[3]) == (gone.tag, gone.rule) for key in keys)


def move_of(before: Verdict | None, after: Verdict | None, keys_after: Iterable[tuple[str, ...]]) -> Move:
    """The move from one verdict to the other, given the keys of all the later verdicts."""
    return (_Superseded if before and not after and is_superseded(before, keys_after) else Move)(before, after)


def moves_between(before: Iterable[Result], after: Iterable[Result]) -> list[Move]:
    """Every verdict that differs in status, outcome, numbers or missing inputs, worst first."""
    old, new = ({v.key: v for result in results for v in verdicts_of(result)} for results in (before, after))
    moves = [
        move_of(old.get(key), new.get(key), new)
        for key in sorted(key for key in old.keys() | new.keys() if old.get(key) != new.get(key))
        if key not in old or key not in new or not alike(substance(old[key]), substance(new[key]))
    ]
    return sorted(moves, key=lambda move: (EFFECTS.index(move.effect), move.verdict.severity))


def _is_worse(before: Verdict, after: Verdict) -> bool:
    # A finding that can no longer be judged has not become better: taking data away must never look like a cure.
    is_obscured = after.status == "incomplete" or after.margin is None
    if before.status != after.status:
        return is_obscured or STATUSES.index(after.status) < STATUSES.index(before.status)
    if set(after.missing) > set(before.missing):
        return True
    if before.margin is None or after.margin is None:
        return before.margin is not None
    return after.margin < before.margin and not alike(after.margin, before.margin)
