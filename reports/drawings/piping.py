"""A sketch of a device's piping, with the pressure along it beneath."""

import math
from itertools import accumulate, pairwise

from reports.drawings.canvas import (
    BLUE,
    CHAIN,
    DOTTED,
    GRID,
    INK,
    MUTED,
    PAPER,
    SMALL,
    WASH,
    WIDTH,
    Canvas,
    Figure,
    Point,
)
from reports.drawings.graph import LEFT, RIGHT, Axis, Graph, Level
from reports.drawings.logged import LoggedSheet
from reports.drawings.pressures import back_pressure_limit, discharge_pressures, even_joints, total_back_pressure
from reports.units import show

CENTRE, VALVE = 58.0, 13.0
"""The height of the pipes' axis, and half the width of the valve."""
TOP, BOTTOM = 150.0, 290.0
NARROWEST_LABEL = 48.0


def piping_figure(relief: LoggedSheet, system: str) -> Figure | None:
    """The piping of one scenario. None if the device has no pipe."""
    inlet, outlet = relief.pipes("inlet"), relief.pipes("outlet")
    if not inlet and not outlet:
        return None
    share = min(max((len(inlet) + 1) / (len(inlet) + len(outlet) + 2), 0.3), 0.7)
    valve = LEFT + (RIGHT - LEFT) * share
    before, behind = even_joints(LEFT, valve - VALVE, len(inlet)), even_joints(valve + VALVE, RIGHT, len(outlet))
    canvas = Canvas()
    widest = max(pipe.number("inside_diameter") or 1e-9 for pipe in (*inlet, *outlet))
    _draw_pipes(canvas, "inlet", inlet, before, widest, system)
    _draw_pipes(canvas, "outlet", outlet, behind, widest, system)
    _draw_equipment(canvas, relief, valve)
    caption = "The piping's bores are in proportion; its lengths are not."
    upstream, downstream = _inlet_pressures(relief, before), _outlet_pressures(relief, behind)
    if not upstream and not downstream:
        return canvas.figure(f"Piping: {relief.scenario}", f"{caption} The pressure along it is not known.", 112)
    _draw_pressures(canvas, relief, upstream, downstream, [*before, *behind], system)
    caption += " The pressure is at the device's rated flow. It is known at the dots, and drawn straight between them."
    for side, points in (("inlet", upstream), ("outlet", downstream)):
        caption += "" if points else f" The pressure in the {side} is not known."
    return canvas.figure(f"Piping and pressure: {relief.scenario}", caption, BOTTOM + 10)


def _inlet_pressures(relief: LoggedSheet, joints: list[float]) -> list[Point]:
    rated, atmosphere, loss = map(relief.number, ("rated_pressure", "atmosphere", "inlet_loss"))
    if rated is None or atmosphere is None or loss is None:
        return []
    lost = list(accumulate((pipe.number("pipe_loss") or 0.0 for pipe in relief.pipes("inlet")), initial=0.0))
    if len(lost) != len(joints) or not math.isclose(lost[-1], loss):
        # An entered loss, or one of compressible flow, is known only for the inlet as a whole.
        joints, lost = [joints[0], joints[-1]], [0.0, loss]
    return [(x, rated - atmosphere - so_far) for x, so_far in zip(joints, lost, strict=True)]


def _outlet_pressures(relief: LoggedSheet, joints: list[float]) -> list[Point]:
    points, total = discharge_pressures(relief, relief.pipes("outlet"), joints), total_back_pressure(relief)
    if total is None or (points and not relief.value("has_built_up_back_pressure")):
        return points
    return [(joints[0], total)]


