"""The pipes that have a likelihood of fatigue failure, ranked by it."""

from typing import Any

from reports.document.outline import Chapter
from reports.markup import macro
from reports.shown_state import Reading
from reports.tables import Table
from rules.engine.verdict import Verdict

RULES = ("turbulence-fatigue", "acoustic-fatigue")
LEAD = (
    "The Energy Institute's likelihood of failure is a score for ranking pipes, not a probability. Above 0.5 a pipe "
    "needs a closer analysis, and from 1 a redesign. From 0.3 its small-bore connections need a look. Each score is "
    "that of the pipe's worst scenario. Only pipes with a support span or branches on record are listed."
)
COLUMNS = {
    "Rank": "count",
    "Pipe": "text",
    "Size": "word",
    "Span": "word",
    "From turbulence": "text",
    "From sound": "text",
    "Status": "status",
}


def ranking(reading: Reading) -> Chapter:
    """Highest score first. A pipe whose scores are not known stands last, without a rank."""
    pipes: dict[tuple[str, str], list[Verdict]] = {}
    for verdict in reading.verdicts:
        if verdict.rule in RULES:
            pipes.setdefault((verdict.tag, verdict.where), []).append(verdict)
    ranked = sorted(pipes.values(), key=lambda verdicts: -max(map(_score, verdicts)))
    rows = [_row(reading, rank, verdicts) for rank, verdicts in enumerate(ranked, 1)]
    pieces = Table(COLUMNS, rows).pieces(macro("lead", LEAD))
    return Chapter("fatigue", "Pipes ranked by likelihood of fatigue failure", pieces)


def _score(verdict: Verdict) -> float:
    return -1.0 if verdict.value is None else verdict.value


def _row(reading: Reading, rank: int, verdicts: list[Verdict]) -> list[Any]:
    """The verdicts are those of one pipe, worst first."""
    worst = verdicts[0]
    sheets = reading.results[worst.tag]["sheets"]
    facts = {name: value for verdict in verdicts for name, value in sheets[verdict.sheet]["facts"].items()}
    size, span = facts.get("size"), facts.get("support_span")
    highest = (max((v for v in verdicts if v.rule == rule), key=_score, default=None) for rule in RULES)
    return [
        str(rank) if max(map(_score, verdicts)) >= 0 else "",
        (worst.tag, worst.where),
        size if isinstance(size, str) else "",
        reading.show(span, "m") if isinstance(span, float) else "",
        *("" if v is None else "not known" if v.value is None else (f"{v.value:.2f}", v.scenario) for v in highest),
        worst.status,
    ]
