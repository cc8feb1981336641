"""How a gas, a liquid and a homogeneous mixture behave in steady flow at a given mass flux.

A *medium* is the JSON that describes one of them:

- gas: `molar_mass`, `k`, `z`, `viscosity` and the stagnation `temperature`
- liquid: `density`, `viscosity`
- two-phase: `density` and `omega` at `pressure`, and `viscosity`. Above that pressure it keeps that density;
  `subcooled` marks a liquid that only begins to flash there.
- a real fluid: its `isenthalp`, a table of `Row`, and `viscosity`. Its `phase` is that at the lowest pressure.

Any of them may hold `freezes_below`, the pressure under which it could form a solid.
"""

import bisect
import functools
import math
from collections.abc import Callable, Sequence
from typing import Any, Protocol, TypeAlias

from rules.errors import OutOfRange
from rules.physics.constants import BAR, GAS_CONSTANT

Medium: TypeAlias = dict[str, Any]
Row: TypeAlias = Sequence[float]
"""At one pressure and the source's enthalpy: P, P·v, the fall of P·v for each J/kg of speed, the quality, and T."""
MIST = 0.99
"""Above this quality, what has condensed is under a ten-thousandth of the volume at the pressures of a header."""
GAUSS = ((0.0694318442029737, 0.1739274225687269), (0.3300094782075719, 0.3260725774312731))
"""Half of the four points of Gauss's quadrature on an interval of 1, with their weights."""


def standard_pressures(top: float) -> list[float]:
    """The pressures below `top` at which every real fluid is tabulated, so that streams can be mixed row by row."""
    return [pressure for step in range(25) if (pressure := BAR * 1.5**step) < 0.98 * top]


def root(function: Callable[[float], float], low: float, high: float) -> float:
    """Where a function that changes sign between two bounds is zero."""
    from scipy.optimize import brentq

    try:
        return float(brentq(function, low, high, xtol=1e-300, rtol=1e-13, maxiter=200))
    except (RuntimeError, ValueError) as error:
        raise OutOfRange("The flow calculation did not converge.") from error


def root_above(function: Callable[[float], float], low: float) -> float:
    """Where a rising function, not positive at `low`, is zero."""
    high = 2 * low
    while function(high) < 0 and high < 1e15:
        low, high = high, 2 * high
    return low if function(low) >= 0 else root(function, low, high)


class Behaviour(Protocol):
    """Pressures are static and absolute, unless they are called stagnation pressures."""

    def choke(self, flux: float) -> float:
        """The lowest pressure at which the flux can flow."""

    def state(self, pressure: float, flux: float) -> tuple[float, float | None]:
        """The density and the speed of sound, which is None in a liquid that is taken as incompressible."""

    def upstream(self, pressure: float, flux: float, heads: float) -> float:
        """The pressure before a resistance of so many velocity heads."""

    def stagnation(self, pressure: float, flux: float) -> float:
        """The pressure if the flow came to rest without loss."""

    def phase(self, pressure: float) -> str:
        """`gas`, `liquid` or `two-phase`."""


class Gas:
    """Adiabatic flow with friction (Fanno). `slowness` is the square of the sonic velocity over the actual one."""

    def __init__(self, medium: Medium) -> None:
        self.k: float = medium["k"] if abs(medium["k"] - 1) > 1e-6 else 1 + 1e-6
        self.rt: float = medium["z"] * GAS_CONSTANT * medium["temperature"] / medium["molar_mass"]
        self.sonic = math.sqrt(2 * self.k / (self.k + 1) * self.rt)
        self.cooling = (self.k - 1) / (2 * self.k)

    def _velocity(self, pressure: float, flux: float) -> float:
        return 2 * flux * self.rt / (pressure + math.sqrt(pressure**2 + 4 * flux**2 * self.rt * self.cooling))

    def choke(self, flux: float) -> float:
        return flux * self.sonic / self.k

    def state(self, pressure: float, flux: float) -> tuple[float, float | None]:
        static_rt = self.rt - self.cooling * self._velocity(pressure, flux) ** 2
        return pressure / static_rt, math.sqrt(self.k * static_rt)

    def upstream(self, pressure: float, flux: float, heads: float) -> float:
        if heads == 0 or flux == 0:
            return pressure
        slowness = max((self.sonic / self._velocity(pressure, flux)) ** 2, 1.0)
        target = slowness - math.log(slowness) + heads * 2 * self.k / (self.k + 1)
        # y - ln y is convex, so Newton's method falls to the root from this bound above it.
        slowness = target + math.log(2 * target)
        for _ in range(100):
            step = (slowness - math.log(slowness) - target) / (1 - 1 / slowness)
            slowness -= step
            if step < 1e-9 * slowness:
                velocity = self.sonic / math.sqrt(slowness)
                return flux * (self.rt / velocity - self.cooling * velocity)
        raise OutOfRange("The flow calculation did not converge.")

    def stagnation(self, pressure: float, flux: float) -> float:
        temperature_ratio = 1 - self.cooling * self._velocity(pressure, flux) ** 2 / self.rt
        return pressure * math.pow(temperature_ratio, -self.k / (self.k - 1))

    def phase(self, pressure: float) -> str:
        return "gas"


