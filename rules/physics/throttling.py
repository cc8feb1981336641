"""The flow at which a valve and its piping agree, when more than the rated flow raises the losses."""

import math
from collections.abc import Callable
from typing import NamedTuple

from rules.physics.media import Mixture


class Point(NamedTuple):
    """A flow in the piping, and the absolute pressure that it makes at the valve's outlet."""

    flow: float
    back_pressure: float


def nozzle_response(omega: float, flash_pressure: float, pressure: float, back_pressure: float) -> float:
    """A number in proportion to a nozzle's flux, by the omega method. A gas has ω = 1/k, and a liquid ω = 0."""
    back = max(back_pressure, flash_pressure)
    if back >= pressure:
        return 0.0
    described = {"omega": omega, "pressure": pressure, "density": pressure if omega else 1.0}
    return Mixture(described).nozzle_flux(pressure, back)


def back_pressure_between(low: Point, high: Point, flow: float, expands: bool) -> float:
    """Between two known points, a liquid's pressure goes with the square of the flow, and so does a gas's square."""
    power = 2 if expands else 1
    along = (flow**2 - low.flow**2) / (high.flow**2 - low.flow**2)
    return math.pow((1 - along) * low.back_pressure**power + along * high.back_pressure**power, 1 / power)


def highest_sustained(passes: Callable[[float], float], low: float, high: float) -> float:
    """The highest flow in a range that the valve passes against that flow's own losses.

    It bisects, because the inlet loss sets in with a step at 3 %.
    """
    if passes(high) >= high * (1 - 1e-9):
        return high
    while high - low > 1e-7 * high:
        middle = (low + high) / 2
        low, high = (middle, high) if passes(middle) >= middle else (low, middle)
    return low
