"""A sheet holds the facts of one subject, and computes each when it is first read."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import orjson

from rules.engine.entered import STANDARD_ATMOSPHERE, UNKNOWN, path_of, split_key, unknown_paths
from rules.engine.operations import NOT_FINITE
from rules.engine.unknown import Unknown, unknown_among
from rules.errors import NeedsEntry, OutOfRange

DAY = "day"
"""Among a site's settings, the day of the check, as `2021-04-03`. The rules read no clock."""
DEEPEST = 8
"""How many links one reading follows before it sets the rest aside; a chain of headers may be thousands long."""
NOTHING: Mapping[str, Any] = {}


def question(solver: str, arguments: Sequence[Any]) -> bytes:
    """The key of a solver's answer to these arguments."""
    return orjson.dumps([solver, arguments], default=repr, option=orjson.OPT_SORT_KEYS)


class Desk:
    """What the sheets of one calculation share."""

    __slots__ = ("answers", "atmosphere", "depth", "programs", "sheets", "site", "turns")

    def __init__(
        self,
        site: Mapping[str, Any],
        programs: Mapping[str, Mapping[str, Callable[["Sheet"], Any]]],
        answers: Mapping[bytes, Any] | None = None,
    ) -> None:
        self.site = site
        self.answers = answers
        self.atmosphere: float = site.get("atmosphere") or STANDARD_ATMOSPHERE
        self.programs = programs
        self.depth = 0
        self.sheets: list[Sheet] = []
        self.turns: dict[str, set[str]] = {}
        """By tag, the days at whose end an answer of `has_passed` turns."""

    def answer(self, solver: str, solve: Callable[..., Any], *arguments: Any) -> Any:
        """A slow solver's answer: the one that is already known for these arguments, if there is one."""
        if self.answers and (asked := question(solver, arguments)) in self.answers:
            return self.answers[asked]
        return solve(*arguments)

    def clear(self) -> None:
        """Parts the sheets from each other, so that their memory is free at once, without the garbage collector."""
        for sheet in self.sheets:
            del sheet.links, sheet.main
        self.sheets.clear()


class TooDeep(BaseException):
    """Asks `settle` to compute a far fact first. It is no Exception, so that no handler of faults takes it."""

    def __init__(self, sheet: "Sheet", name: str) -> None:
        self.sheet, self.name = sheet, name


def as_unknown(error: Exception, name: str) -> Unknown:
    """A failed calculation as a value, so that one record cannot spoil a run."""
    if isinstance(error, OutOfRange):
        return Unknown(causes=(str(error),))
    return Unknown(causes=(f"The {name.replace('_', ' ')} could not be calculated ({type(error).__name__}: {error}).",))


class Sheet:
    """`sheet["inlet_loss"]` is the fact's value, or an `Unknown`. `facts` holds those read so far."""

    __slots__ = (
        *("desk", "facts", "label", "links", "main", "origins", "paths", "pipe", "place"),
        *("program", "record", "scenario", "subject", "tag", "unknowns", "where"),
    )

    def __init__(
        self,
        desk: Desk,
        subject: str,
        record: Mapping[str, Any],
        label: str = "",
        scenario: Mapping[str, Any] = NOTHING,
        pipe: Mapping[str, Any] = NOTHING,
        paths: Sequence[str] = ("", ""),
        where: str = "",
        main: "Sheet | None" = None,
    ) -> None:
        self.desk = desk
        desk.sheets.append(self)
        self.subject = subject
        self.program = desk.programs[subject]
        self.record = record
        self.tag: str = record["tag"]
        self.label = label
        self.scenario = scenario
        self.pipe = pipe
        self.paths = paths
        self.where = where
        self.main = self if main is None else main
        self.facts: dict[str, Any] = {}
        self.links: dict[str, list[Sheet]] = {}
        self.origins: dict[str, str] = {}
        self.unknowns: list[str] = []
        self.place = -1

    __iter__ = None

    def __getitem__(self, name: str) -> Any:
        return self.facts[name] if name in self.facts else self.program[name](self)

    def amiss(self, name: str, found: Unknown | Exception | float) -> Unknown:
        """Keeps a fact as unknown, because it is, because its calculation raised an error, or as it is not finite."""
        if not isinstance(found, Unknown):
            error = OverflowError(NOT_FINITE) if isinstance(found, float) else found
            wanted = unknown_among(map(self.absent, error.keys)) if isinstance(error, NeedsEntry) else None
            found = as_unknown(error, name) if wanted is None else wanted
        self.unknowns.append(name)
        self.facts[name] = found
        return found

    def absent(self, key: str) -> Unknown:
        """The key as missing, cut at its first absent step: `fluid`, not `fluid.k`, where there is no fluid."""
        place, steps = split_key(key)
        holder = self.desk.site if place == "site" else getattr(self, place)
        for depth, step in enumerate(steps, 1):
            holder = holder.get(step)
            if holder is None:
                steps = steps[:depth]
                break
        return Unknown(missing=((self.tag, path_of(place, steps, self.paths)),))

    def given(self, place: str, steps: Sequence[str]) -> bool | Unknown:
        """Whether the record holds a key, as `split_key` parts it; unknown if its value is stated to be."""
        holder = getattr(self, place)
        for step in steps:
            if (inner := holder.get(step)) is None:
                return self.stated(place, steps) if step in holder.get(UNKNOWN, ()) else False
            holder = inner
        return True

    def has_passed(self, day: Any) -> bool | Unknown:
        """Whether the site's `day` is after this one."""
        if isinstance(day, Unknown):
            return day
        if DAY not in self.desk.site:
            return Unknown(causes=("The day of the check is not given.",))
        self.desk.turns.setdefault(self.tag, set()).add(day)
        return bool(self.desk.site[DAY] > day)

    def stated(self, place: str, steps: Sequence[str]) -> Unknown:
        """What stands for a value that the record states to be unknown."""
        return Unknown(missing=((self.tag, path_of(place, steps, self.paths)),), stated=True)

    def whole(self, part: Any, place: str, steps: Sequence[str]) -> Any:
        """A part or a list that a solver takes whole, unless something in it is stated to be unknown."""
        if paths := list(unknown_paths(part)):
            return unknown_among(self.stated(place, (*steps, path)) for path in paths)
        return part

    def read(self, other: "Sheet", name: str) -> Any:
        """A fact on a linked sheet."""
        if name in other.facts:
            return other.facts[name]
        desk = self.desk
        if desk.depth >= DEEPEST:
            raise TooDeep(other, name)
        desk.depth += 1
        value = other.program[name](other)
        desk.depth -= 1
        return value

    def each(self, link: str, name: str) -> Any:
        """A fact on every sheet behind a link; unknown if it is on any of them."""
        values, are_known = [], True
        for other in self.links.get(link, ()):
            values.append(value := other.facts[name] if name in other.facts else self.read(other, name))
            if type(value) is Unknown:
                are_known = False
        return values if are_known else unknown_among(values)


def settle(work: Callable[[Sheet], Any], sheet: Sheet) -> Any:
    """Does the work on the sheet, however long the chains of links behind it."""
    waiting: list[TooDeep] = []
    while True:
        sheet.desk.depth = 0
        try:
            if not waiting:
                return work(sheet)
            waiting[-1].sheet[waiting[-1].name]
            waiting.pop()
        except TooDeep as far:
            if any(far.sheet is near.sheet and far.name == near.name for near in waiting):
                raise RecursionError(f"{far.name} is defined by itself") from None
            waiting.append(far.with_traceback(None))