class Liquid:
    """Incompressible flow (Darcy)."""

    def __init__(self, medium: Medium) -> None:
        self.density: float = medium["density"]

    def choke(self, flux: float) -> float:
        return 0.0

    def state(self, pressure: float, flux: float) -> tuple[float, float | None]:
        return self.density, None

    def upstream(self, pressure: float, flux: float, heads: float) -> float:
        return pressure + heads * flux**2 / (2 * self.density)

    def stagnation(self, pressure: float, flux: float) -> float:
        return self.upstream(pressure, flux, 1.0)

    def phase(self, pressure: float) -> str:
        return "liquid"


class Mixture:
    """Homogeneous flow by the omega method, whose specific volume is `a/P + b` below the reference pressure."""

    def __init__(self, medium: Medium) -> None:
        self.reference: float = medium["pressure"]
        self.omega: float = medium["omega"]
        self.subcooled: bool = medium.get("subcooled", False)
        self.a: float = medium["omega"] * self.reference / medium["density"]
        self.b: float = (1 - medium["omega"]) / medium["density"]

    def volume(self, pressure: float) -> float:
        """The specific volume."""
        return self.a / min(pressure, self.reference) + self.b

    def work(self, low: float, high: float) -> float:
        """∫ v dP between two pressures."""
        knee = min(max(self.reference, low), high)
        return self.a * math.log(knee / low) + self.b * (knee - low) + self.volume(high) * (high - knee)

    def _density_integral(self, low: float, high: float) -> float:
        knee = min(max(self.reference, low), high)
        span, base = knee - low, self.a + self.b * low
        # Written around ln(1 + x) so that it stays exact as omega nears 1, where b is 0.
        x = self.b * span / base if span else 0.0
        curve = (x - math.log1p(x)) / x**2 if abs(x) > 1e-4 else 0.5 - x / 3 + x**2 / 4
        below = span * low / base + self.a * (span / base) ** 2 * curve if span else 0.0
        return below + (high - knee) / self.volume(high)

    def choke(self, flux: float) -> float:
        sonic = flux * math.sqrt(self.a)
        return min(sonic, self.reference) if self.subcooled else sonic

    def state(self, pressure: float, flux: float) -> tuple[float, float | None]:
        volume = self.volume(pressure)
        if self.subcooled and pressure > self.reference:
            return 1 / volume, None
        # A subcooled liquid chokes where it begins to flash, at whatever velocity it has there.
        return 1 / volume, volume * max(pressure / math.sqrt(self.a), flux)

    def upstream(self, pressure: float, flux: float, heads: float) -> float:
        def surplus(high: float) -> float:
            speeding = math.log(self.volume(pressure) / self.volume(high))
            return self._density_integral(pressure, high) - flux**2 * (speeding + heads / 2)

        return root_above(surplus, pressure)

    def stagnation(self, pressure: float, flux: float) -> float:
        energy = (flux * self.volume(pressure)) ** 2 / 2
        return root_above(lambda high: self.work(pressure, high) - energy, pressure)

    def phase(self, pressure: float) -> str:
        return "liquid" if self.subcooled and pressure > self.reference else "two-phase"

    def nozzle_flux(self, source: float, back: float) -> float:
        """The mass flux of an ideal nozzle from a stagnation pressure, choked or not."""

        def flux(throat: float) -> float:
            return math.sqrt(2 * self.work(throat, source)) / self.volume(throat)

        def beyond_sonic(throat: float) -> float:
            return flux(throat) * math.sqrt(self.a) - throat

        top = min(source, self.reference)
        if back >= source:
            return 0.0
        if back >= top or beyond_sonic(back) <= 0:
            return flux(back)
        if source == self.reference:
            return flux(source * _critical_ratio(self.omega))
        return flux(top if beyond_sonic(top) >= 0 else root(beyond_sonic, back, top))


@functools.lru_cache(maxsize=1024)
def _critical_ratio(omega: float) -> float:
    """Leung's critical pressure ratio of the omega method."""

    def beyond_sonic(ratio: float) -> float:
        work = (1 - omega) * (1 - ratio) - omega * math.log(ratio)
        return math.sqrt(2 * work * omega) / (omega / ratio + 1 - omega) - ratio

    return root(beyond_sonic, min(0.1, 0.1 * math.sqrt(omega)), 1.0)


