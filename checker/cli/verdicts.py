"""Verdicts as a table in the terminal."""

import textwrap
from collections.abc import Iterable, Mapping

from checker.cli.terminal import say_table
from reports.units import show_comparison, show_use
from reports.wording import in_words, situation
from rules.engine.verdict import Verdict

MOST_MISSING = 3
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
        more = ", ..." if len(verdict.missing) > MOST_MISSING else ""
        return f"needs {', '.join(verdict.missing[:MOST_MISSING])}{more}"
    if verdict.margin is None or (verdict.status == "review" and verdict.margin >= 0):
        # The figures do not tell why.
        return textwrap.shorten(verdict.reason, LONGEST_NOTE, placeholder=" ...")
    return in_words(verdict.outcome)
