"""The state of a named fluid, from CoolProp, and of a frozen mixture of gas and liquid."""

import functools
import math
from typing import Any

from rules.errors import NeedsEntry, OutOfRange
from rules.physics.composition import mixture_state
from rules.physics.constants import GAS_CONSTANT, GAS_VISCOSITY, LIQUID_VISCOSITY
from rules.physics.property_library import coolprop
from rules.physics.state import FLASH_RATIO, NEAR_BOILING, NO_VISCOSITY
from rules.physics.state import State as State
from rules.physics.substances import components_of, spelling
from rules.physics.substances import substance as substance


def state_of(fluid: dict[str, Any], pressure: float, temperature: float | None, quality: float | None) -> State:
    """The state of a record's fluid that is given by name, by composition, or as a frozen mixture."""
    if "composition" in fluid:
        if len(components := components_of(fluid)) == 1:
            return named_state(components[0][0], fluid.get("phase"), pressure, temperature, quality)
        return mixture_state(components, fluid.get("phase"), pressure, temperature, quality).copy()
    if "gas_fraction" not in fluid:
        return named_state(fluid["name"], fluid.get("phase"), pressure, temperature, quality)
    if temperature is None:
        raise NeedsEntry("scenario.temperature")
    return frozen_state(fluid, pressure, temperature)


def named_state(
    name: str, phase: str | None, pressure: float, temperature: float | None, quality: float | None
) -> State:
    """The state at an absolute pressure and either a temperature or a quality. `phase` is the one stated, if any."""
    return _named_state(name, phase, pressure, temperature, quality).copy()


@functools.lru_cache(maxsize=4096)
def _named_state(
    name: str, phase: str | None, pressure: float, temperature: float | None, quality: float | None
) -> State:
    fluid = substance(name)
    is_called_steam = spelling(name).endswith("steam")
    if phase is None and is_called_steam and quality is None:
        phase = "gas"
    try:
        if quality is not None:
            if pressure >= fluid.p_critical():
                raise OutOfRange(f"Above its critical pressure {name} has no quality: enter its temperature.")
            state = _saturated(fluid, pressure, quality, "")
            state["is_steam"] &= quality == 1 or is_called_steam
            return state
        if phase == "two-phase":
            raise NeedsEntry("scenario.quality")
        if temperature is None:
            raise NeedsEntry("scenario.temperature")
        return _at_temperature(fluid, name, phase, pressure, temperature)
    except ValueError as error:
        raise OutOfRange(
            f"The property library has no state for {name} at this pressure and temperature: enter its properties."
        ) from error


def _at_temperature(fluid: Any, name: str, phase: str | None, pressure: float, temperature: float) -> State:
    if not fluid.Tmin() <= temperature <= 1.5 * fluid.Tmax() or pressure > fluid.pmax():
        raise ValueError("outside the equation of state")
    if fluid.p_triple() < pressure < fluid.p_critical():
        fluid.update(coolprop().PQ_INPUTS, pressure, 0)
        subcooling = fluid.T() - temperature
        is_liquid = subcooling > -0.01
        if is_liquid and phase == "gas":
            return _saturated(fluid, pressure, 1, f"At this pressure {name} would condense: taken as saturated vapour.")
        if is_liquid and phase is None and subcooling <= NEAR_BOILING:
            raise NeedsEntry("scenario.fluid.phase")
        if phase == "liquid" and -NEAR_BOILING <= subcooling < 0.01:
            return _saturated(fluid, pressure, 0, f"At this pressure {name} would boil: taken as saturated liquid.")
    else:
        is_liquid = pressure >= fluid.p_critical() and temperature < fluid.T_critical()
    found = "liquid" if is_liquid else "gas"
    if phase not in (None, found):
        raise OutOfRange(f"At this pressure and temperature {name} is a {found}, not a {phase}: check both.")
    fluid.update(coolprop().PT_INPUTS, pressure, temperature)
    state = _single_phase(fluid, pressure, found, "")
    if is_liquid:
        fluid.update(coolprop().QT_INPUTS, 0, temperature)
        state["vapour_pressure"] = fluid.p()
        # A cold liquid's flash would end below its triple point, but it is far from flashing in any pipe.
        state["omega"] = _flash_omega(fluid) if FLASH_RATIO * fluid.p() > max(fluid.p_triple(), 1e4) else None
    return state


