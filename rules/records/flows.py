"""Volume flows, turned into mass flows with their scenario's fluid."""

import math
from collections.abc import Mapping
from typing import Any

from rules.errors import NeedsEntry, OutOfRange
from rules.physics.fluid import state_of
from rules.physics.substances import components_of, molar_mass_of
from rules.records.quantities import AIR_MOLAR_MASS, stored
from rules.records.scrutiny import Part, Scrutiny
from rules.records.spelling import Unreadable
from rules.records.units import SIXTY_FAHRENHEIT

AIR_RATIO = 1.4
LOOKED_UP = {"name", "composition"}


def settle_flows(scenario: Part, at: str, scrutiny: Scrutiny, pressure: float | None, *names: str) -> None:
    """Replaces each volume flow by its mass flow. `pressure` is the fluid's, in Pa(a), if it is known."""
    for name in names:
        if isinstance(scenario.get(name), dict):
            ((kind, volume),) = scenario[name].items()
            try:
                scenario[name] = stored(volume * _mass_per_volume(kind, scenario, pressure), "the mass flow")
            except (OutOfRange, Unreadable) as cause:
                if scrutiny.spreadsheet:
                    scrutiny.set_aside(scenario, at, name, f"it is read as not known: {cause}", is_needed=True)
                else:
                    del scenario[name]
                    scrutiny.refuse(at + name, f"{str(cause).rstrip('.')}; or give a mass flow, such as kg/h")


def _mass_per_volume(kind: str, scenario: Part, pressure: float | None) -> float:
    fluid = scenario.get("fluid", {})
    if kind == "liquid":
        fluid = _described(scenario, pressure)
        if fluid.get("phase") == "gas":
            raise OutOfRange("a gas's volume flow must be at standard conditions, as in Nm3/h, Sm3/h or SCFM")
        return _needed(fluid, "density", "a liquid's volume flow")
    if fluid.get("phase", "gas") != "gas":
        raise OutOfRange(f"a standard gas volume cannot measure a {fluid['phase']} fluid")
    if fluid.keys() & LOOKED_UP:
        molar_mass = molar_mass_of(components_of(fluid))
    else:
        molar_mass = _needed(fluid, "molar_mass", "a gas's volume flow")
    is_air = abs(molar_mass - AIR_MOLAR_MASS) < 0.1 and abs(fluid.get("k", AIR_RATIO) - AIR_RATIO) < 0.02
    return molar_mass if kind == "gas" or is_air else _air_equivalent(_described(scenario, pressure), scenario)


def _described(scenario: Part, pressure: float | None) -> Mapping[str, Any]:
    """The fluid's phase and properties, also where the scenario only names it."""
    fluid: Part = scenario.get("fluid", {})
    if fluid.keys().isdisjoint(LOOKED_UP):
        return fluid
    if pressure is None:
        raise OutOfRange("a named fluid's volume flow needs the pressure (a device's set pressure)")
    try:
        return state_of(fluid, pressure, scenario.get("temperature"), scenario.get("quality"))
    except NeedsEntry as needed:
        raise OutOfRange(f"a named fluid's volume flow needs its {needed.key.rpartition('.')[2]}") from None


def _air_equivalent(fluid: Mapping[str, Any], scenario: Part) -> float:
    """The kg of this gas that a nozzle passes for each kmol of air at 60 °F."""
    if fluid.get("phase", "gas") != "gas":
        raise OutOfRange(f"an air equivalent cannot measure a {fluid['phase']} fluid")
    k, temperature = (_needed({**scenario, **fluid}, name, "an air equivalent") for name in ("k", "temperature"))
    gas = _choked_flux(k, fluid["molar_mass"], fluid.get("z", 1.0) * temperature)
    return AIR_MOLAR_MASS * gas / _choked_flux(AIR_RATIO, AIR_MOLAR_MASS, SIXTY_FAHRENHEIT)


def _choked_flux(k: float, molar_mass: float, temperature: float) -> float:
    """In proportion to what one nozzle passes at one pressure: the basis of ASME VIII's capacity conversions."""
    expansion = math.exp(-1) if math.isclose(k, 1) else (2 / (k + 1)) ** ((k + 1) / (k - 1))
    return math.sqrt(k * expansion * molar_mass / temperature)


def _needed(part: Mapping[str, Any], name: str, what: str) -> float:
    if name not in part:
        raise OutOfRange(f"{what} needs the fluid's {name}")
    return float(part[name])
