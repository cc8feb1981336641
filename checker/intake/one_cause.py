"""One message for all the cells of a spreadsheet's column that have the same fault."""

import re

from checker.intake.drafts import Fault

MOST_CELLS_NAMED = 10
_FIGURES = re.compile(r"[A-Z]*[0-9]+(?:[.,][0-9]+)*")
_UNKNOWN_WORD = re.compile(r"('[^']*') is not [^;]*; (?:did you mean (\S+)\?|use one of: .*)")


def by_cause(faults: list[Fault]) -> list[Fault]:
    """Each first fault of its sort, with the places of the others and the line of a mapping file that cures them."""
    alike: dict[tuple[str, ...], list[Fault]] = {}
    for fault in faults:
        sheet, key = fault.place.rpartition("!")[0], _FIGURES.sub("", fault.path)
        alike.setdefault((fault.file, sheet, key, _FIGURES.sub("", fault.message)), []).append(fault)
    return [_as_one(*each) for each in alike.values()]


def _as_one(first: Fault, *others: Fault) -> Fault:
    message = first.message
    if word := _UNKNOWN_WORD.fullmatch(message):
        line = f"`{word[1]}: {word[2]}`" if word[2] else f"`{word[1]}:` and what it means"
        message += f"{'' if word[2] else '.'} In a mapping file (--mapping), under `cells:`, write {line}"
    if others:
        named = [
            " ".join(filter(None, (each.place.rpartition("!")[2], each.tag))) for each in others[:MOST_CELLS_NAMED]
        ]
        message += f" (and {len(others):,} more like it: {', '.join(named)}{', …' * (len(others) > MOST_CELLS_NAMED)})"
    return first._replace(message=message)
