"""Verdicts as a table in the terminal."""

from collections.abc import Iterable, Mapping

from checker.cli.terminal import say_table
from reports.units import show_comparison, show_usage
from rules.engine.verdict import Verdict

MOST_MISSING = 3


def say_verdicts(verdicts: Iterable[Verdict], units: str) -> None:
    """Prints a line for each."""
    rows = (
        (verdict.status, verdict.tag, verdict.rule, case_of(verdict), *_figures(verdict, units), _note(verdict))
        for verdict in verdicts
    )
    figures = ("Value", "Limit", "Used")
    say_table(("Status", "Tag", "Rule", "Case", *figures, "Note"), rows, right=figures)


def case_of(verdict: Verdict) -> str:
    """The scenario and the pipe."""
    return ", ".join(filter(None, (verdict.scenario, verdict.where)))


def counts_in_words(counts: Mapping[str, int]) -> str:
    """`2 fail, 40 pass`."""
    return ", ".join(f"{count:,} {status}" for status, count in counts.items() if count) or "no verdict"


def _figures(verdict: Verdict, units: str) -> tuple[str, str, str]:
    if verdict.value is None or verdict.limit is None:
        return "", "", ""
    shown = show_comparison(verdict.value, verdict.limit, verdict.unit, units)
    return shown.value, shown.limit, show_usage(verdict.usage)


def _note(verdict: Verdict) -> str:
    if verdict.status == "incomplete" and verdict.missing:
        more = ", ..." if len(verdict.missing) > MOST_MISSING else ""
        return f"needs {', '.join(verdict.missing[:MOST_MISSING])}{more}"
    if verdict.outcome or verdict.margin is not None:
        return verdict.outcome.replace("-", " ")
    return verdict.reason
