"""Tables of verdicts before and after."""

from collections.abc import Iterable, Mapping

from markupsafe import Markup

from reports.document.findings import Anchors
from reports.document.followup import titled
from reports.markup import macro
from reports.moves import figures
from reports.shown_state import Reading
from reports.tables import Table
from reports.units import show_usage
from reports.wording import in_words, situation
from rules.engine.verdict import Verdict
from rules.judging.moves import Move

NOT_GIVEN = "not given"
MOST_WITHIN_LIMITS = 400
"""A new atmosphere moves nearly every number of a site a little. The attached evidence holds them all."""


def move_table(
    reading: Reading, moves: Iterable[Move], notes: Mapping[tuple[str, ...], str], anchors: Anchors | None = None
) -> Table:
    """A line for each move of a finding, with the note for its key and, given `anchors`, the page of its sheet."""
    columns = {
        "Tag": "tag",
        "Rule": "text",
        "Before": "quantity",
        "After": "quantity",
        **({"Page": "page"} if anchors else {}),
    }
    rows = []
    for move in (each for each in moves if each.concerns_finding):
        verdict = move.verdict
        sides = (_side(side, reading.system) for side in move)
        page = [anchors.get(verdict.key, "")] if anchors else []
        rows.append([(verdict.tag, move.effect), _about(reading, verdict), *sides, *page, notes.get(verdict.key, "")])
    return Table(columns, rows)


def within_limits(reading: Reading, moves: Iterable[Move], notes: Mapping[tuple[str, ...], str]) -> list[Markup]:
    """The part on those of the moves that concern no finding."""
    within = [move for move in moves if not move.concerns_finding]
    cut = f"The {MOST_WITHIN_LIMITS} nearest to their limits, of {len(within):,}." * (len(within) > MOST_WITHIN_LIMITS)
    rows = [
        [
            move.verdict.tag,
            (_about(reading, move.verdict), notes.get(move.verdict.key, "")),
            *(reading.comparison(move.after)[:2] if move.after else ("", "")),
            *map(_used, move),
        ]
        for move in within[:MOST_WITHIN_LIMITS]
    ]
    columns = {"Tag": "tag", "Rule": "text"} | dict.fromkeys(("Value", "Limit", "Used before", "Used after"), "number")
    return titled("Within their limits", Table(columns, rows), cut)


def _about(reading: Reading, verdict: Verdict) -> str:
    title = reading.definitions["rules"].get(verdict.rule, {}).get("title", verdict.rule)
    return "  ·  ".join(filter(None, (title, situation(verdict))))


def _used(verdict: Verdict | None) -> str:
    return "no verdict" if verdict is None else verdict.status if verdict.usage is None else show_usage(verdict.usage)


def _side(verdict: Verdict | None, system: str) -> tuple[str, str]:
    if verdict is None:
        return "no verdict", ""
    outcome = in_words(verdict.outcome) if verdict.margin is not None else ""
    return macro("status", verdict.status), ", ".join(filter(None, (figures(verdict, system), outcome)))
