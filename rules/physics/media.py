"""How a gas, a liquid and a homogeneous mixture behave in steady flow at a given mass flux.

A *medium* is the JSON that describes one of them:

- gas: `molar_mass`, `k`, `z`, `viscosity` and the stagnation `temperature`
- liquid: `density`, `viscosity`
- two-phase: `density` and `omega` at `pressure`, and `viscosity`. Above that pressure it keeps that density;
  `subcooled` marks a liquid that only begins to flash there.
- a real fluid: its `isenthalp`, a table of `tabulated.Row`, and `viscosity`. Its `phase` is the lowest row's.

Any of them may hold `freezes_below`, the pressure under which it could form a solid.
"""

import functools
import math
from collections.abc import Callable
from typing import Any, Protocol, TypeAlias

from rules.errors import OutOfRange
from rules.physics.constants import GAS_CONSTANT

Medium: TypeAlias = dict[str, Any]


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
