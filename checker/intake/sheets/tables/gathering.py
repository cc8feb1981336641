"""Gathers the rows of one tag, from any sheet, into one draft of a record."""

import re
from dataclasses import dataclass, field
from typing import Any

from checker.intake.drafts import Draft, Fault
from checker.intake.sheets.grids.grid import LITERAL
from checker.intake.sheets.headings.mapping import folded
from checker.intake.sheets.headings.same_value import agree
from checker.intake.sheets.headings.vocabulary import EXCLUDED, SCENARIO, SIDES, dimension_of
from checker.intake.sheets.tables.row import Row
from checker.intake.sheets.tables.stand_ins import Values
from rules.records.attributes import show_labelled
from rules.records.spelling import TBD, quoted
from rules.records.value_type import LONGEST_TEXT

NONE = "none"
"""As a pipe's size or as `relieved_by`, it states that there is none."""

LISTS = ("documents", "relieved_by")


@dataclass(slots=True)
class Gathered:
    """What the rows of one record have said so far."""

    file: str
    kind: str
    place: str
    values: Values = field(default_factory=dict)
    scenarios: dict[object, Values] = field(default_factory=dict)
    pipes: list[tuple[str, float, Values]] = field(default_factory=list)
    """Those in rows of their own: side, order and values."""
    tests: dict[object, Values] = field(default_factory=dict)
    attributes: dict[str, dict[str, list[str]]] = field(default_factory=dict)
    """By label, each of its texts with the names of the scenarios, pipes or tests whose rows have it."""
    unmapped: dict[str, str] = field(default_factory=dict)
    faults: list[Fault] = field(default_factory=list)
    is_stray: bool = False

    def refuse(self, place: str, path: str, message: str) -> None:
        """Notes a fault of this record."""
        self.faults.append(Fault(self.file, place, "", path, message))

    def add(self, values: Values) -> None:
        """Takes a row's values of the record as a whole, which must agree with those of its other rows."""
        self._merge(self.values, values, "", "the rows of one tag must agree")

    def add_scenario(self, values: Values) -> None:
        """Takes a row's scenario. Rows that give the same name, or are alike in all, describe the same one."""
        name = folded(values["name"].text) if "name" in values else tuple((key, v.text) for key, v in values.items())
        self._merge(self.scenarios.setdefault(name, {}), values, SCENARIO, "give each scenario a name of its own")

    def add_rest(self, row: Row) -> None:
        """Takes a row's test, and what it has that no key takes."""
        if row.test:
            self.tests.setdefault(tuple((key, value.text) for key, value in row.test.items()), row.test)
        name = row.part.get("name") or row.test.get("date")
        for label, text in row.attributes.items():
            self.attributes.setdefault(label, {}).setdefault(text, []).append(name.source[1] if name else "")
        self.unmapped |= row.unmapped

    def goes_on_in(self, values: Values, part: Values) -> bool:
        """Whether a row without a tag only adds a part to this record, or repeats it for a new scenario."""
        values = {key: value for key, value in values.items() if not key.startswith(EXCLUDED)}
        if values and ("name" not in part or folded(part["name"].text) in self.scenarios):
            return False
        return all(
            key in self.values and agree(self.values[key].text, value.text, dimension_of(key, self.kind))
            for key, value in values.items()
        )

    def draft(self) -> Draft:
        """The record, nested as the record format has it."""
        draft = Draft(self.kind, {}, self.place, faults=self.faults, is_stray=self.is_stray)
        _nest(self.values, draft.typed, "", draft)
        for side in SIDES:
            self._add_pipes(side, draft)
        for name, items in (("scenarios", self.scenarios), ("tests", self.tests)):
            for position, values in enumerate(items.values(), 1):
                draft.typed.setdefault(name, []).append(_nest(values, {}, f"{name}.{position}.", draft))
        attributes = {label: _joined(texts) for label, texts in self.attributes.items()}
        for name, labelled in (("attributes", attributes), ("unmapped", self.unmapped)):
            if labelled:
                typed = draft.typed.get(name)
                draft.typed[name] = f"{typed}\n{show_labelled(labelled)}" if typed else labelled
        return draft

    def _merge(self, known: Values, values: Values, at: str, fix: str) -> None:
        for key, value in values.items():
            if (first := known.setdefault(key, value)).text == TBD:
                first = known[key] = value
            if (
                value.text in (first.text, TBD)
                or key == "tag"
                or agree(first.text, value.text, dimension_of(at + key, self.kind))
            ):
                continue
            if key == "documents":
                known[key] = first._replace(
                    text="\n".join(dict.fromkeys(list_items(first.text) + list_items(value.text)))
                )
            else:
                place, typed = value.source
                self.refuse(
                    place, key, f"{quoted(typed)} differs from {quoted(first.source[1])} in {first.source[0]}; {fix}"
                )

    def _add_pipes(self, side: str, draft: Draft) -> None:
        in_rows = [values for _, _, values in sorted((p for p in self.pipes if p[0] == side), key=lambda pipe: pipe[1])]
        if in_columns := draft.typed.get(side):
            if in_rows:
                place = next(value.source[0] for key, value in self.values.items() if key.startswith(f"{side}."))
                self.refuse(place, side, f"the {side} is also on a sheet of pipes; give it in one place")
            draft.typed[side] = [in_columns.get(str(place), {}) for place in range(1, max(map(int, in_columns)) + 1)]
        elif in_rows:
            draft.typed[side] = [_nest(values, {}, f"{side}.{n}.", draft) for n, values in enumerate(in_rows, 1)]
        if (pipes := draft.typed.get(side)) and len(pipes) == 1 and _says_none(pipes[0]):
            draft.typed[side] = []


def _joined(texts: dict[str, list[str]]) -> str:
    """Where the rows of a record differ, each text goes with the name of its row."""
    if len(texts) == 1 and len(text := next(iter(texts))) <= LONGEST_TEXT:
        return text
    named = ((text, ", ".join(filter(None, names)) * (len(texts) > 1)) for text, names in texts.items())
    whole = "; ".join(f"{text} ({names})" if names else text for text, names in named)
    return whole if len(whole) <= LONGEST_TEXT else f"{whole[: LONGEST_TEXT - 1]}…"


def list_items(text: str) -> list[str]:
    """The names in a cell, parted by line breaks or semicolons."""
    parts = text[1:].split("\n") if text.startswith(LITERAL) else re.split(r"[;\n]", text)
    return [part.strip() for part in parts if part.strip()]


def _says_none(pipe: dict[str, Any]) -> bool:
    return pipe.keys() == {"size"} and pipe["size"].casefold().split()[0] == NONE


def _nest(values: Values, typed: dict[str, Any], at: str, draft: Draft) -> dict[str, Any]:
    for key, (text, source) in values.items():
        draft.values[at + key] = source
        holder = typed
        if "." in key:
            *parts, key = key.split(".")
            for part in parts:
                holder = holder.setdefault(part, {})
        holder[key] = listed_in(key, text) if key in LISTS else text.removeprefix(LITERAL)
    return typed


def listed_in(key: str, text: str) -> list[str]:
    """The items of one of the `LISTS`. Commas part tags, but not the titles of documents."""
    if key == "documents" or text.startswith(LITERAL):
        return list_items(text)
    return [] if text.casefold() == NONE else list_items(re.sub(r",| & | and ", ";", text))
