"""Drawings of logged results, as inline SVG for a page or a PDF. Nothing is recomputed.

`results` holds logged results by tag. `system` is `si` or `us`. What is not known is left out, and a drawing with
nothing to show is not made.
"""

from collections.abc import Mapping

from reports.drawings.canvas import Figure
from reports.drawings.margins import margin_chart
from rules.engine.verdict import Result, verdicts_of

__all__ = ["Figure", "figures_for", "margin_chart", "network_figures"]


def figures_for(tag: str, results: Mapping[str, Result], system: str = "si") -> list[Figure]:
    """The drawings of one record's dossier."""
    chart = margin_chart(verdicts_of(results[tag]))
    return [chart] if chart else []


def network_figures(results: Mapping[str, Result], system: str = "si") -> list[Figure]:
    """Each flare network among the results, and its worst path in each event."""
    return []
