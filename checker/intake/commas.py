"""Decimal commas in YAML and JSON, where a point is decimal unless the file itself casts doubt on it."""

from checker.intake.drafts import Draft, Fault
from checker.intake.typed_values import typed_values
from rules.records.numbers import decimal_mark, refuse_us_thousands, settle_number
from rules.records.spelling import Unreadable


def settle_commas(file: str, drafts: list[Draft]) -> None:
    """In a file that has decimal commas, reads `1,234` by them if it has no points, and refuses `1.234`."""
    numbers = list(typed_values(drafts, lambda entry: not entry.is_worded))
    mark = decimal_mark(part[name] for _, _, part, name in numbers)
    if mark not in (",", "both"):
        return
    for draft, path, part, name in numbers:
        try:
            refuse_us_thousands(part[name])
            part[name] = settle_number(part[name], mark if "," in part[name] else "both")
        except Unreadable as error:
            del part[name]
            draft.faults.append(Fault(file, draft.values[path][0], "", path, str(error)))
