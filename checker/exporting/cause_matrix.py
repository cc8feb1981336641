"""A workbook's matrix of causes shows the scenarios too, so that an empty cell is a cause that is still to answer."""

from collections.abc import Mapping

from rules.judging.checklist import checklists
from rules.judging.groups import Record
from rules.records.equipment import ANSWERED

LONGEST_CELL = 250


def with_scenarios_shown(records: Mapping[str, Record], register: Mapping[str, Record]) -> dict[str, Record]:
    """The records, with a note in place of each reason that a scenario makes needless. An import passes over those."""
    shown = dict(records)
    for tag, answers in checklists(register.values()).items():
        if tag in shown:
            notes = {each.cause: (ANSWERED + each.in_words)[:LONGEST_CELL] for each in answers if each.scenarios}
            shown[tag] = shown[tag] | {"not_credible": notes | shown[tag].get("not_credible", {})}
    return shown