def _draw_pipes(
    canvas: Canvas, side: str, pipes: list[LoggedSheet], joints: list[float], widest: float, system: str
) -> None:
    if not pipes:
        canvas.line([(joints[0], CENTRE), (joints[-1], CENTRE)], MUTED, 1.2, DOTTED)
        canvas.text((joints[0] + joints[-1]) / 2, CENTRE + 24, f"no {side} pipe entered", "middle", colour=MUTED)
    for pipe, (start, end) in zip(pipes, pairwise(joints), strict=False):
        half = max(11 * (pipe.number("inside_diameter") or widest / 2) / widest, 1.5)
        canvas.box(start, CENTRE - half, end - start, 2 * half, WASH, INK, side)
        if end - start >= NARROWEST_LABEL:
            for row, label in enumerate([pipe.where, *pipe.dimensions(system)]):
                x, y = (start + end) / 2, CENTRE + 22 + 12 * row
                canvas.text(x, y, label, "middle", colour=MUTED if row else INK, size=SMALL, room=end - start - 3)
        if pipe.value("pipe_state", "choked") and end - start >= NARROWEST_LABEL:
            canvas.text(end, CENTRE - 19, "chokes", "end", size=SMALL, bold=True)
    if pipes and joints[1] - joints[0] < NARROWEST_LABEL:
        canvas.text((joints[0] + joints[-1]) / 2, CENTRE + 24, f"{len(pipes)} {side} pipes", "middle", colour=MUTED)


def _draw_equipment(canvas: Canvas, relief: LoggedSheet, valve: float) -> None:
    turn = [(math.cos(math.pi * step / 12), math.sin(math.pi * step / 12)) for step in range(13)]
    heads = [(LEFT - 20 + sign * 20 * a, CENTRE + sign * (22 + 10 * b)) for sign in (1, -1) for a, b in turn]
    canvas.shape(heads, WASH, INK)
    canvas.text(LEFT - 20, CENTRE - 42, "Protected item", "middle", colour=MUTED, size=SMALL)
    if relief.value("type") == "rupture-disk":
        canvas.box(valve - VALVE, CENTRE - 14, 2 * VALVE, 28, PAPER, INK)
        canvas.line([(valve - 5 + 11 * b, CENTRE + 14 * a) for a, b in turn], INK, 1.6)
    else:
        for side in (-VALVE, VALVE):
            canvas.shape([(valve, CENTRE), (valve + side, CENTRE - 12), (valve + side, CENTRE + 12)], PAPER, INK)
        spring = [(valve + 6 * (-1) ** coil, CENTRE - 16 - 4 * coil) for coil in range(5)]
        canvas.line([(valve, CENTRE), (valve, CENTRE - 14), *spring], INK, 1.2)
    canvas.text(valve, CENTRE - 44, relief.tag, "middle", bold=True, room=190)
    canvas.line([(RIGHT + 4, CENTRE), (RIGHT + 18, CENTRE)], INK, 1.2)
    canvas.shape([(RIGHT + 25, CENTRE), (RIGHT + 17, CENTRE - 4), (RIGHT + 17, CENTRE + 4)], INK)
    destination = next(iter(relief.tags("header")), relief.value("discharges_to") or "not stated")
    canvas.text(RIGHT + 30, CENTRE, destination, room=WIDTH - RIGHT - 30)


def _draw_pressures(
    canvas: Canvas,
    relief: LoggedSheet,
    upstream: list[Point],
    downstream: list[Point],
    joints: list[float],
    system: str,
) -> None:
    levels = back_pressure_limit(relief, system)
    if (setting := relief.number("set_pressure")) is not None:
        levels.append(Level(f"Set {show(setting, 'Pa(g)', system)}", setting, CHAIN))
    values = [0.0, *(level.value for level in levels), *(value for _, value in (*upstream, *downstream))]
    graph = Graph(canvas, Axis(values, "Pa(g)", system, BOTTOM, TOP), "Pressure")
    for x in joints:
        canvas.line([(x, TOP), (x, BOTTOM)], GRID, 0.6)
    for level in levels:
        graph.level(level, LEFT if level.dash == CHAIN else downstream[0][0])
    if upstream and downstream:
        graph.curve([upstream[-1], downstream[0]], "device", width=1.0)
    for role, points in (("inlet pressure", upstream), ("outlet pressure", downstream)):
        graph.curve(points, role)
        for x, value in points:
            canvas.dot(x, graph.axis(value), 2.4, BLUE)
    if upstream:
        loss = show(relief.number("inlet_loss"), "Pa", system)
        graph.name(upstream[-1][1], f"Inlet loss {loss}", BLUE)
    if downstream:
        graph.name(downstream[0][1], f"At outlet {show(downstream[0][1], 'Pa(g)', system)}", BLUE)
    graph.finish()
