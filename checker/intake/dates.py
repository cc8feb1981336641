"""Dates such as 03/04/2021, which only the other dates of their file can settle."""

from checker.intake.drafts import Draft, Fault
from checker.intake.typed_values import typed_values
from rules.records.dates import date_order, parse_date
from rules.records.spelling import Unreadable, is_nothing


def settle_dates(file: str, drafts: list[Draft]) -> None:
    """Writes each date of a file year first, if the file shows which of day and month it puts first."""
    dates = list(typed_values(drafts, lambda entry: entry.dimension == "date"))
    if not (order := date_order(part[name] for _, _, part, name in dates)):
        return
    for draft, path, part, name in dates:
        try:
            part[name] = part[name] if is_nothing(part[name]) else parse_date(part[name], order)
        except Unreadable as error:
            del part[name]
            draft.faults.append(Fault(file, draft.values[path][0], "", path, str(error)))
