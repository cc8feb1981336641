"""The properties of a mixture that is given by its composition, and the mixtures that are not to be trusted."""

import math
import re

from rules.errors import NeedsEntry, OutOfRange
from rules.physics.constants import GAS_CONSTANT, GAS_VISCOSITY, LIQUID_VISCOSITY
from rules.physics.equilibrium import MixtureEquilibrium, Point, remembered
from rules.physics.media import root
from rules.physics.state import FLASH_RATIO, NEAR_BOILING, NO_VISCOSITY, State
from rules.physics.substances import Components, backend

POLAR = {"Water", "HeavyWater", "Methanol", "Ethanol", "Ammonia"}
CUBIC = "The property library lacks a pair of these components, so the Peng-Robinson equation is used."


def checked_mixture(components: Components, has_liquid: bool) -> MixtureEquilibrium:
    """The mixture's flashes, unless they are known to be far off."""
    fluid = MixtureEquilibrium(components)
    names = {name for name, _ in components}
    if fluid.equation == "PR" and names & POLAR:
        raise OutOfRange(
            "The property library lacks a pair of these components, and the Peng-Robinson equation is too far off "
            "with water, an alcohol or ammonia. Enter the mixture's properties."
        )
    if has_liquid and "Water" in names and any(map(_is_hydrocarbon, names)):
        raise OutOfRange(
            "Water and a hydrocarbon can form two liquids, which the property library cannot flash. "
            "Enter the mixture's properties."
        )
    return fluid


def _is_hydrocarbon(name: str) -> bool:
    return set(re.findall("[A-Z][a-z]?", backend("HEOS", name).fluid_param_string("formula"))) == {"C", "H"}


@remembered
def mixture_state(
    components: Components, phase: str | None, pressure: float, temperature: float | None, quality: float | None
) -> State:
    """The state at a pressure and either a temperature or a quality. `phase` is the one stated, if any."""
    fluid = checked_mixture(components, has_liquid=quality is not None and quality < 1)
    notices = [CUBIC] if fluid.equation == "PR" else []
    if quality is not None:
        point = _at_quality(fluid, pressure, quality)
    elif temperature is None:
        raise NeedsEntry("scenario.temperature")
    else:
        point = _at_temperature(fluid, pressure, temperature)
        if phase == "gas" and point.quality < 1:
            point, quality = _at_quality(fluid, pressure, 1), 1
            notices.append("At this pressure the mixture would condense: taken at its dew point.")
        checked_mixture(components, has_liquid=point.quality < 1)
        # As with a pure fluid, a vapour may be meant whose temperature is a little off.
        if (
            phase is None
            and point.quality == 0
            and fluid.at_temperature(pressure, temperature + NEAR_BOILING).quality == 1
        ):
            raise NeedsEntry("scenario.fluid.phase")
    found = "gas" if point.quality == 1 else "liquid" if point.quality == 0 and quality is None else "two-phase"
    if phase not in (None, found) and quality is None:
        if found != "two-phase":
            raise OutOfRange(f"At this pressure and temperature the mixture is a {found}, not {phase}: check both.")
        notices.append("At this pressure the mixture has begun to boil: taken as two-phase.")
    try:
        return _described(fluid, point, found, quality is not None, notices)
    except (ValueError, RuntimeError, ArithmeticError) as error:
        raise fluid.failure(pressure, "gives no properties") from error


def _at_temperature(fluid: MixtureEquilibrium, pressure: float, temperature: float) -> Point:
    coldest = min(backend("HEOS", name).Tmin() for name, _ in fluid.components)
    if not coldest <= temperature <= 1500:
        raise fluid.failure(pressure, "is outside its range of temperature")
    return fluid.at_temperature(pressure, temperature)


def _at_quality(fluid: MixtureEquilibrium, pressure: float, quality: float) -> Point:
    """Our quality is by mass, and CoolProp's by moles."""
    fraction = quality
    if 0 < quality < 1:
        fraction = root(lambda trial: round(fluid.at_vapour_fraction(pressure, trial).quality - quality, 8), 0, 1)
    point = fluid.at_vapour_fraction(pressure, fraction)
    fluid.confirm(point)
    return point


def _described(fluid: MixtureEquilibrium, point: Point, phase: str, is_saturated: bool, notices: list[str]) -> State:
    pressure, state, library = point.pressure, fluid.state, fluid.library
    state.specify_phase(library.iphase_liquid if phase == "liquid" else library.iphase_gas)
    try:
        state.update(library.DmassT_INPUTS, point.density, point.temperature)
        heat_capacity, molar_mass = state.cp0molar(), 1000 * state.molar_mass()
        sound_speed, viscosity = (math.nan, math.nan) if phase == "two-phase" else _of_one_phase(fluid)
    finally:
        state.unspecify_phase()
    if not 0 < viscosity < math.inf:
        viscosity = GAS_VISCOSITY if phase == "gas" else LIQUID_VISCOSITY
        notices.append(NO_VISCOSITY)
    omega = vapour_pressure = None
    if phase == "two-phase":
        step = 1e-3 * pressure
        sound_speed = math.sqrt(
            step / (point.density - fluid.at_entropy(pressure - step, point.entropy, point).density)
        )
        omega, vapour_pressure = _flash_omega(fluid, point), pressure
    elif phase == "liquid":
        bubble = _bubble_point(fluid, point)
        omega, vapour_pressure = _flash_omega(fluid, bubble) if bubble.pressure > 5e4 else None, bubble.pressure
    return {
        "phase": phase,
        "is_steam": False,
        "is_real": True,
        "composition": dict(fluid.components),
        "pressure": pressure,
        "temperature": point.temperature,
        "density": point.density,
        "sound_speed": sound_speed,
        "viscosity": viscosity,
        "molar_mass": molar_mass,
        "k": heat_capacity / (heat_capacity - GAS_CONSTANT / 1000),
        "z": pressure * molar_mass / (point.density * GAS_CONSTANT * point.temperature),
        "omega": omega,
        "quality": point.quality if is_saturated or phase == "two-phase" else None,
        "vapour_pressure": vapour_pressure,
        "critical_pressure": None,
        "enthalpy": point.enthalpy,
        "entropy": point.entropy,
        "notice": " ".join(notices),
    }


def _of_one_phase(fluid: MixtureEquilibrium) -> tuple[float, float]:
    """The speed of sound and the viscosity, which CoolProp lacks for some components."""
    try:
        viscosity = fluid.state.viscosity()
    except (ValueError, RuntimeError):
        viscosity = math.nan
    return fluid.state.speed_sound(), viscosity


def _bubble_point(fluid: MixtureEquilibrium, liquid: Point) -> Point:
    fluid.state.update(fluid.library.QT_INPUTS, 0, liquid.temperature)
    bubble = fluid.at_vapour_fraction(fluid.state.p(), 0)
    if bubble.pressure > 1.001 * liquid.pressure or abs(bubble.temperature - liquid.temperature) > 0.05:
        raise fluid.failure(liquid.pressure, "finds no bubble point")
    if bubble.pressure > 5e4:
        fluid.confirm(bubble)
    return bubble


def _flash_omega(fluid: MixtureEquilibrium, point: Point) -> float:
    return 9 * (point.density / fluid.at_entropy(FLASH_RATIO * point.pressure, point.entropy, point).density - 1)
