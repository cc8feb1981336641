"""How a real fluid behaves in steady flow, from a table of its states at the source's enthalpy."""

import bisect
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias

from rules.physics.constants import BAR
from rules.physics.media import Medium, root, root_above

Row: TypeAlias = Sequence[float]
"""At one pressure and the source's enthalpy: P, P·v, the fall of P·v for each J/kg of speed, the quality, and T."""
MIST = 0.99
"""Above this quality, what has condensed is under a ten-thousandth of the volume at the pressures of a header."""
GAUSS = ((0.0694318442029737, 0.1739274225687269), (0.3300094782075719, 0.3260725774312731))
"""Half of the four points of Gauss's quadrature on an interval of 1, with their weights."""


def standard_pressures(top: float) -> list[float]:
    """The pressures below `top` at which every real fluid is tabulated, so that streams can be mixed row by row."""
    return [pressure for step in range(25) if (pressure := BAR * 1.5**step) < 0.98 * top]


def phase_of(quality: float) -> str:
    """The phase of a real fluid. A mist flows as the gas that carries it."""
    return "gas" if quality >= MIST else "two-phase" if quality > 0 else "liquid"


@dataclass(slots=True)
class Span:
    """Between two rows of a table, `w` and `c` are straight lines: their values at P = 0, and their slopes."""

    w: float
    c: float
    w_slope: float
    c_slope: float

    def volume(self, pressure: float, flux: float) -> float:
        """The specific volume."""
        w, c = self.w + self.w_slope * pressure, self.c + self.c_slope * pressure
        return 2.0 * w / (pressure + math.sqrt(pressure * pressure + 2.0 * c * w * flux * flux))

    def yielding(self, pressure: float, flux: float) -> float:
        """−dv/dP at constant entropy. The flow is sonic where this is 1/G²."""
        c, w_slope, c_slope, volume = self.c, self.w_slope, self.c_slope, self.volume(pressure, flux)
        return ((1 - c - c_slope * pressure) * volume - w_slope + c_slope * (flux * volume) ** 2 / 2) / pressure

    def density_integral(self, low: float, high: float, flux: float) -> float:
        """∫ρ dP."""
        width, volume, mean = high - low, self.volume, 0.0
        for part, weight in GAUSS:
            mean += weight / volume(low + part * width, flux) + weight / volume(high - part * width, flux)
        return width * mean


class RealFluid:
    """Adiabatic, homogeneous flow of a tabulated fluid: `P·v = w − c·u²/2`, with w and c linear in P between rows.

    For an ideal gas that is Fanno flow. Below the table it is such a gas, and above the table it keeps its volume.
    """

    def __init__(self, medium: Medium) -> None:
        self.rows: Sequence[Row] = medium["isenthalp"]
        self.pressures: list[float] = [row[0] for row in self.rows]
        self._spans: dict[int, Span] = {}

    def row(self, pressure: float) -> Row:
        """The row at any pressure."""
        above = bisect.bisect_left(self.pressures, pressure)
        low, high = self.rows[max(above - 1, 0)], self.rows[min(above, len(self.rows) - 1)]
        if low is high:
            return (pressure, low[1] * (pressure / low[0] if above else 1.0), *low[2:])
        part = (pressure - low[0]) / (high[0] - low[0])
        return [start + part * (end - start) for start, end in zip(low, high, strict=True)]

    def _span(self, above: int) -> Span:
        """The span that ends at the row `above`."""
        if above not in self._spans:
            self._spans[above] = self._lines_up_to(above)
        return self._spans[above]

    def _lines_up_to(self, above: int) -> Span:
        if above == 0:
            return Span(self.rows[0][1], self.rows[0][2], 0.0, 0.0)
        low = self.rows[above - 1]
        if above == len(self.rows):
            return Span(0.0, low[2], low[1] / low[0], 0.0)
        high = self.rows[above]
        w_slope, c_slope = (high[1] - low[1]) / (high[0] - low[0]), (high[2] - low[2]) / (high[0] - low[0])
        return Span(low[1] - w_slope * low[0], low[2] - c_slope * low[0], w_slope, c_slope)

    def _span_at(self, pressure: float) -> Span:
        above = bisect.bisect_left(self.pressures, pressure)
        return self._spans.get(above) or self._span(above)

    def choke(self, flux: float) -> float:
        for above in range(len(self.rows) - 1, 0, -1):
            span, low, high = self._span(above), self.pressures[above - 1], self.pressures[above]
            if flux**2 * span.yielding(high, flux) >= 1:
                return high
            if flux**2 * span.yielding(low, flux) > 1:
                return root(lambda pressure: flux**2 * span.yielding(pressure, flux) - 1, low, high)  # noqa: B023
        lowest, w, c = self.rows[0][:3]
        return min(flux * (1 - c) * math.sqrt(w / (1 - c / 2)), lowest)

    def state(self, pressure: float, flux: float) -> tuple[float, float | None]:
        span = self._span_at(pressure)
        volume, yielding = span.volume(pressure, flux), span.yielding(pressure, flux)
        # The table cannot resolve the stiffness of a dense fluid, in which sound is still far faster than the flow.
        return 1 / volume, volume * max(1 / math.sqrt(max(yielding, 0.01 * volume / pressure)), flux)

    def phase(self, pressure: float) -> str:
        return phase_of(self.row(pressure * (1 - 1e-9))[3])

    def upstream(self, pressure: float, flux: float, heads: float) -> float:
        if heads == 0 or flux == 0:
            return pressure
        first = bisect.bisect_right(self.pressures, pressure)
        span, low, passed = self._span(first), pressure, 0.0
        exit_volume = span.volume(pressure, flux)

        def surplus(high: float) -> float:
            speeding = math.log(exit_volume / span.volume(high, flux))
            return passed + span.density_integral(low, high, flux) - flux**2 * (speeding + heads / 2)

        for above, high in enumerate(self.pressures[first:], first):
            if surplus(high) >= 0:
                return root(surplus, low, high)
            passed, low, span = passed + span.density_integral(low, high, flux), high, self._span(above + 1)
        return root_above(surplus, low)

    def stagnation(self, pressure: float, flux: float) -> float:
        """Integrates dP = −d(u²/2)/v up the isentrope, by Runge and Kutta's method."""
        energy, steps = (flux * self._span_at(pressure).volume(pressure, flux)) ** 2 / 2, 8
        step = energy / steps

        def rise(at: float, energy_left: float) -> float:
            span = self._span_at(at)
            return step * at / (span.w + span.w_slope * at - (span.c + span.c_slope * at) * energy_left)

        for _ in range(steps):
            first = rise(pressure, energy)
            second = rise(pressure + first / 2, energy - step / 2)
            third = rise(pressure + second / 2, energy - step / 2)
            pressure += (first + 2 * second + 2 * third + rise(pressure + third, energy - step)) / 6
            energy -= step
        return pressure
