"""How two states of a record differ, in the words that a user would type."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from checker.register.revisions import Revision
from rules.judging import Record


class FieldChange(NamedTuple):
    """One value, such as `inlet.1.length`, before and after. None stands for a value that is not given."""

    path: str
    before: str | None
    after: str | None


def field_changes(before: Record | None, after: Record | None) -> list[FieldChange]:
    """The values that differ, in the record's own order."""
    old, new = _fields(before), _fields(after)
    return [FieldChange(path, old.get(path), new.get(path)) for path in new | old if old.get(path) != new.get(path)]


def typed_values(revision: Revision) -> dict[str, list[str]]:
    """For each path of a revision, where its value came from and how it was typed."""
    logged: dict[str, list[str]] = revision.source.get("values", {})
    fields = () if logged else _fields(revision.record).items()
    return logged or {path: [f"revision {revision.number}", text] for path, text in fields if path != "kind"}


def _fields(record: Record | None) -> dict[str, str]:
    from rules.records import as_typed

    return dict(_leaves({"kind": record["kind"]} | as_typed(record), "")) if record else {}


def _leaves(part: Any, path: str) -> Iterator[tuple[str, str]]:
    if not isinstance(part, dict | list):
        yield path, str(part)
    elif not part:
        yield path, "none"
    else:
        for step, inner in part.items() if isinstance(part, dict) else enumerate(part, 1):
            yield from _leaves(inner, f"{path}.{step}" if path else str(step))
