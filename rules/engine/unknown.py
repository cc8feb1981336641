"""A value that is not known, and why. It absorbs every operation, so it reaches the verdict."""

from collections.abc import Iterable
from typing import Any

MOST_KEYS = 60
"""A header may wait on thousands of valves; a verdict names only this many of the keys."""


class Unknown:
    """`missing` holds (tag, path) pairs to enter; `causes` says why a method gave no answer.

    It is `stated` if all that it lacks are values which a record states to be unknown, as by `TBD`. Such a value
    exists and could be anything, so no default or fallback may take its place.
    """

    __slots__ = ("causes", "missing", "stated")

    def __init__(
        self, missing: tuple[tuple[str, str], ...] = (), causes: tuple[str, ...] = (), stated: bool = False
    ) -> None:
        self.missing = missing
        self.causes = causes
        self.stated = stated

    def _absorb(self, other: object = None) -> "Unknown":
        if not isinstance(other, Unknown) or other is self:
            return self
        return Unknown(
            tuple(dict.fromkeys(self.missing + other.missing))[:MOST_KEYS],
            tuple(dict.fromkeys(self.causes + other.causes))[:MOST_KEYS],
            self.stated and other.stated,
        )

    __add__ = __radd__ = __sub__ = __rsub__ = __mul__ = __rmul__ = _absorb
    __truediv__ = __rtruediv__ = __pow__ = __rpow__ = __neg__ = _absorb

    def __bool__(self) -> bool:
        raise TypeError("an unknown value is neither true nor false")

    def __repr__(self) -> str:
        return f"Unknown({self.missing}, {self.causes})"

    def paths(self, tag: str) -> list[str]:
        """The keys to enter, as seen from the record `tag`. Another record's key reads `TAG: path`."""
        return [path if owner == tag or ": " in path else f"{owner}: {path}" for owner, path in self.missing]

    def logged(self, tag: str) -> dict[str, Any]:
        """The form in which the ledger keeps it."""
        stated = {"stated": True} if self.stated else {}
        return {"unknown": {"missing": self.paths(tag), "causes": list(self.causes), **stated}}


def from_logged(value: Any, tag: str) -> Any:
    """A logged value as the engine holds it."""
    if isinstance(value, dict) and "unknown" in value:
        logged = value["unknown"]
        return Unknown(tuple((tag, path) for path in logged["missing"]), tuple(logged["causes"]), "stated" in logged)
    return value


def is_absent(value: Any) -> bool:
    """Whether a fallback may take the value's place."""
    return value.__class__ is Unknown and not value.stated


def unknown_among(values: Iterable[Any]) -> Unknown | None:
    """All that is unknown among the values, as one; None if all are known."""
    found = None
    for value in values:
        if value.__class__ is Unknown:
            found = value if found is None else found + value
    return found