def _single_phase(fluid: Any, pressure: float, phase: str, notice: str) -> State:
    heat_capacity = fluid.cp0molar()
    try:
        viscosity = fluid.viscosity()
    except ValueError:
        viscosity = GAS_VISCOSITY if phase == "gas" else LIQUID_VISCOSITY
        notice = f"{notice} {NO_VISCOSITY}".strip()
    is_steam = fluid.name() == "Water" and phase != "liquid"
    return {
        "phase": phase,
        "is_steam": is_steam,
        "is_real": (phase == "gas" and not is_steam) or pressure >= fluid.p_critical(),
        "composition": {fluid.name(): 1.0},
        "pressure": pressure,
        "temperature": fluid.T(),
        "density": fluid.rhomass(),
        "sound_speed": fluid.speed_sound(),
        "viscosity": viscosity,
        "molar_mass": fluid.molar_mass() * 1000,
        "k": heat_capacity / (heat_capacity - fluid.gas_constant()),
        "z": fluid.compressibility_factor(),
        "omega": None,
        "quality": None,
        "vapour_pressure": None,
        "critical_pressure": fluid.p_critical(),
        "enthalpy": fluid.hmass(),
        "entropy": fluid.smass(),
        "notice": notice,
    }


def _saturated(fluid: Any, pressure: float, quality: float, notice: str) -> State:
    fluid.update(coolprop().PQ_INPUTS, pressure, 1)
    state = _single_phase(fluid, pressure, "gas", notice)
    state["quality"] = quality
    if quality == 1:
        return state
    fluid.update(coolprop().PQ_INPUTS, pressure, 0)
    liquid_viscosity = _single_phase(fluid, pressure, "liquid", notice)["viscosity"]
    fluid.update(coolprop().PQ_INPUTS, pressure, quality)
    density, entropy, enthalpy = fluid.rhomass(), fluid.smass(), fluid.hmass()
    omega = _flash_omega(fluid)
    step = 1e-4 * pressure
    fluid.update(coolprop().PSmass_INPUTS, pressure - step, entropy)
    return {
        **state,
        "phase": "two-phase",
        "is_real": False,
        "density": density,
        "sound_speed": math.sqrt(step / (density - fluid.rhomass())),
        "viscosity": 1 / (quality / state["viscosity"] + (1 - quality) / liquid_viscosity),
        "omega": omega,
        "vapour_pressure": pressure,
        "enthalpy": enthalpy,
        "entropy": entropy,
    }


def _flash_omega(fluid: Any) -> float:
    density = fluid.rhomass()
    fluid.update(coolprop().PSmass_INPUTS, FLASH_RATIO * fluid.p(), fluid.smass())
    return float(9 * (density / fluid.rhomass() - 1))


def frozen_state(fluid: dict[str, Any], pressure: float, temperature: float) -> State:
    """A gas in a liquid that does not flash, with Wood's speed of sound."""
    share = _entry(fluid, "gas_fraction", "")
    gas_density, gas_speed, _ = _component(fluid, "gas", pressure, temperature)
    liquid_density, liquid_speed, viscosity = _component(fluid, "liquid", pressure, temperature)
    density = 1 / (share / gas_density + (1 - share) / liquid_density)
    void = share * density / gas_density
    compressibility = void / (gas_density * gas_speed**2) + (1 - void) / (liquid_density * liquid_speed**2)
    return {
        "phase": "two-phase",
        "is_steam": False,
        "is_real": False,
        "composition": {},
        "pressure": pressure,
        "temperature": temperature,
        "density": density,
        "sound_speed": 1 / math.sqrt(density * compressibility),
        "viscosity": viscosity,
        "molar_mass": gas_density * GAS_CONSTANT * temperature / pressure,
        "k": gas_density * gas_speed**2 / pressure,
        "z": 1.0,
        "omega": pressure * compressibility,
        "quality": share,
        "vapour_pressure": None,
        "critical_pressure": None,
        "enthalpy": None,
        "entropy": None,
        "notice": "",
    }


def _component(fluid: dict[str, Any], phase: str, pressure: float, temperature: float) -> tuple[float, float, float]:
    part, path = _entry(fluid, phase, ""), f"{phase}."
    if "name" in part:
        state = named_state(part["name"], phase, pressure, temperature, None)
        return state["density"], state["sound_speed"], state["viscosity"]
    if phase == "gas":
        density = pressure * _entry(part, "molar_mass", path) / (part.get("z", 1.0) * GAS_CONSTANT * temperature)
        return density, math.sqrt(_entry(part, "k", path) * pressure / density), GAS_VISCOSITY
    density = _entry(part, "density", path)
    speed = math.sqrt(part["bulk_modulus"] / density) if "bulk_modulus" in part else None
    return (
        density,
        part.get("sound_speed") or speed or _entry(part, "sound_speed", path),
        part.get("viscosity", LIQUID_VISCOSITY),
    )


def _entry(holder: dict[str, Any], key: str, path: str) -> Any:
    if key not in holder:
        raise NeedsEntry(f"scenario.fluid.{path}{key}")
    return holder[key]
