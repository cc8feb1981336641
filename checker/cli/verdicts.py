"""Verdicts as a table in the terminal."""

import shutil
import textwrap
from collections.abc import Iterable, Mapping

import click

from checker.cli.terminal import coloured, plain, say, say_table
from reports.moves import needs
from reports.units import show_comparison, show_use
from reports.wording import in_words, listed, situation
from rules.engine.verdict import Verdict
from rules.judging.concerns import Concern

MOST_NAMES = 6
INDENT, WIDEST = 12, 110
LONGEST_NOTE = 60


def say_verdicts(
    verdicts: Iterable[Verdict],
    units: str,
    *,
    was: Mapping[tuple[str, str, str, str], str] | None = None,
    indent: int = 0,
) -> None:
    """Prints a line for each. `was` gives, by a verdict's key, the status that it had before."""

    def row(verdict: Verdict) -> tuple[str, ...]:
        about = (verdict.status, (was or {}).get(verdict.key, ""), verdict.tag, verdict.rule, situation(verdict))
        return *about, *_figures(verdict, units), _note(verdict)

    figures = ("Value", "Limit", "Used")
    headings = ("Status", "Was", "Tag", "Rule", "Case", *figures, "Note")
    say_table(headings, map(row, verdicts), right=figures, indent=indent)


def say_concern(concern: Concern, summary: str, remedy: str, follow_up: str = "") -> None:
    """Prints a heading, the sentence and the remedy. The brackets hold what other commands and files call things."""
    names = concern.lacks or list(dict.fromkeys(verdict.rule for verdict in concern.verdicts))
    grade = f"{coloured(concern.status)}{' ' * (INDENT - len(concern.status))}"
    click.echo(grade + plain(f"{concern.tag}  {concern.topic}, {concern.severity}  {concern.id}"))
    width = min(shutil.get_terminal_size((WIDEST, 0)).columns, WIDEST)
    for text in filter(None, (f"{summary} [{listed(list(names), MOST_NAMES)}]", f"Remedy: {remedy}", follow_up)):
        lines = textwrap.wrap(plain(text), max(width - INDENT, 30), break_long_words=False, break_on_hyphens=False)
        say("\n".join(" " * INDENT + line for line in lines))
    say()


def counts_in_words(counts: Mapping[str, int]) -> str:
    """`2 fail, 40 pass`."""
    return ", ".join(f"{count:,} {status}" for status, count in counts.items() if count) or "no verdict"


def _figures(verdict: Verdict, units: str) -> tuple[str, str, str]:
    if verdict.value is None or verdict.limit is None:
        return "", "", ""
    shown = show_comparison(verdict.value, verdict.limit, verdict.unit, units)
    return shown.value, shown.limit, show_use(verdict)


def _note(verdict: Verdict) -> str:
    if verdict.status == "incomplete" and verdict.missing:
        return needs(verdict)
    if verdict.margin is None or (verdict.status == "review" and verdict.margin >= 0):
        # The figures do not tell why.
        return textwrap.shorten(verdict.reason, LONGEST_NOTE, placeholder=" ...")
    return in_words(verdict.outcome)
