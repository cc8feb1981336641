"""What a workbook says about its cells besides their values, which is all that calamine gives."""

import zipfile
from collections.abc import Callable
from dataclasses import dataclass, field
from xml.parsers import expat

from checker.intake.sheets.grids.conditions import Condition
from checker.intake.sheets.grids.fonts import Font, Run
from checker.intake.sheets.grids.formats import NumberFormat
from checker.intake.sheets.grids.grid import Position, Span
from checker.intake.sheets.grids.limits import Unreadable

Attributes = dict[str, str]

ERROR = "#N/A"
"""Stands for an error whose name the workbook does not give."""


@dataclass
class Markup:
    """Of one sheet. Rows and columns count from 0."""

    last_row: int = -1
    last_column: int = -1
    formats: dict[Position, NumberFormat] = field(default_factory=dict)
    fonts: dict[Position, Font] = field(default_factory=dict)
    """Of the cells whose font is not plain."""
    runs: dict[Position, list[Run]] = field(default_factory=dict)
    """Of the cells whose text has several fonts."""
    conditions: list[Condition] = field(default_factory=list)
    errors: dict[Position, str] = field(default_factory=dict)
    formulas: list[Position] = field(default_factory=list)
    """Those whose result, if it is empty, was never saved."""
    recalculates: bool = False
    """The writer asked for a recalculation on opening, so a result of 0 is only a placeholder."""
    merged: list[Span] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)


def scan(
    archive: zipfile.ZipFile,
    member: str,
    opened: Callable[[str, Attributes], None],
    closed: Callable[[str], None] | None = None,
    text: Callable[[str], None] | None = None,
) -> None:
    """Streams one XML part of a workbook. Names keep their prefix."""
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler = opened
    parser.EndElementHandler = closed
    parser.CharacterDataHandler = text
    parser.EntityDeclHandler = _refuse_entity
    with archive.open(member) as part:
        parser.ParseFile(part)


def _refuse_entity(*_: object) -> None:
    raise Unreadable("the workbook declares XML entities, which no spreadsheet program writes")
