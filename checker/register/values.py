"""Single values of stored records: finding those that differ, and carrying them from one state to another.

A path goes through scenarios by name and tests by date, so their order is free. It goes through pipes by position, and
therefore only where both states have as many.
"""

import copy
from collections import Counter
from collections.abc import Iterator
from typing import Any, NamedTuple

from rules.engine.entered import UNKNOWN
from rules.judging import Record
from rules.judging.moves import alike

Path = tuple[str, ...]

TESTS = "tests"
NAMED_BY = {"scenarios": "name", TESTS: "date"}
_ONE_VALUE = {"fittings", "composition"}
"""Keys that hold a mapping which means something only as a whole."""
_OF_A_PRESSURE = {"gauge", "absolute", "share"}


class Difference(NamedTuple):
    """A value before and after. None stands for one that is not given."""

    path: Path
    before: Any
    after: Any

    @property
    def fills_blank(self) -> bool:
        """Whether it only adds to what was known. A further scenario is no blank, but a further test is."""
        if self.path[-1] == UNKNOWN:
            return set(self.after or ()) <= set(self.before or ())
        return self.before in (None, {}) and not (len(self.path) == 2 and self.path[0] == "scenarios")


def differences(before: Any, after: Any, path: Path = ()) -> Iterator[Difference]:
    """The smallest parts in which two records differ. Where one is None, that is the whole."""
    if alike(before, after):
        return
    if not _are_comparable(before, after, path):
        yield Difference(path, before, after)
        return
    old, new = _parts(before, path), _parts(after, path)
    for step in new | old:
        yield from differences(old.get(step), new.get(step), (*path, step))


def value_in(record: Any, path: Path) -> Any:
    """What a record holds at a path; None if nothing."""
    for depth, step in enumerate(path):
        record = _parts(record, path[:depth]).get(step)
    return record


def carried(source: Any, target: Any, path: Path, at: Path = ()) -> Any:
    """The target with what the source holds at a path, or with the whole part where the two are built differently."""
    if at == path or not _are_comparable(source, target, at):
        return copy.deepcopy(source)
    step, parts = path[len(at)], _parts(target, at)
    parts = parts | {step: carried(_parts(source, at).get(step), parts.get(step), path, (*at, step))}
    parts = {name: part for name, part in parts.items() if part is not None}
    if isinstance(target, dict):
        return parts
    return [parts[name] for name in (sorted(parts) if at[-1] == TESTS else parts)]


def typed_path(record: Record | None, path: Path) -> str:
    """The path as a verdict names it, such as `scenarios.2.fluid`."""
    steps = []
    for depth, step in enumerate(path):
        holder = value_in(record, path[:depth])
        steps.append(str(list(_parts(holder, path[:depth])).index(step) + 1) if isinstance(holder, list) else step)
    return ".".join(steps)


def _are_comparable(first: Any, second: Any, path: Path) -> bool:
    if type(first) is not type(second) or not (_parts(first, path) and _parts(second, path)):
        return False
    if not path:
        return bool(first.get("kind") == second.get("kind"))
    return isinstance(first, dict) or path[-1] in NAMED_BY or len(first) == len(second)


def _parts(value: Any, path: Path) -> dict[str, Any]:
    """What lies directly within a value, by step; nothing if it is a single value."""
    name = path[-1] if path else ""
    if isinstance(value, dict):
        return {} if name in _ONE_VALUE or value.keys() <= _OF_A_PRESSURE else value
    if not (isinstance(value, list) and all(isinstance(item, dict) for item in value)):
        return {}
    if name not in NAMED_BY:
        return {str(place): item for place, item in enumerate(value, 1)}
    parts, seen = {}, Counter[str]()
    for item in value:
        seen[label := str(item.get(NAMED_BY[name], ""))] += 1
        parts[label if seen[label] == 1 else f"{label} ({seen[label]})"] = item
    return parts
