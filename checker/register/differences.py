"""How two states of a record differ, in the words that a user would type."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from checker.register.revisions import Revision
from checker.register.values import NAMED_BY
from rules.judging import Record


class FieldChange(NamedTuple):
    """One value, such as `inlet.1.length`, before and after. None stands for a value that is not given."""

    path: str
    before: str | None
    after: str | None


def field_changes(before: Record | None, after: Record | None) -> list[FieldChange]:
    """The values that differ, in the record's own order."""
    return _changes(_fields(before), _fields(after))


def shown_changes(before: Record | None, after: Record) -> list[FieldChange]:
    """As `field_changes`, but a scenario or test is compared with itself wherever it stands. Dropped ones come last."""
    old, new = _typed(before), _typed(after)
    lists = {key: _in_order_of(new[key], old[key], by) for key, by in NAMED_BY.items() if old.get(key) and new.get(key)}
    # Where only the order differs, that is the change.
    return _changes(dict(_leaves(old | lists, "")), dict(_leaves(new, ""))) or field_changes(before, after)


def _in_order_of(new: list[Any], old: list[Any], by: str) -> list[Any]:
    """The old items, each in the place of its namesake. A new name takes one that is left, as a renaming would."""
    left, placed = list(old), []
    for item in new:
        namesake = next((each for each in left if each.get(by) == item.get(by)), None)
        placed.append(None if namesake is None else left.pop(left.index(namesake)))
    return [*[left.pop(0) if each is None and left else each for each in placed], *left]


def _changes(old: dict[str, str], new: dict[str, str]) -> list[FieldChange]:
    return [FieldChange(path, old.get(path), new.get(path)) for path in new | old if old.get(path) != new.get(path)]


def typed_values(revision: Revision) -> dict[str, list[str]]:
    """For each path of a revision, where its value came from and how it was typed."""
    logged: dict[str, list[str]] = revision.source.get("values", {})
    fields = () if logged else _fields(revision.record).items()
    return logged or {path: [f"revision {revision.number}", text] for path, text in fields if path != "kind"}


def _fields(record: Record | None) -> dict[str, str]:
    return dict(_leaves(_typed(record), ""))


def _typed(record: Record | None) -> dict[str, Any]:
    from rules.records import as_typed

    return {"kind": record["kind"]} | as_typed(record) if record else {}


def _leaves(part: Any, path: str) -> Iterator[tuple[str, str]]:
    if part is None or not (part or path):
        return
    if not isinstance(part, dict | list):
        yield path, str(part)
    elif not part:
        yield path, "none"
    else:
        for step, inner in part.items() if isinstance(part, dict) else enumerate(part, 1):
            yield from _leaves(inner, f"{path}.{step}" if path else str(step))
