"""How an upload was read as a form, and the form's answers as a mapping file."""

import json
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from checker.intake import Fault
from checker.intake.drafts import SheetRole
from checker.intake.sheets import Column
from checker.intake.sheets.headings.mapping import IGNORE, KEEP, Correction, mapping_file, sections_of, sheet_roles
from checker.intake.sheets.headings.meaning import unit_in
from checker.intake.sheets.headings.menu import Option, options_for, units_for
from checker.intake.sheets.headings.vocabulary import tables
from checker.intake.sheets.headings.words import in_order
from checker.intake.sheets.survey import Upload, faulty_cells
from rules.errors import BadInput
from rules.judging import Record
from rules.records.fluid import DEFINING
from rules.records.spelling import quoted, tidy

CHOSEN_HERE = "chosen on this page"
MOST_FAULTS, MOST_WORDS, BLANK_WORDS = 200, 30, 2


class ColumnField(NamedTuple):
    """A column. `name` is what a mapping file calls it, and `meaning` is empty while nobody has settled it."""

    place: int
    column: Column
    name: str
    meaning: str
    options: list[Option]

    @property
    def dimension(self) -> str:
        """That of its meaning."""
        return next((option.dimension for option in self.options if option.key == self.meaning), "")


class FaultField(NamedTuple):
    """The faults that one text cures, which goes into these `corrections`."""

    faults: list[Fault]
    corrections: list[Correction]

    @property
    def hidden(self) -> str:
        """The corrections, for the form to hand back."""
        return json.dumps([each._asdict() for each in self.corrections])


class MappingForm:
    """All that the page shows of how the spreadsheets among the files were read."""

    def __init__(
        self,
        files: Sequence[Upload],
        mapping: Upload | None,
        sheets: Sequence[SheetRole],
        columns: Sequence[Column],
        faults: list[Fault],
        records: Sequence[Record] = (),
    ) -> None:
        self.origin, self.sections = mapping[0] if mapping else "", sections_of(mapping)
        self.roles = sheet_roles()
        fields = list(_column_fields(columns))
        self.sheets = [(sheet, [each for each in fields if each.column[:2] == sheet[:2]]) for sheet in sheets]
        dimensions = dict.fromkeys(option.dimension for each in fields for option in each.options)
        self.units = {dimension: units for dimension in dimensions if (units := units_for(dimension))}
        cures: dict[object, FaultField] = {}
        for fault, correction in faulty_cells(files, mapping, faults) if faults else ():
            field = cures.setdefault(
                (fault.file, fault.message, correction and correction._replace(tag="")), FaultField([], [])
            )
            field.faults.append(fault)
            field.corrections.extend([correction] if correction and correction not in field.corrections else [])
        self.faults, self.more_faults = list(cures.values())[:MOST_FAULTS], len(cures) - MOST_FAULTS
        scenarios = [scenario for record in records for scenario in record.get("scenarios", ())]
        self.fires = dict.fromkeys(self.sections.get("fire_scenarios") or (), True)
        unstated = (each["name"] for each in scenarios if not each.keys() & {"fire", "cause"})
        self.fires |= dict.fromkeys(
            [name for name in dict.fromkeys(unstated) if "fire" in name.casefold()][:MOST_WORDS], False
        )
        fluids = (scenario.get("fluid", {}) for scenario in scenarios)
        bare = dict.fromkeys(
            f["label"] for f in fluids if "label" in f and not f.keys() & {"name", "composition", *DEFINING}
        )
        self.words = [*(self.sections.get("cells") or {}).items(), *((label, "") for label in list(bare)[:MOST_WORDS])]
        self.words += [("", "")] * BLANK_WORDS


def _column_fields(columns: Sequence[Column]) -> Iterator[ColumnField]:
    """A sheet that mixes kinds of record has its columns once for each. The one that a key takes is shown."""
    shown: dict[tuple[str, ...], Column] = {}
    for column in columns:
        if not shown.setdefault(column[:3], column).key and column.key:
            shown[column[:3]] = column
    in_all = Counter(in_order(column.heading) for column in shown.values())
    in_sheet = Counter((column.sheet, in_order(column.heading)) for column in shown.values())
    for place, column in enumerate(shown.values()):
        words, options = in_order(column.heading), options_for(column.table)
        is_named = bool(words) and in_sheet[column.sheet, words] == 1
        name = column.heading if is_named else f"{'row' if column.letter.isdigit() else 'column'} {column.letter}"
        if column.key and all(option.key != column.key for option in options):
            options = [*options, Option(column.key, column.heading, "Other", "")]
        meaning = column.key or (column.use if column.use in (KEEP, IGNORE) else "")
        yield ColumnField(
            place,
            column,
            name if is_named and in_all[words] == 1 else f"{column.sheet} {name}".strip(),
            meaning,
            options,
        )


def answered(form: Mapping[str, str], mapping: Upload | None) -> Upload:
    """The mapping, with all that the form changes."""
    sections: dict[str, Any] = sections_of(mapping)
    columns, sheets = dict(sections.get("columns") or {}), dict(sections.get("sheets") or {})
    for row in _rows(form, "column"):
        if row.get("meaning") and [row["meaning"], row.get("unit", "")] != [row.get("was"), row.get("was_in")]:
            name = row.get("name", "")
            columns = {key: meant for key, meant in columns.items() if in_order(key) != in_order(name)}
            columns[name] = _meant(row)
    sheets |= {
        row.get("name", ""): row["role"]
        for row in _rows(form, "sheet")
        if row.get("role") != row.get("was") and "role" in row
    }
    corrections = [
        each for place, each in enumerate(sections.get("corrections") or ()) if f"forget.{place}" not in form
    ]
    for row in (row for row in _rows(form, "fault") if row.get("read")):
        corrections += [
            {key: text for key, text in each.items() if text or key == "typed"} | {"read": row["read"]}
            for each in _cells(row)
        ]
    return mapping_file(
        CHOSEN_HERE,
        {
            "columns": columns,
            "sheets": sheets,
            "cells": {row["typed"]: row["read"] for row in _rows(form, "word") if row.get("typed") and row.get("read")},
            "corrections": corrections,
            "fire_scenarios": [row["name"] for row in _rows(form, "fire") if row.get("name")],
            "decimal_mark": form.get("decimal_mark", ""),
        },
    )


def _rows(form: Mapping[str, str], name: str) -> list[dict[str, str]]:
    """The fields `name.0.a`, `name.0.b`, `name.1.a` and so on, by their middle part."""
    rows: dict[str, dict[str, str]] = {}
    for field, text in form.items():
        if field.startswith(f"{name}."):
            place, _, key = field.removeprefix(f"{name}.").partition(".")
            rows.setdefault(place, {})[key] = tidy(text)
    return list(rows.values())


def _meant(row: dict[str, str]) -> str:
    meaning, unit = row["meaning"], row.get("unit", "")
    option = next((each for table in tables() for each in options_for(table) if each.key == meaning), None)
    if not unit or meaning in (KEEP, IGNORE):
        return meaning
    if not option or unit_in(unit, option.dimension):
        return f"{meaning} ({unit})"
    if unit == row.get("was_in"):
        return meaning
    raise BadInput(
        f"{quoted(row.get('name', ''))} cannot be the {option.label.lower()} in {unit}. Choose another unit."
    )


def _cells(row: dict[str, str]) -> list[dict[str, Any]]:
    try:
        return [dict(each) for each in json.loads(row.get("cells", ""))]
    except (TypeError, ValueError):
        raise BadInput("The form is incomplete. Open the page again.") from None
