"""Volume flows, turned into mass flows with their scenario's fluid."""

import math

from rules.errors import OutOfRange
from rules.records.numbers import rounded
from rules.records.quantities import AIR_MOLAR_MASS
from rules.records.scrutiny import Part, Scrutiny
from rules.records.units import SIXTY_FAHRENHEIT

AIR_RATIO = 1.4


def settle_flows(scenario: Part, at: str, scrutiny: Scrutiny, pressure: float | None, *names: str) -> None:
    """Replaces each volume flow by its mass flow. `pressure` is the fluid's, in Pa(a), if it is known."""
    for name in names:
        if isinstance(scenario.get(name), dict):
            ((kind, volume),) = scenario[name].items()
            try:
                scenario[name] = rounded(volume * _mass_per_volume(kind, scenario, pressure))
            except OutOfRange as cause:
                del scenario[name]
                if scrutiny.spreadsheet:
                    scrutiny.notice(at + name, f"it is left out as missing: {cause}")
                else:
                    scrutiny.refuse(at + name, f"{cause}; or give a mass flow, such as kg/h")


def _mass_per_volume(kind: str, scenario: Part, pressure: float | None) -> float:
    fluid = scenario.get("fluid", {})
    if kind == "liquid":
        if fluid.get("phase") == "gas":
            raise OutOfRange("a gas's volume flow must be at standard conditions, as in Nm3/h, Sm3/h or SCFM")
        return _needed(fluid, "density", "a liquid's volume flow")
    if fluid.get("phase", "gas") != "gas":
        raise OutOfRange(f"a standard gas volume cannot measure a {fluid['phase']} fluid")
    if kind == "gas":
        return _needed(fluid, "molar_mass", "a gas's volume flow")
    molar_mass, k = (_needed(fluid, name, "an air equivalent") for name in ("molar_mass", "k"))
    temperature = _needed(scenario, "temperature", "an air equivalent")
    gas = _choked_flux(k, molar_mass, fluid.get("z", 1.0) * temperature)
    return AIR_MOLAR_MASS * gas / _choked_flux(AIR_RATIO, AIR_MOLAR_MASS, SIXTY_FAHRENHEIT)


def _choked_flux(k: float, molar_mass: float, temperature: float) -> float:
    """In proportion to what one nozzle passes at one pressure: the basis of ASME VIII's capacity conversions."""
    expansion = math.exp(-1) if math.isclose(k, 1) else (2 / (k + 1)) ** ((k + 1) / (k - 1))
    return math.sqrt(k * expansion * molar_mass / temperature)


def _needed(part: Part, name: str, what: str) -> float:
    if name not in part:
        raise OutOfRange(f"{what} needs the fluid's {name}")
    return float(part[name])
