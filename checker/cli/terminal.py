"""Plain text for a terminal or a pipe. Users' text is shown, never obeyed."""

import os
import sys
import time
import unicodedata
from collections.abc import Collection, Iterable, Sequence
from typing import Any

import click

COLOURS = {"fail": "red", "review": "yellow", "incomplete": "magenta", "pass": "green"}
QUIET_SECONDS = 1.0
"""Work that ends sooner than this shows no progress."""


def plain(text: object) -> str:
    """Text on one line, with control codes and marks that reorder text spelled out."""
    line = str(text)
    if line.isprintable():
        return line
    return "".join(
        each
        if each.isprintable() or unicodedata.category(each) == "Zs"
        else " "
        if each in "\n\t"
        else ascii(each)[1:-1]
        for each in line
    )


def coloured(status: str) -> str:
    """A status in its colour, which click takes off again for a pipe."""
    return click.style(status, fg=COLOURS[status]) if status in COLOURS and not os.environ.get("NO_COLOR") else status


def say(text: str = "", *, err: bool = False) -> None:
    """Prints lines of a result."""
    click.echo("\n".join(map(plain, text.split("\n"))), err=err)


def warn(text: str) -> None:
    """Prints lines to standard error."""
    say(text, err=True)


def say_json(value: Any) -> None:
    """Prints one JSON value, in UTF-8 whatever the console's encoding."""
    import orjson

    click.echo(orjson.dumps(value, option=orjson.OPT_INDENT_2))


def say_table(
    headings: Sequence[str], rows: Iterable[Sequence[object]], *, right: Collection[str] = (), indent: int = 0
) -> None:
    """Prints aligned columns, those headed `right` to the right. An empty column is left out."""
    cells = [[plain(cell) for cell in row] for row in rows]
    widths = [max((_width(row[place]) for row in cells), default=0) for place in range(len(headings))]
    shown = [(place, max(width, len(headings[place]))) for place, width in enumerate(widths) if width]

    def line(row: Sequence[str]) -> str:
        parts = []
        for place, width in shown:
            cell, padding = row[place], " " * (width - _width(row[place]))
            if headings[place] == "Status":
                cell = coloured(cell)
            parts.append(padding + cell if headings[place] in right else cell + padding)
        return " " * indent + "  ".join(parts).rstrip()

    if cells:
        click.echo("\n".join(map(line, [headings, *cells])))


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    return sum(0 if unicodedata.combining(each) else 1 + (unicodedata.east_asian_width(each) in "WF") for each in text)


class ProgressLine:
    """A `Progress` on standard error: one line that a terminal redraws, or a line every few seconds in a log."""

    def __init__(self) -> None:
        self._is_terminal = sys.stderr.isatty()
        self._due = time.monotonic() + QUIET_SECONDS
        self._drawn = 0

    def __call__(self, stage: str, done: int, total: int) -> None:
        now = time.monotonic()
        if done >= total:
            if self._drawn:
                click.echo("\r" + " " * self._drawn + "\r", nl=False, err=True)
                self._drawn = 0
        elif now >= self._due:
            self._due = now + (0.1 if self._is_terminal else 5)
            text = f"{stage}: {done:,} of {total:,}"
            if self._is_terminal:
                self._drawn = max(self._drawn, len(text))
                click.echo("\r" + text.ljust(self._drawn), nl=False, err=True)
            else:
                click.echo(text, err=True)
