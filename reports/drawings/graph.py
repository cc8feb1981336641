"""Axes with round ticks in the reader's units, and a graph with curves and labelled limits."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from reports.drawings.canvas import BLUE, DASHED, GRID, INK, MUTED, SMALL, WIDTH, Canvas, Point, spread
from reports.units import number, unit_for

LEFT, RIGHT = 56.0, WIDTH - 150.0
"""The sides of a graph. Lines are named in the room on its right."""


class Axis:
    """Maps SI values onto the canvas, from `start` to `end`. It spans the values, out to round ticks."""

    def __init__(
        self, values: Iterable[float], si_unit: str, system: str, start: float, end: float, steps: int = 5
    ) -> None:
        known = list(values) or [0.0]
        self.unit, self.start, self.end = unit_for(si_unit, system, max(map(abs, known))), start, end
        low, high = self.unit.convert(min(known)), self.unit.convert(max(known))
        if high - low <= 1e-9 * abs(high):
            high = low + (abs(low) or 1.0)
        power = 10.0 ** math.floor(math.log10((high - low) / steps))
        step = next(power * factor for factor in (1, 2, 2.5, 5, 10) if power * factor * steps >= 0.999 * (high - low))
        self._ticks = [
            step * count for count in range(math.floor(low / step + 1e-6), math.ceil(high / step - 1e-6) + 1)
        ]

    def __call__(self, value: float) -> float:
        return self._place(self.unit.convert(value))

    def _place(self, shown: float) -> float:
        return self.start + (self.end - self.start) * (shown - self._ticks[0]) / (self._ticks[-1] - self._ticks[0])

    def ticks(self) -> list[tuple[float, str]]:
        """The place and the label of each tick."""
        return [(self._place(tick), number(tick, 6)) for tick in self._ticks]

    def named(self, quantity: str) -> str:
        """The quantity with the unit of the ticks."""
        return f"{quantity}, {self.unit.name}" if self.unit.name else quantity


class Level(NamedTuple):
    """A named line across a graph."""

    name: str
    value: float
    dash: str = DASHED
    colour: str = INK


def draw_scale(canvas: Canvas, axis: Axis, y: float, quantity: str) -> None:
    """A horizontal axis at height `y`, with its ticks and its name beneath it."""
    canvas.line([(axis.start, y), (axis.end, y)], MUTED, 0.8)
    for x, label in axis.ticks():
        canvas.line([(x, y), (x, y + 4)], MUTED, 0.8, role="x-tick")
        canvas.text(x, y + 12, label, "middle", colour=MUTED, size=SMALL)
    canvas.text((axis.start + axis.end) / 2, y + 27, axis.named(quantity), "middle", colour=MUTED)


class Graph:
    """A vertical axis with its grid. Points are given as a place across the canvas and a value in SI."""

    def __init__(self, canvas: Canvas, axis: Axis, quantity: str) -> None:
        self.canvas, self.axis = canvas, axis
        self._names: list[tuple[float, str, str]] = []
        canvas.text(0, axis.end - 16, axis.named(quantity), bold=True)
        for y, label in axis.ticks():
            canvas.line([(LEFT, y), (RIGHT, y)], GRID, 0.6, role="y-tick")
            canvas.text(LEFT - 6, y, label, "end", colour=MUTED, size=SMALL)

    def curve(self, points: Sequence[Point], role: str, colour: str = BLUE, width: float = 2.0, dash: str = "") -> None:
        """A line through the points."""
        if points:
            self.canvas.line([(x, self.axis(value)) for x, value in points], colour, width, dash, role)

    def level(self, level: Level, start: float = LEFT, until: float = RIGHT) -> None:
        """A line across the graph or a part of it, named on the right."""
        self.curve([(start, level.value), (until, level.value)], "level", level.colour, 1.1, level.dash)
        self.name(level.value, level.name, level.colour)

    def name(self, value: float, text: str, colour: str = INK) -> None:
        """Asks for a text on the right, at the height of a value."""
        self._names.append((self.axis(value), text, colour))

    def finish(self) -> None:
        """Writes the names, moved apart where they would collide."""
        places = spread([y for y, _, _ in self._names], 12, self.axis.end - 4, self.axis.start)
        for (y, text, colour), place in zip(self._names, places, strict=True):
            self.canvas.line([(RIGHT + 2, y), (RIGHT + 9, place)], MUTED, 0.5)
            self.canvas.text(RIGHT + 12, place, text, colour=colour, size=SMALL, room=WIDTH - RIGHT - 12)
