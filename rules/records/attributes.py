"""What a site keeps with a record and no rule reads, and the columns among that which may bear on a verdict."""

import functools
from dataclasses import replace
from typing import Annotated, Any

from rules.records.choices import BEARINGS
from rules.records.spelling import Unreadable, quoted, suggestion, tidy
from rules.records.value_type import ValueType, as_text

LONGEST_LABEL = 200


@functools.lru_cache(maxsize=4096)
def as_label(heading: str) -> str:
    """A heading as the label of an attribute. A colon and a space part a label from its text, so it has none."""
    return tidy(heading).rstrip(": ").replace(": ", " - ")[:LONGEST_LABEL].rstrip(": ")


def parse_attributes(typed: Any) -> dict[str, str]:
    """Texts by label, which may also be one text with a line for each: `Body: WCB`."""
    if isinstance(typed, str):
        lines = [tidy(line).partition(": ") for line in typed.splitlines() if tidy(line)]
        given = [(label, text) for label, _, text in lines] if all(colon for _, colon, _ in lines) else None
    else:
        given = list(typed.items()) if isinstance(typed, dict) else None
    if given is None:
        raise Unreadable("write a label, a colon and a text for each, one to a line, as in 'Body: WCB'")
    found: dict[str, str] = {}
    for heading, text in given:
        if not (label := as_label(as_text(heading))):
            raise Unreadable("each text needs a label")
        if label in found:
            raise Unreadable(f"{quoted(label)} is given twice")
        found[label] = "" if text is None else tidy(as_text(text))
    return found if all(found.values()) else {label: text for label, text in found.items() if text}


def _parse_unmapped(typed: Any) -> dict[str, str]:
    found = parse_attributes(typed)
    for bearing in (bearing for bearing in found.values() if bearing not in BEARINGS):
        raise Unreadable(f"{quoted(bearing)} is nothing that a column may bear on; {suggestion(bearing, BEARINGS)}")
    return found


def show_labelled(typed: Any) -> str:
    """The one text that `parse_attributes` reads."""
    return "\n".join(f"{label}: {text}" for label, text in typed.items()) if isinstance(typed, dict) else str(typed)


_LABELLED = ValueType("labelled texts", parse_attributes, dict, compound=True, literal=True, show=show_labelled)
Attributes = Annotated[Any, replace(_LABELLED, example="Body material: WCB")]
Unmapped = Annotated[Any, replace(_LABELLED, parse=_parse_unmapped)]
