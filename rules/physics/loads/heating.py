"""A real fluid that is heated at constant pressure without boiling."""

import math
from typing import TypedDict

from rules.errors import OutOfRange
from rules.physics.composition import checked_mixture
from rules.physics.equilibrium import Equilibrium, Point, equilibrium, remembered
from rules.physics.isentrope import nozzle_flux
from rules.physics.substances import Components

PROBE = 0.02
"""The step in kelvin over which the slopes of volume and enthalpy are taken."""
LIQUID_STEPS = 8
SUPERCRITICAL_RANGE, SUPERCRITICAL_STEPS = (0.9, 1.5), 12
"""Where the worst temperature is looked for, as multiples of the critical one."""


class Swelling(TypedDict):
    """The fluid at the temperature that governs."""

    temperature: float
    expansion_coefficient: float
    specific_heat: float


def critical_pressure(components: Components) -> float | None:
    """That of a pure fluid. A mixture's is not looked for: its flashes fail near it."""
    return float(equilibrium(components).state.p_critical()) if len(components) == 1 else None


@remembered
def can_boil(components: Components, pressure: float, temperature: float) -> bool:
    """Whether the fluid is no longer all liquid at this temperature."""
    if len(components) > 1:
        return checked_mixture(components, has_liquid=True).at_temperature(pressure, temperature).quality > 0
    fluid = equilibrium(components)
    if pressure >= fluid.state.p_critical():
        return bool(temperature >= fluid.state.T_critical())
    return temperature >= fluid.at_vapour_fraction(pressure, 0).temperature - PROBE


@remembered
def greatest_swelling(components: Components, pressure: float, coldest: float, hottest: float) -> Swelling:
    """Where in a range of temperature the liquid expands most for its heat: the largest α/cp."""
    fluid = equilibrium(components)
    temperatures = {coldest + (hottest - coldest) * step / LIQUID_STEPS for step in range(LIQUID_STEPS + 1)}
    worst = max((_swelling(fluid, pressure, each)[0] for each in sorted(temperatures)), key=_per_heat)
    if _per_heat(worst) <= 0:
        raise OutOfRange(f"So cold, {fluid.label} shrinks as it warms: enter the temperature of the heat source.")
    return worst


@remembered
def worst_supercritical_step(components: Components, pressure: float, back_pressure: float) -> Swelling:
    """The temperature at which the flow Q·α/cp needs the most area, after Ouderkirk."""
    from scipy.optimize import minimize_scalar

    fluid = equilibrium(components)

    def area(temperature: float) -> float:
        swelling, point = _swelling(fluid, pressure, temperature)
        return _per_heat(swelling) / nozzle_flux(components, point, pressure, back_pressure)

    low, high = (multiple * fluid.state.T_critical() for multiple in SUPERCRITICAL_RANGE)
    step = (high - low) / SUPERCRITICAL_STEPS
    areas = {}
    for temperature in (low + n * step for n in range(SUPERCRITICAL_STEPS + 1)):
        try:
            areas[temperature] = area(temperature)
        except OutOfRange:
            continue  # It would freeze in the nozzle. The verdict is `review` whichever step governs.
    if not areas:
        raise fluid.failure(pressure)
    worst = max(areas, key=areas.__getitem__)
    bounds = max(worst - step, min(areas)), min(worst + step, max(areas))
    found = minimize_scalar(lambda trial: -area(float(trial)), bounds=bounds, method="bounded", options={"xatol": 0.2})
    return _swelling(fluid, pressure, float(found.x) if -found.fun > areas[worst] else worst)[0]


def _swelling(fluid: Equilibrium, pressure: float, temperature: float) -> tuple[Swelling, Point]:
    colder, point = (fluid.at_temperature(pressure, temperature - step) for step in (PROBE, 0.0))
    swelling: Swelling = {
        "temperature": temperature,
        "expansion_coefficient": math.log(colder.density / point.density) / PROBE,
        "specific_heat": (point.enthalpy - colder.enthalpy) / PROBE,
    }
    return swelling, point


def _per_heat(swelling: Swelling) -> float:
    return swelling["expansion_coefficient"] / swelling["specific_heat"]
