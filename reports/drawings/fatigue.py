"""The likelihood of failure from turbulence, against the span between a pipe's supports."""

from collections.abc import Iterable
from itertools import pairwise

from reports.drawings.canvas import COLOURS, DASHED, DOTTED, MUTED, SMALL, Canvas, Figure
from reports.drawings.graph import LEFT, RIGHT, Axis, Graph, Level, draw_scale
from reports.drawings.logged import LoggedSheet
from reports.units import show
from rules.engine.verdict import Verdict

TOP, BOTTOM = 36.0, 186.0
SUPPORTS = ("stiff", "medium_stiff", "medium", "flexible")
RULE = "turbulence-fatigue"


def span_figures(sheets: Iterable[LoggedSheet], system: str) -> list[Figure]:
    """One for each pipe that has a score, in the scenario in which that is highest."""
    scored = [(v, sheet) for sheet in sheets if (v := sheet.verdicts.get(RULE)) and v.value]
    worst = {sheet.where: (v, sheet) for v, sheet in sorted(scored, key=lambda found: found[0].value or 0.0)}
    return [figure for _, (verdict, sheet) in sorted(worst.items()) if (figure := _figure(verdict, sheet, system))]


def _figure(verdict: Verdict, sheet: LoggedSheet, system: str) -> Figure | None:
    span, score = sheet.number("support_span") or 0.0, verdict.value or 0.0
    edges = [0.0, *(sheet.number(f"longest_{kind}_span") or 0.0 for kind in SUPPORTS[:-1])]
    factors = [sheet.number(f"{kind}_vibration_factor") or 0.0 for kind in SUPPORTS]
    # Far outside the method's diameters its classes of span no longer follow one another.
    if not all(factors) or any(low >= high for low, high in pairwise(edges)):
        return None
    scores = [score * (sheet.number("vibration_factor") or 0.0) / factor for factor in factors]
    canvas = Canvas()
    across = Axis([0.0, 1.3 * edges[-1], 1.1 * span], "m", system, LEFT, RIGHT)
    graph = Graph(canvas, Axis([0.0, 1.0, *scores], "1", system, BOTTOM, TOP), "Likelihood of failure")
    steps = list(zip(SUPPORTS, pairwise([*map(across, edges), RIGHT]), scores, strict=True))
    for kind, (left, right), _ in steps:
        canvas.line([(right, TOP), (right, BOTTOM)], MUTED, 0.5, DOTTED)
        canvas.text((left + right) / 2, TOP - 7, kind.replace("_", "-"), "middle", colour=MUTED, size=SMALL)
    graph.level(Level("Fails from 1", 1.0, DASHED, COLOURS["fail"]))
    graph.level(Level(f"Limit {show(verdict.limit, '1', system)}", verdict.limit or 0.0, DASHED, COLOURS["review"]))
    graph.curve([(x, level) for _, ends, level in steps for x in ends], "score")
    colour = COLOURS[verdict.status]
    canvas.box(across(span) - 4, graph.axis(score) - 4, 8, 8, colour, role="this pipe")
    graph.name(score, f"This pipe: {score:.2f} at {show(span, 'm', system)}", colour)
    graph.finish()
    draw_scale(canvas, across, BOTTOM, "Span between major supports")
    place = ", ".join(filter(None, (sheet.tag, sheet.where, sheet.scenario)))
    caption = (
        "The score that this pipe and flow would have at any span. It moves in steps, because the method sorts "
        "supports into four classes. The square marks the span on record."
    )
    return canvas.figure(f"Fatigue from turbulence: {place}", caption, BOTTOM + 36)
