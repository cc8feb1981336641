"""The shock that a burst disk sends into gas at rest."""

import math

from rules.physics.equilibrium import equilibrium
from rules.physics.media import root
from rules.physics.state import State, source_of

EXPANSION_STEP = 0.9
"""Each flash along the isentrope is at this fraction of the pressure before it."""


def _gas_speed(ratio: float, k: float) -> float:
    """The speed of the gas behind a shock, over the speed of sound ahead of it."""
    return (ratio - 1) * math.sqrt(2 / (k * ((k + 1) * ratio + k - 1)))


def shock_ratio(k: float, temperature_ratio: float, pressure_ratio: float) -> float:
    """The pressure ratio across the shock, from the source's temperature and pressure over those in the pipe.

    Melhem matches the stagnation enthalpy behind the shock to the source's. For an ideal gas that gives no shock
    at all from a source as cold as the pipe, so the ratio is never taken below that of a shock tube.
    """
    if pressure_ratio <= 1:
        return 1.0

    def enthalpy_excess(ratio: float) -> float:
        heating = ratio * (k + 1 + (k - 1) * ratio) / ((k + 1) * ratio + k - 1)
        return (heating - temperature_ratio) / (k - 1) + _gas_speed(ratio, k) ** 2 / 2

    def driver_shortfall(ratio: float) -> float:
        cooling = max(1 - (k - 1) / 2 * _gas_speed(ratio, k) / math.sqrt(temperature_ratio), 0.0)
        return ratio - pressure_ratio * math.pow(cooling, 2 * k / (k - 1))

    in_tube = root(driver_shortfall, 1.0, pressure_ratio)
    if enthalpy_excess(in_tube) >= 0:
        return in_tube
    return pressure_ratio if enthalpy_excess(pressure_ratio) <= 0 else root(enthalpy_excess, in_tube, pressure_ratio)


def real_shock_ratio(state: State, pressure: float, resting_pressure: float, k: float, resting_speed: float) -> float:
    """The pressure ratio across the shock that a real fluid drives into an ideal gas at rest.

    The fluid starts at `pressure` on the isentrope of its `state`. `k` and `resting_speed` are those of the gas ahead.
    """
    if pressure <= resting_pressure:
        return 1.0
    components, known = source_of(state)
    fluid = equilibrium(components)
    high, speed = fluid.at_entropy(pressure, known.entropy, known), 0.0
    while True:
        low = fluid.at_entropy(max(EXPANSION_STEP * high.pressure, resting_pressure), known.entropy, high)
        # dP/(ρ·c) is √(−dP·dv), which needs no speed of sound and so holds where the fluid condenses.
        gain = math.sqrt((high.pressure - low.pressure) * max(1 / low.density - 1 / high.density, 0.0))
        if speed + gain >= resting_speed * _gas_speed(low.pressure / resting_pressure, k):
            break
        high, speed = low, speed + gain

    def shortfall(ratio: float) -> float:
        part = math.log(high.pressure / (ratio * resting_pressure)) / math.log(high.pressure / low.pressure)
        return resting_speed * _gas_speed(ratio, k) - speed - part * gain

    return root(shortfall, low.pressure / resting_pressure, high.pressure / resting_pressure)
