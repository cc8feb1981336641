"""A sheet of causes that has a row for each item and cause. One with a column for each cause needs nothing here."""

import re

from checker.intake.sheets.headings.vocabulary import EXCLUDED
from checker.intake.sheets.tables.row import Row
from rules.physics.causes import cause_in_name
from rules.records.attributes import as_label
from rules.records.spelling import TBD

_NOT_CREDIBLE = re.compile(r"(?i)no?|false|n/?c|not (credible|applicable)")


def settle_cause(row: Row) -> None:
    """Only a row that says no, and why, excludes its cause. Any other is kept as an attribute."""
    name, credible, reason = (row.record.pop(key, None) for key in ("cause", "credible", "reason"))
    cause = cause_in_name(name.text) if name else ""
    if cause and credible and reason and _NOT_CREDIBLE.fullmatch(credible.text):
        row.record[EXCLUDED + cause] = reason
    elif texts := [value.source[1] for value in (credible, reason) if value]:
        row.keep(as_label(name.text) if name and name.text != TBD else "Causes", "; ".join(texts))