class RealFluid:
    """Adiabatic, homogeneous flow of a tabulated fluid: `P·v = w − c·u²/2`, with w and c linear in P between rows.

    For an ideal gas that is Fanno flow. Below the table it is such a gas, and above the table it keeps its volume.
    """

    def __init__(self, medium: Medium) -> None:
        self.rows: Sequence[Row] = medium["isenthalp"]
        self.pressures: list[float] = [row[0] for row in self.rows]

    def row(self, pressure: float) -> Row:
        """The row at any pressure."""
        above = bisect.bisect_left(self.pressures, pressure)
        low, high = self.rows[max(above - 1, 0)], self.rows[min(above, len(self.rows) - 1)]
        if low is high:
            return (pressure, low[1] * (pressure / low[0] if above else 1.0), *low[2:])
        part = (pressure - low[0]) / (high[0] - low[0])
        return [start + part * (end - start) for start, end in zip(low, high, strict=True)]

    def _terms(self, pressure: float, above: int | None = None) -> tuple[float, float, float, float]:
        """w, c and their slopes, in the span that ends at the row `above`."""
        above = bisect.bisect_left(self.pressures, pressure) if above is None else above
        if above == 0:
            return self.rows[0][1], self.rows[0][2], 0.0, 0.0
        low = self.rows[above - 1]
        if above == len(self.rows):
            return low[1] * pressure / low[0], low[2], low[1] / low[0], 0.0
        high = self.rows[above]
        w_slope, c_slope = (high[1] - low[1]) / (high[0] - low[0]), (high[2] - low[2]) / (high[0] - low[0])
        return low[1] + w_slope * (pressure - low[0]), low[2] + c_slope * (pressure - low[0]), w_slope, c_slope

    def _volume(self, pressure: float, flux: float) -> float:
        w, c, _, _ = self._terms(pressure)
        return 2 * w / (pressure + math.sqrt(pressure**2 + 2 * c * w * flux**2))

    def _yielding(self, pressure: float, flux: float, above: int | None = None) -> float:
        """−dv/dP at constant entropy. The flow is sonic where this is 1/G²."""
        _, c, w_slope, c_slope = self._terms(pressure, above)
        volume = self._volume(pressure, flux)
        return ((1 - c) * volume - w_slope + c_slope * (flux * volume) ** 2 / 2) / pressure

    def choke(self, flux: float) -> float:
        for above in range(len(self.rows) - 1, 0, -1):

            def beyond_sonic(pressure: float, above: int = above) -> float:
                return flux**2 * self._yielding(pressure, flux, above) - 1

            low, high = self.pressures[above - 1 : above + 1]
            if beyond_sonic(high) >= 0:
                return high
            if beyond_sonic(low) > 0:
                return root(beyond_sonic, low, high)
        lowest, w, c = self.rows[0][:3]
        return min(flux * (1 - c) * math.sqrt(w / (1 - c / 2)), lowest)

    def state(self, pressure: float, flux: float) -> tuple[float, float | None]:
        volume, yielding = self._volume(pressure, flux), self._yielding(pressure, flux)
        # The table cannot resolve the stiffness of a dense fluid, in which sound is still far faster than the flow.
        return 1 / volume, volume * max(1 / math.sqrt(max(yielding, 0.01 * volume / pressure)), flux)

    def phase(self, pressure: float) -> str:
        return phase_of(self.row(pressure * (1 - 1e-9))[3])

    def _density_integral(self, low: float, high: float, flux: float) -> float:
        span = high - low
        return span * sum(
            weight / self._volume(low + part * span, flux) + weight / self._volume(high - part * span, flux)
            for part, weight in GAUSS
        )

    def upstream(self, pressure: float, flux: float, heads: float) -> float:
        if heads == 0 or flux == 0:
            return pressure
        exit_volume, low, passed = self._volume(pressure, flux), pressure, 0.0

        def surplus(high: float) -> float:
            speeding = math.log(exit_volume / self._volume(high, flux))
            return passed + self._density_integral(low, high, flux) - flux**2 * (speeding + heads / 2)

        for high in self.pressures[bisect.bisect_right(self.pressures, pressure) :]:
            if surplus(high) >= 0:
                return root(surplus, low, high)
            passed, low = passed + self._density_integral(low, high, flux), high
        return root_above(surplus, low)

    def stagnation(self, pressure: float, flux: float) -> float:
        """Integrates dP = −d(u²/2)/v up the isentrope, by Runge and Kutta's method."""
        energy, steps = (flux * self._volume(pressure, flux)) ** 2 / 2, 8
        step = energy / steps

        def rise(at: float, energy_left: float) -> float:
            w, c, _, _ = self._terms(at)
            return step * at / (w - c * energy_left)

        for _ in range(steps):
            first = rise(pressure, energy)
            second = rise(pressure + first / 2, energy - step / 2)
            third = rise(pressure + second / 2, energy - step / 2)
            pressure += (first + 2 * second + 2 * third + rise(pressure + third, energy - step)) / 6
            energy -= step
        return pressure


def behaviour(medium: Medium) -> Behaviour:
    """The flow model of a medium."""
    if "isenthalp" in medium:
        return RealFluid(medium)
    phase = medium["phase"]
    return Gas(medium) if phase == "gas" else Liquid(medium) if phase == "liquid" else Mixture(medium)


def phase_of(quality: float) -> str:
    """The phase of a real fluid. A mist flows as the gas that carries it."""
    return "gas" if quality >= MIST else "two-phase" if quality > 0 else "liquid"
