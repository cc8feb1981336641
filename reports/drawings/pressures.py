"""Pressure along a row of pipes, as the drawings of a valve's piping and of a flare path both show it."""

from collections.abc import Sequence
from itertools import pairwise

from reports.drawings.canvas import COLOURS, DASHED, Point
from reports.drawings.graph import Level
from reports.drawings.logged import LoggedSheet
from reports.units import show


def even_joints(start: float, end: float, pipes: int) -> list[float]:
    """The places of the ends of so many pipes. Each gets the same width, or a short one would vanish."""
    return [start + (end - start) * place / max(pipes, 1) for place in range(max(pipes, 1) + 1)]


def discharge_pressures(relief: LoggedSheet, pipes: Sequence[LoggedSheet], joints: Sequence[float]) -> list[Point]:
    """The gauge pressure at both ends of each pipe; none unless all are known."""
    atmosphere, points = relief.number("atmosphere"), []
    for pipe, ends in zip(pipes, pairwise(joints), strict=False):
        for x, key in zip(ends, ("inlet_pressure", "exit_pressure"), strict=True):
            pressure = pipe.number("pipe_state", key)
            if pressure is None or atmosphere is None:
                return []
            points.append((x, pressure - atmosphere))
    return points


def back_pressure_limit(relief: LoggedSheet, system: str) -> list[Level]:
    """The gauge pressure at the valve's outlet at which its `back-pressure` verdict would be on the limit."""
    verdict, total = relief.verdicts.get("back-pressure"), total_back_pressure(relief)
    if verdict is None or verdict.margin is None or total is None:
        return []
    allowed = total + verdict.margin
    return [Level(f"Allowed {show(allowed, 'Pa(g)', system)}", allowed, DASHED, COLOURS["fail"])]


def total_back_pressure(relief: LoggedSheet) -> float | None:
    """The gauge pressure at the valve's outlet, entered or computed."""
    built_up, constant = relief.number("built_up_back_pressure"), relief.number("constant_back_pressure")
    return None if built_up is None or constant is None else built_up + constant
