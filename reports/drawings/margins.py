"""The chart of margins: for each rule, how much of its limit every verdict uses."""

from collections import Counter
from collections.abc import Iterable

from reports.drawings.canvas import COLOURS, GRID, INK, MUTED, SMALL, WASH, WIDTH, Canvas, Figure
from reports.units import show_use
from rules.engine.verdict import OPEN_STATUSES, STATUSES, Verdict

LEFT, RIGHT, BEYOND = 150.0, 470.0, 486.0
MOST_USAGE = 2.0
TOP, ROW = 34.0, 16.0
CROWDED = 4.0
"""Marks of one status that are closer than this are drawn as one."""


def margin_chart(verdicts: Iterable[Verdict]) -> Figure | None:
    """A row for each rule, worst first. None if no verdict has both a value and a limit."""
    by_rule: dict[str, list[Verdict]] = {}
    for verdict in sorted(verdicts, key=lambda verdict: (verdict.severity, verdict.key)):
        if verdict.status != "exempt":
            by_rule.setdefault(verdict.rule, []).append(verdict)
    if all(verdict.usage is None for judged in by_rule.values() for verdict in judged):
        return None
    canvas, bottom = Canvas(), TOP + ROW * len(by_rule)
    _draw_frame(canvas, bottom)
    for row, (rule, judged) in enumerate(by_rule.items()):
        _draw_rule(canvas, TOP + ROW * (row + 0.5), rule, judged)
    present = {verdict.status for judged in by_rule.values() for verdict in judged}
    canvas.key(LEFT, bottom + 14, [status for status in STATUSES if status in present])
    caption = (
        "Each mark is a verdict, placed by the fraction of its limit that it uses; marks that coincide are drawn once. "
        "Decibels are compared as amplitudes. A verdict without a number is in the column under the question mark."
    )
    return canvas.figure("Margins by rule", caption, bottom + 24)


def _place(usage: float | None) -> float:
    if usage is None:
        return LEFT - 16
    return BEYOND if usage > MOST_USAGE else LEFT + (RIGHT - LEFT) * max(usage, 0) / MOST_USAGE


def _draw_frame(canvas: Canvas, bottom: float) -> None:
    limit = _place(1)
    canvas.box(limit, TOP, BEYOND + 9 - limit, bottom - TOP, WASH)
    canvas.text((LEFT + limit) / 2, 8, "Within the limit", "middle", colour=MUTED, size=SMALL)
    canvas.text((limit + BEYOND) / 2, 8, "Over the limit", "middle", colour=MUTED, size=SMALL)
    for usage in (0, 0.5, 1.5, MOST_USAGE):
        canvas.line([(_place(usage), TOP), (_place(usage), bottom)], GRID, 0.6)
    for tick, label in ((None, "?"), (0, "0"), (0.5, "50 %"), (1.5, "150 %")):
        canvas.text(_place(tick), TOP - 9, label, "middle", colour=MUTED, size=SMALL)
    canvas.text(BEYOND + 9, TOP - 9, "200 % +", "end", colour=MUTED, size=SMALL)
    canvas.text(limit, TOP - 9, "100 %", "middle", size=SMALL, bold=True)
    canvas.line([(limit, TOP - 2), (limit, bottom)], INK, 1.2, role="limit")
    canvas.text(0, TOP - 9, "Rule", colour=MUTED, size=SMALL)
    canvas.text(BEYOND + 20, TOP - 9, "Worst", colour=MUTED, size=SMALL)
    canvas.text(WIDTH, TOP - 9, "Passes", "end", colour=MUTED, size=SMALL)
    canvas.line([(0, TOP), (WIDTH, TOP)], MUTED, 0.6)


def _draw_rule(canvas: Canvas, y: float, rule: str, judged: list[Verdict]) -> None:
    worst, passes = judged[0], Counter(verdict.status for verdict in judged)["pass"]
    canvas.line([(0, y + ROW / 2), (WIDTH, y + ROW / 2)], GRID, 0.4)
    canvas.text(0, y, rule, size=SMALL, bold=worst.status in OPEN_STATUSES, room=LEFT - 22)
    marks: dict[tuple[str, int], float] = {}
    for verdict in judged:
        x = _place(verdict.usage)
        marks.setdefault((verdict.status, int(x // CROWDED)), x)
    for (status, _), x in reversed(marks.items()):
        canvas.mark(x, y, status, role=f"{rule} {status}")
    canvas.text(BEYOND + 20, y, worst.tag, size=SMALL, room=74)
    colour = COLOURS[worst.status] if worst.status in OPEN_STATUSES else INK
    canvas.text(WIDTH - 56, y, show_use(worst), "end", colour=colour, size=SMALL)
    canvas.text(WIDTH, y, f"{passes}/{len(judged)}", "end", colour=MUTED, size=SMALL)
