"""Decimal commas in YAML and JSON, where a point is decimal unless the file itself casts doubt on it."""

import re
from collections.abc import Iterator

from checker.intake.drafts import Draft, Fault
from rules.engine.entered import value_at
from rules.records.keys import keys_of
from rules.records.numbers import decimal_mark, settle_number
from rules.records.spelling import Unreadable

NOT_NUMBERS = ("text", "choice", "list", "fittings", "branches", "valve size", "pipe size")


def settle_commas(file: str, drafts: list[Draft]) -> None:
    """In a file that has decimal commas, reads `1,234` by them if it has no points, and refuses `1.234`."""
    numbers = list(_numbers(drafts))
    mark = decimal_mark(text for _, _, text in numbers)
    if mark not in (",", "both"):
        return
    for draft, path, text in numbers:
        above, _, key = path.rpartition(".")
        part = value_at(draft.typed, above) if above else draft.typed
        try:
            part[key] = settle_number(text, mark if "," in text else "both")
        except Unreadable as error:
            del part[key]
            draft.faults.append(Fault(file, draft.values[path][0], "", path, str(error)))


def _numbers(drafts: list[Draft]) -> Iterator[tuple[Draft, str, str]]:
    kinds = {draft.kind for draft in drafts}
    numeric = {(kind, key.path) for kind in kinds for key in keys_of(kind) if key.dimension not in NOT_NUMBERS}
    for draft in drafts:
        for path in draft.values:
            if (draft.kind, re.sub(r"\.[0-9]+\.", ".*.", path)) in numeric:
                text = value_at(draft.typed, path)
                if isinstance(text, str):
                    yield draft, path, text
