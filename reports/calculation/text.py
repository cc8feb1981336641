"""A calculation sheet as plain text."""

import textwrap
from collections.abc import Iterator

from reports.calculation.lines import Line
from reports.calculation.sheets import CalculationSheet
from reports.tables import Table
from reports.wording import MARKS, printable


def as_text(sheet: CalculationSheet, width: int = 100) -> str:
    """A sheet that was made with the notation `Text`, fit for a terminal."""
    lines = (part for indent, text in _paragraphs(sheet) for part in wrapped(text, indent, width))
    return "\n".join(lines)


def wrapped(text: str, indent: int, width: int) -> list[str]:
    """Printable lines, of which those that continue an indented one hang beneath it."""
    first, hang = " " * indent, "  " if indent else ""
    wrapper = textwrap.TextWrapper(
        width, initial_indent=first, subsequent_indent=first + hang, break_long_words=False, break_on_hyphens=False
    )
    return wrapper.wrap(printable(text)) or [""]


def _paragraphs(sheet: CalculationSheet) -> Iterator[tuple[int, str]]:
    verdict = sheet.verdict
    number = f"Sheet {sheet.number} · " if sheet.number else ""
    yield 0, f"{number}{verdict.tag} · {sheet.heading}"
    yield 0, f"Rule {verdict.rule}, version {verdict.version}. Source: {sheet.source}"
    yield 0, ""
    figures = "value {}   limit {}   margin {}".format(*sheet.comparison) if verdict.status != "exempt" else ""
    yield 2, f"{MARKS[verdict.status]} {verdict.status.upper()}   {figures}   {sheet.usage}"
    yield from ((2, text) for text in (sheet.requirement, sheet.numbers, *sheet.sentences) if text)
    for remark in sheet.remarks:
        yield from _heading(remark["title"])
        yield from ((2, f"- {line}") for line in remark["lines"])
    if sheet.carried:
        yield from _heading(sheet.carried)
    if sheet.inputs:
        yield from _heading(f"Inputs ({sheet.file})" if sheet.file else "Inputs")
        for line in sheet.inputs:
            yield 2, f"{line.title}: {line.statement}   [{line.note}]"
    for heading, lines in sheet.steps.items():
        yield from _heading(heading)
        yield from (part for line in lines for part in _step(line))
    if sheet.cases:
        yield from _heading(sheet.cases)


def _heading(text: str) -> list[tuple[int, str]]:
    return [(0, ""), (0, text)]


def _step(line: Line) -> Iterator[tuple[int, str]]:
    result = f"{line.value}   [estimated]" if line.origin == "estimated" else line.value
    if "=" in line.statement:
        yield 2, f"{line.title}: {result}"
        yield 6, line.statement
    else:
        yield 2, f"{line.title}: {line.statement}{' = ' if line.statement and result else ''}{result}"
    yield from ((6, text) for text in (line.numbers, line.given, line.note) if text)
    yield from ((6, f"{title}: {value}") for title, value in line.parts)
    yield from ((6, f"- {item}") for item in line.items)
    if line.table:
        yield from ((6, row) for row in aligned(line.table))


def aligned(table: Table) -> list[str]:
    """A table's heading and rows, with their columns lined up."""
    rows = [list(table.columns), *([str(cell) for cell in row] for row in table.rows)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    pads = [str.rjust if kind in ("number", "count", "figure") else str.ljust for kind in table.columns.values()]
    return [
        "  ".join(pad(cell, width) for pad, cell, width in zip(pads, row, widths, strict=True)).rstrip() for row in rows
    ]
