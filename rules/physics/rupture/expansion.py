"""The specific volume of a side's fluid at other pressures than its own."""

import functools
import math
from collections.abc import Callable
from itertools import pairwise
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import PchipInterpolator

from rules.errors import OutOfRange
from rules.physics.composition import checked_mixture
from rules.physics.equilibrium import equilibrium
from rules.physics.fluid import substance
from rules.physics.property_library import coolprop
from rules.physics.rupture.forms import Content
from rules.physics.substances import Components, components_of

Array: TypeAlias = NDArray[np.float64]
Flash: TypeAlias = Callable[[float], float | None]
"""ln v at a ln P, if the library finds it."""

WIDEST_STEP, FINEST_STEP = 0.4, 0.002
STRAIGHT_ENOUGH = 5e-4
"""A real fluid is flashed at steps in ln P that are halved until ln v is this close to a straight line."""


def isentropic_volumes(content: Content, pressures: Array) -> Array:
    """The fluid expanded or compressed without loss."""
    if "enthalpy" in content:
        return _real_volumes(content, pressures, throttled=False)
    if "k" in content:
        return np.power(content["pressure"] / pressures, 1 / content["k"]) / content["density"]
    if "omega" not in content:
        return np.full_like(pressures, 1 / content["density"])
    flash, omega = content["flash_pressure"], content["omega"]
    # From an omega of 1 up, the omega law would compress a mixture to nothing.
    if content["phase"] == "liquid" or omega >= 1:
        pressures = np.minimum(pressures, flash)
    return (omega * (flash / pressures - 1) + 1) / content["density"]


def throttled_volumes(content: Content, pressures: Array) -> Array:
    """The fluid at its own enthalpy, as it is once a jet's energy has dissipated."""
    if "enthalpy" in content:
        return _real_volumes(content, pressures, throttled=True)
    if "k" in content:
        return content["pressure"] / pressures / content["density"]
    return isentropic_volumes(content, pressures)


def _real_volumes(content: Content, pressures: Array, throttled: bool) -> Array:
    curve = _real_curve(
        components_of(content), content["pressure"], content["enthalpy"], throttled, float(pressures.min())
    )
    levels = np.log(pressures)
    below, above = np.minimum(levels - curve.x[0], 0), np.maximum(levels - curve.x[-1], 0)
    # Below the library's range (a triple point) it expands as an ideal gas; above the source it keeps its slope.
    volumes: Array = np.exp(curve(levels - below - above) - below + above * curve(curve.x[-1], 1))
    return volumes


@functools.lru_cache(maxsize=64)
def _real_curve(
    components: Components, pressure: float, enthalpy: float, throttled: bool, lowest: float
) -> PchipInterpolator:
    """ln v against ln P."""
    flash = (_pure_flash if len(components) == 1 else _mixture_flash)(components, pressure, enthalpy, throttled)
    points = _traced(flash, math.log(lowest), math.log(pressure))
    levels = sorted(points)
    logs = [points[level] for level in levels]
    is_astray = len(components) > 1 and any(low < high - STRAIGHT_ENOUGH for low, high in pairwise(logs))
    if len(levels) < 3 or levels[0] > math.log(max(0.9 * pressure, lowest)) or is_astray:
        raise cannot_follow(components, "expands")
    return PchipInterpolator(levels, logs)


def cannot_follow(components: Components, verb: str) -> OutOfRange:
    """The cause of a `review`."""
    name = equilibrium(components).label
    return OutOfRange(f"The property library cannot follow {name} as it {verb}: enter its phase and properties.")


def _mixture_flash(components: Components, pressure: float, enthalpy: float, throttled: bool) -> Flash:
    fluid = checked_mixture(components, has_liquid=True)
    source = fluid.at_enthalpy(pressure, enthalpy)

    def flash(level: float) -> float | None:
        try:
            if throttled:
                return -math.log(fluid.at_enthalpy(math.exp(level), enthalpy, source).density)
            return -math.log(fluid.at_entropy(math.exp(level), source.entropy, source).density)
        except OutOfRange:
            return None

    return flash


def _pure_flash(components: Components, pressure: float, enthalpy: float, throttled: bool) -> Flash:
    fluid = substance(components[0][0])
    fluid.update(coolprop().HmassP_INPUTS, enthalpy, pressure)
    entropy = fluid.smass()

    def flash(level: float) -> float | None:
        try:
            if throttled:
                fluid.update(coolprop().HmassP_INPUTS, enthalpy, math.exp(level))
            else:
                fluid.update(coolprop().PSmass_INPUTS, math.exp(level), entropy)
            return -math.log(fluid.rhomass())
        except ValueError:
            fluid.unspecify_phase()
            return None

    return flash


def _traced(function: Flash, low: float, high: float) -> dict[float, float]:
    """Points of a curve, closer together where it bends, without those at which the function gives None."""
    points = {low: function(low), high: function(high)}
    pending = [(low, high)]
    while pending:
        left, right = pending.pop()
        middle = (left + right) / 2
        points[middle] = function(middle)
        found = [value for level in (left, middle, right) if (value := points[level]) is not None]
        bends = abs(found[0] + found[2] - 2 * found[1]) > 2 * STRAIGHT_ENOUGH if len(found) == 3 else bool(found)
        if right - left > (FINEST_STEP if bends else WIDEST_STEP):
            pending += [(left, middle), (middle, right)]
    return {level: value for level, value in points.items() if value is not None}


def throttled_temperature(components: Components, enthalpy: float, pressure: float) -> float:
    """The temperature of a real fluid at an enthalpy and an absolute pressure."""
    if len(components) > 1:
        return checked_mixture(components, has_liquid=True).at_enthalpy(pressure, enthalpy).temperature
    name = components[0][0]
    fluid = substance(name)
    try:
        fluid.update(coolprop().HmassP_INPUTS, enthalpy, pressure)
    except ValueError:
        fluid.unspecify_phase()
        raise OutOfRange(f"The property library has no state for {name} once expanded: it may freeze.") from None
    return float(fluid.T())
