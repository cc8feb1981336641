"""What the checks across a record's keys share: the site's atmosphere, and the faults and notices so far."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeAlias

from rules.engine.entered import STANDARD_ATMOSPHERE, level
from rules.records.quantities import write_level
from rules.records.spelling import quoted

Part: TypeAlias = dict[str, Any]
"""A record in its stored form, or a part of one."""

ROUNDING = 1e-9
"""Values that agree to this share are equal, whatever their units."""


class Remark(NamedTuple):
    """A fault or a notice about the value at a path, such as `inlet.1.length`."""

    path: str
    message: str


@dataclass(slots=True)
class Scrutiny:
    """One record being read. In a `spreadsheet` the trade's conventions hold, each with a notice."""

    atmosphere: float = STANDARD_ATMOSPHERE
    spreadsheet: bool = False
    faults: list[Remark] = field(default_factory=list)
    notices: list[Remark] = field(default_factory=list)
    unused: list[str] = field(default_factory=list)
    """The paths of the values that were typed, and are not stored under their key."""
    unknown: list[str] = field(default_factory=list)
    """The paths of the values that are stated to be unknown, or are needed and cannot be used."""

    def refuse(self, path: str, message: str) -> None:
        """Notes a fault."""
        self.faults.append(Remark(path, message))

    def notice(self, path: str, message: str) -> None:
        """Notes what the user should know. The wording names no value, so that like notices can be counted."""
        self.notices.append(Remark(path, message))

    def set_aside(self, part: Part, at: str, name: str, notice: str, *, is_needed: bool = False) -> None:
        """Takes out a spreadsheet's value that cannot be used. No default takes the place of one that `is_needed`."""
        del part[name]
        self.unused.append(at + name)
        self.notice(at + name, notice)
        if is_needed:
            self.unknown.append(at + name)

    def absolute(self, part: Mapping[str, Any], name: str) -> float | None:
        """A pressure level in Pa(a), if it is given."""
        return level(part[name], "Pa(a)", self.atmosphere) if name in part else None

    def above_vacuum(self, part: Part, at: str, *names: str) -> None:
        """Refuses a level at or below a full vacuum, and takes it out so that nothing is computed from it."""
        for name in names:
            if name in part and level(part[name], "Pa(a)", self.atmosphere) <= 0:
                self.refuse(at + name, f"{write_level(part.pop(name))} is impossible: it must be above a full vacuum")

    def above_atmosphere(self, part: Part, at: str, *names: str) -> None:
        """Refuses a level at or below the atmosphere, and takes it out."""
        for name in names:
            if name in part and level(part[name], "Pa(g)", self.atmosphere) <= ROUNDING * self.atmosphere:
                self.refuse(at + name, f"{write_level(part.pop(name))} is impossible: it must be above the atmosphere")

    def in_order(self, part: Part, at: str, lower: str, higher: str) -> None:
        """Refuses the level `higher` where it lies below the level `lower`."""
        low, high = self.absolute(part, lower), self.absolute(part, higher)
        if low is not None and high is not None and high < low * (1 - ROUNDING):
            self.refuse(at + higher, f"{write_level(part[higher])} is below the {lower}, {write_level(part[lower])}")

    def either(self, part: Part, at: str, first: str, second: str) -> None:
        """Refuses two keys of which only one can hold."""
        if first in part and second in part:
            self.refuse(at + second, f"give either {first} or {second}, not both")

    def distinct(self, names: Iterable[tuple[str, str]], what: str) -> None:
        """Refuses each (path, name) whose name came before, in any letter case."""
        seen = set()
        for path, name in names:
            if name.casefold() in seen:
                self.refuse(path, f"there is already a {what} {quoted(name)} in this record")
            seen.add(name.casefold())


def items(part: Part, name: str) -> Iterator[tuple[str, Part]]:
    """The items of a list in the record, each after the start of its paths, such as `inlet.1.`."""
    for position, item in enumerate(part.get(name, ()), 1):
        yield f"{name}.{position}.", item
