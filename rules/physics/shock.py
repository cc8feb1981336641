"""The shock that a burst disk sends into gas at rest."""

import math

from rules.physics.media import root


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
