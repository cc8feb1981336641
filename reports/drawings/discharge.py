"""Pressure, Mach number and sound power along a path to the flare, each against its limits."""

import math
from itertools import pairwise
from typing import NamedTuple

from reports.drawings.canvas import BLUE, COLOURS, DASHED, GRID, INK, MUTED, PAPER, SMALL, Canvas, Figure
from reports.drawings.graph import LEFT, RIGHT, Axis, Graph
from reports.drawings.logged import LoggedSheet
from reports.drawings.paths import Path
from reports.drawings.pressures import back_pressure_limit, discharge_pressures, even_joints
from reports.units import show
from rules.engine.verdict import STATUSES, Verdict

TOP, PANEL, BETWEEN = 26.0, 88.0, 38.0
MOST_LABELS, MOST_MARKS = 7, 40
FAR_ABOVE = 5.0
"""A limit of more than this many times the pressure would flatten the curve."""
DEPTH = 100.0
"""Sound dies away without end along a header; it is followed to this many decibels under its limit."""


MEASURES = {
    "mach": "Mach number at each pipe's exit",
    "sound-power": "Sound power at each pipe's start",
    "sound-power-energy": "Sound power by the energy method",
}
"""By rule. A level is drawn only against its own rule's limit."""


def path_figure(path: Path, system: str) -> Figure | None:
    """A panel for each quantity that is known along the path. None if there is none."""
    pipes = [*path.relief.pipes("outlet"), *path.headers]
    joints, canvas = even_joints(LEFT, RIGHT, len(pipes)), Canvas()
    step = math.ceil(len(pipes) / MOST_LABELS)
    panels: list[Graph] = []

    def panel(name: str, unit: str, values: list[float]) -> Graph:
        top = TOP + (PANEL + BETWEEN) * len(panels)
        for x in joints if len(pipes) <= MOST_MARKS else joints[::step]:
            canvas.line([(x, top), (x, top + PANEL)], GRID, 0.6)
        panels.append(Graph(canvas, Axis(values, unit, system, top + PANEL, top, 4), name))
        return panels[-1]

    if pressures := discharge_pressures(path.relief, pipes, joints):
        values, limits = [0.0, *(value for _, value in pressures)], back_pressure_limit(path.relief, system)
        near = [limit for limit in limits if limit.value <= FAR_ABOVE * max(values)]
        graph = panel("Pressure", "Pa(g)", values + [limit.value for limit in near])
        graph.curve(pressures, "pressure")
        graph.name(pressures[0][1], f"At valve {show(pressures[0][1], 'Pa(g)', system)}", BLUE)
        for limit in limits:
            if limit in near:
                graph.level(limit, until=max(joints[1], LEFT + 40))
            else:
                canvas.text(RIGHT, TOP - 16, f"{limit.name}, above the scale", "end", colour=MUTED, size=SMALL)
    statuses, is_clipped = set(), False
    for rule, name in MEASURES.items():
        if judged := _judged(pipes, joints, rule):
            values = [number for pipe in judged for number in (pipe.value, pipe.limit)]
            unit = judged[0].verdict.unit
            _draw_measure(panel(name, unit, values + [0.0] * (unit == "1")), rule, judged, system)
            statuses |= {pipe.verdict.status for pipe in judged}
            is_clipped |= any(pipe.value != pipe.verdict.value for pipe in judged)
    if not panels:
        return None
    for graph in panels:
        graph.finish()
    bottom = panels[-1].axis.start
    _name_pipes(canvas, pipes, joints, step, bottom + 14, system)
    canvas.key(LEFT, bottom + 56, [status for status in STATUSES if status in statuses])
    caption = (
        f"From {path.relief.tag} ({path.relief.scenario}) to the end of {pipes[-1].tag}. Every pipe is drawn equally "
        "wide. Dashed lines are limits; that of the pressure is for the valve's outlet. A gap has no logged verdict."
    )
    if is_clipped:
        caption += f" Sound that is more than {DEPTH:.0f} dB under its limit is drawn at that depth."
    title = f"Worst path to {pipes[-1].tag}: {path.headers[0].scenario}"
    return canvas.figure(title, caption, bottom + 66)


class Judged(NamedTuple):
    """A pipe's two ends on the canvas, and a verdict on it that has its numbers."""

    ends: tuple[float, float]
    verdict: Verdict
    value: float
    limit: float


def _judged(pipes: list[LoggedSheet], joints: list[float], rule: str) -> list[Judged]:
    verdicts = zip(pairwise(joints), (pipe.verdicts.get(rule) for pipe in pipes), strict=True)
    return [
        Judged(ends, verdict, max(verdict.value, verdict.limit - DEPTH), verdict.limit)
        for ends, verdict in verdicts
        if verdict and verdict.value is not None and verdict.limit is not None
    ]


def _draw_measure(graph: Graph, rule: str, judged: list[Judged], system: str) -> None:
    stretches: list[list[Judged]] = []
    for pipe in judged:
        if not stretches or stretches[-1][-1].ends[1] != pipe.ends[0]:
            stretches.append([])
        stretches[-1].append(pipe)
    for stretch in stretches:
        limits = [(x, pipe.limit) for pipe in stretch for x in pipe.ends]
        graph.curve(limits, f"{rule} limit", COLOURS["fail"], 1.1, DASHED)
        graph.curve([(x, pipe.value) for pipe in stretch for x in pipe.ends], rule, width=1.6)
    worst = min(judged, key=lambda pipe: pipe.verdict.severity)
    for pipe in judged if len(judged) <= MOST_MARKS else [worst]:
        graph.canvas.dot(sum(pipe.ends) / 2, graph.axis(pipe.value), 5.5, PAPER)
        graph.canvas.mark(sum(pipe.ends) / 2, graph.axis(pipe.value), pipe.verdict.status, 4.6)
    unit = worst.verdict.unit
    graph.name(worst.value, f"Worst {show(worst.verdict.value, unit, system)}", BLUE)
    graph.name(worst.limit, f"Its limit {show(worst.limit, unit, system)}", COLOURS["fail"])


def _name_pipes(
    canvas: Canvas, pipes: list[LoggedSheet], joints: list[float], step: int, y: float, system: str
) -> None:
    room = (joints[1] - joints[0]) * step - 4
    for place in range(0, len(pipes), step):
        pipe, x = pipes[place], (joints[place] + joints[place + 1]) / 2
        canvas.line([(x, y - 14), (x, y - 9)], MUTED, 0.8)
        for row, label in enumerate([pipe.where or pipe.tag, *pipe.dimensions(system)]):
            canvas.text(x, y + 12 * row, label, "middle", colour=MUTED if row else INK, size=SMALL, room=room)
