"""A flare network as a tree, with the margin of each header and valve beside it."""

import math
from collections import Counter
from collections.abc import Mapping

from reports.drawings.canvas import COLOURS, DOTTED, GRID, INK, MUTED, PAPER, SMALL, WASH, WIDTH, Canvas, Figure
from reports.drawings.logged import NO_VERDICT, discharge_verdicts, sheets_of, worst_of
from reports.drawings.tree import Row, rows_of
from reports.units import show, show_usage
from reports.wording import counted
from rules.engine.verdict import OPEN_STATUSES, STATUSES, Result, Verdict
from rules.judging import Record

ROWS_TO_A_PAGE = 38
TOP, ROW, LANE = 44.0, 17.0, 22.0
SIZE, RULE, BAR, BAR_END = 268.0, 372.0, 500.0, 620.0
"""Where the columns start. A full bar is twice the limit."""
PIPE = "#8d99a6"
CAPTION = (
    "Flow runs upwards, to the outlet at the top. Headers are in bold. Each mark and bar is the record's worst verdict "
    "on back pressure, velocity, sound or noise, in any scenario."
)


class Network:
    """One of the `networks`, with the worst verdict of each record. `focus` is a tag to single out."""

    def __init__(
        self, onward: Mapping[str, str], results: Mapping[str, Result], records: Mapping[str, Record], focus: str = ""
    ) -> None:
        self.results, self.records, self.focus = results, records, focus
        self.headers = {tag for tag in onward if records[tag]["kind"] == "header"}
        self.worst = {tag: worst_of(discharge_verdicts(sheets_of(results[tag]))) for tag in onward if tag in results}
        ranked = sorted(onward, key=lambda tag: (tag != focus, self._severity(tag), tag))
        self.rows = rows_of(onward, self.headers, ranked)

    def figures(self, system: str) -> list[Figure]:
        """The tree, in as many parts as it needs pages."""
        parts = math.ceil(len(self.rows) / ROWS_TO_A_PAGE)
        step = math.ceil(len(self.rows) / parts)
        caption = CAPTION
        if any(row.folded for row in self.rows):
            caption += (
                " The network is large, so only its worst records and their junctions are named. A dotted line "
                "stands for the others, and their row shows the worst among them."
            )
        figures = []
        for part in range(parts):
            canvas, shown = Canvas(), range(part * step, min((part + 1) * step, len(self.rows)))
            bottom = self._draw(canvas, shown, system)
            title = f"Network to {self.rows[0].tag}" + (f", part {part + 1} of {parts}" if parts > 1 else "")
            figures.append(canvas.figure(title, caption, bottom + 24))
        return figures

    def _severity(self, tag: str) -> tuple[int, float]:
        verdict = self.worst.get(tag)
        return verdict.severity if verdict else NO_VERDICT

    def _draw(self, canvas: Canvas, shown: range, system: str) -> float:
        bottom, limit = TOP + ROW * len(shown), (BAR + BAR_END) / 2

        def height(place: int) -> float:
            return min(max(TOP + ROW * (place - shown.start + 0.5), TOP - 8), bottom + 4)

        for place in shown:
            if self.focus and self.rows[place].tag == self.focus:
                canvas.box(0, height(place) - ROW / 2, WIDTH, ROW, WASH, role="focus")
            canvas.line([(0, height(place) + ROW / 2), (WIDTH, height(place) + ROW / 2)], GRID, 0.4)
        for x, heading in ((SIZE, "Size"), (RULE, "Worst verdict")):
            canvas.text(x, TOP - 10, heading, colour=MUTED, size=SMALL)
        canvas.text(limit, TOP - 10, "Limit", "middle", colour=MUTED, size=SMALL)
        canvas.text(WIDTH, TOP - 10, "Used", "end", colour=MUTED, size=SMALL)
        if shown.start == 0:
            self._draw_outlet(canvas, system)
        for place, row in enumerate(self.rows):
            if place >= shown.start and 0 <= row.joins < shown.stop:
                start = _across(self.rows[row.joins])
                points = [(start, height(row.joins)), (start, height(place))]
                points += [(_across(row), height(place))] if place in shown else []
                width = 3.5 if row.tag in self.headers else 1.2
                canvas.line(points, PIPE, width if row.is_direct else 1.6, "" if row.is_direct else DOTTED, "pipe")
        statuses = {self._draw_row(canvas, self.rows[place], height(place), system) for place in shown}
        canvas.line([(limit, TOP - 2), (limit, bottom)], INK, 1.0, role="limit")
        canvas.key(SIZE, bottom + 14, [status for status in (*STATUSES[:4], "not judged") if status in statuses])
        return bottom

    def _draw_outlet(self, canvas: Canvas, system: str) -> None:
        x, outlet = _across(self.rows[0]), self.records[self.rows[0].tag]
        canvas.line([(x, TOP + ROW / 2), (x, 20.0)], PIPE, 3.5)
        canvas.shape([(x, 8.0), (x - 6, 21.0), (x + 6, 21.0)], PIPE)
        end = "Outlet"
        for kind, level in outlet.get("outlet_pressure", {}).items():
            end = f"Outlet at {show(level, f'Pa({kind[0]})', system)}"
        canvas.text(x + 12, 16, "To atmosphere" if outlet.get("discharges_to") == "atmosphere" else end, colour=MUTED)

    def _draw_row(self, canvas: Canvas, row: Row, y: float, system: str) -> str:
        x, verdict = _across(row), self.worst.get(min(row.folded, key=self._severity, default=row.tag))
        status = verdict.status if verdict and verdict.status != "exempt" else "not judged"
        canvas.dot(x, y, 6.5, PAPER)
        canvas.mark(x, y, status, 4.8, f"record {status}")
        if row.folded:
            kinds = Counter("header" if tag in self.headers else "valve" for tag in row.folded)
            others = ", ".join(counted(count, kind) for kind, count in sorted(kinds.items()))
            canvas.text(x + 11, y, f"{others} not named", colour=MUTED, size=SMALL, room=RULE - x - 16)
        else:
            canvas.text(x + 11, y, row.tag, bold=row.tag in self.headers, room=SIZE - x - 16)
            canvas.text(SIZE, y, self._size(row.tag, system), colour=MUTED, size=SMALL, room=RULE - SIZE - 6)
        if verdict:
            _draw_margin(canvas, verdict, y)
        else:
            absent = "no verdict" if row.folded or row.tag in self.results else "not in this report"
            canvas.text(RULE, y, absent, colour=MUTED, size=SMALL)
        return status

    def _size(self, tag: str, system: str) -> str:
        record = self.records[tag]
        lengths = [show(record[key], "m", system) for key in ("inside_diameter", "length") if key in record]
        return " × ".join([record["size"], *lengths[-1:]] if "size" in record else lengths)


def _across(row: Row) -> float:
    return 10 + LANE * row.lane


def _draw_margin(canvas: Canvas, verdict: Verdict, y: float) -> None:
    is_open, colour = verdict.status in OPEN_STATUSES, COLOURS.get(verdict.status, MUTED)
    canvas.text(RULE, y, verdict.rule, size=SMALL, bold=is_open, room=BAR - RULE - 4)
    if verdict.usage is None:
        canvas.text(WIDTH, y, "exempt" if verdict.status == "exempt" else "unknown", "end", colour=MUTED, size=SMALL)
        return
    width = (BAR_END - BAR) * min(max(verdict.usage / 2, 0), 1)
    canvas.box(BAR, y - 3.5, width, 7, colour if is_open else "#a9c4b6", role="usage")
    canvas.text(WIDTH, y, show_usage(verdict.usage), "end", colour=colour if is_open else INK, size=SMALL, bold=is_open)
