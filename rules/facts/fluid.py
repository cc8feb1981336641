"""The fluid of a scenario: a device's at the pressure of rated flow, a line's at its own."""

from typing import Any

from rules.engine import (
    Fact,
    Formula,
    by_subject,
    first,
    given,
    known,
    largest,
    missing,
    out_of_range,
    solver,
    sqrt,
    when,
)
from rules.facts.codes import relieving_pressure
from rules.facts.device import rated_pressure
from rules.facts.loads import release
from rules.facts.site import R, atmosphere
from rules.facts.stated_fluid import fluid, is_named, quality, stated_phase, stated_temperature
from rules.physics import fluid as library
from rules.physics import isenthalp
from rules.physics.constants import GAS_VISCOSITY, LIQUID_VISCOSITY
from rules.physics.media import Medium

STATE = {
    "phase": ("Phase", ""),
    "temperature": ("Temperature", "K"),
    "density": ("Density", "kg/m3"),
    "sound_speed": ("Speed of sound", "m/s"),
    "viscosity": ("Viscosity", "Pa s"),
    "molar_mass": ("Molar mass", "kg/kmol"),
    "k": ("Ratio of specific heats, of the ideal gas", "1"),
    "z": ("Compressibility factor", "1"),
    "omega": ("Omega parameter", "1"),
    "vapour_pressure": ("Vapour pressure", "Pa(a)"),
}


@solver(version=2, answer=STATE, is_slow=True)
def fluid_state(
    fluid: dict[str, Any], pressure: float, temperature: float | None, quality: float | None
) -> library.State:
    """Phase and properties from CoolProp; for gas in a liquid that does not flash, from those of the two parts."""
    return library.state_of(fluid, pressure, temperature, quality)


line_pressure = Fact("line_pressure", "P", "Pa(a)", "Pressure in the line", key="scenario.pressure")
fluid_pressure = by_subject(line=line_pressure, other=rated_pressure)

is_flashed = Fact(
    "is_flashed",
    "flashed",
    "",
    "The fluid is given by name or by composition",
    is_named | (release.is_released & release.takes_exchanger_fluid),
)
is_looked_up = Fact(
    "is_looked_up",
    "looked up",
    "",
    "The fluid is given by name, by composition or by its two parts, not by its properties",
    is_flashed | given("scenario.fluid.gas_fraction"),
)


def state_at(pressure: Formula) -> Formula:
    """The looked-up state of the scenario's fluid at a pressure."""
    return when(
        release.is_released,
        fluid_state(release.fluid, pressure, release.temperature, release.quality),
        fluid_state(fluid, pressure, first(stated_temperature, None), first(quality, None)),
    )


state = Fact("fluid_state", "state", "", "State of the fluid", state_at(fluid_pressure))
fluid_notice = when(is_looked_up, state["notice"], "")


def _property(name: str, symbol: str, unit: str, title: str, otherwise: Formula | float | None = None) -> Fact:
    """A property that is entered, looked up, or else given by `otherwise`, where there is a default."""
    key = f"scenario.fluid.{name}"
    looked_up = when(state[name] == None, missing(key), state[name])  # noqa: E711
    formula = when(is_looked_up, looked_up, missing(key) if otherwise is None else otherwise)
    origin = "computed" if otherwise is None else when(is_looked_up, "computed", "default")
    return Fact(
        name,
        symbol,
        unit,
        title,
        formula,
        key=key,
        origin=origin,
        source="CoolProp, or a typical value" if otherwise is not None else "CoolProp",
    )


phase = Fact("phase", "phase", "", "Phase", when(is_looked_up, state["phase"], stated_phase))
is_gas, is_liquid, is_two_phase = phase == "gas", phase == "liquid", phase == "two-phase"
is_real = is_flashed & state["is_real"]
"""A named gas other than steam, a supercritical fluid, or a mixture by composition."""
is_steam = is_looked_up & state["is_steam"]

temperature = Fact(
    "temperature",
    "T",
    "K",
    "Temperature",
    when(is_looked_up, state["temperature"], release.is_released, release.temperature, stated_temperature),
)
molar_mass = _property("molar_mass", "M", "kg/kmol", "Molar mass")
k = _property("k", "k", "1", "Ratio of specific heats, of the ideal gas")
z = _property("z", "Z", "1", "Compressibility factor", 1.0)
viscosity = _property("viscosity", "μ", "Pa s", "Viscosity", when(is_gas, GAS_VISCOSITY, LIQUID_VISCOSITY))
omega = _property("omega", "ω", "1", "Omega parameter")
vapour_pressure = _property("vapour_pressure", "P_v", "Pa(a)", "Vapour pressure")
critical_pressure = _property("critical_pressure", "P_crit", "Pa(a)", "Critical pressure")
stated_density = _property("density", "ρ_0", "kg/m3", "Density at the relieving pressure, or at a line's own")
bulk_modulus = Fact("bulk_modulus", "K_s", "Pa", "Isentropic bulk modulus", key="scenario.fluid.bulk_modulus")

reference_pressure = when(is_looked_up, fluid_pressure, by_subject(line=line_pressure, other=relieving_pressure))
"""The pressure at which `stated_density` and `omega` hold."""
_pressure_ratio = Fact(
    "reference_ratio",
    "P_0/P",
    "1",
    "Pressure at which two phases are described, over that at which they flow",
    largest(reference_pressure / fluid_pressure, 1.0),
)
_is_expanded = is_two_phase & (_pressure_ratio > 1)

density = Fact(
    "flowing_density",
    "ρ",
    "kg/m3",
    "Density",
    when(
        is_gas,
        fluid_pressure * molar_mass / (z * R * temperature),
        _is_expanded,
        stated_density / (omega * (_pressure_ratio - 1) + 1),
        stated_density,
    ),
)
mixture_sound_speed = Fact(
    "mixture_sound_speed",
    "c_ω",
    "m/s",
    "Speed of sound in two phases, by the omega method",
    sqrt(reference_pressure * stated_density / omega) / (density * _pressure_ratio),
    source="API 520 Part I",
)
open_sound_speed = Fact(
    "fluid_sound_speed",
    "c_0",
    "m/s",
    "Speed of sound in the open fluid",
    when(
        is_looked_up,
        state["sound_speed"],
        is_gas,
        sqrt(k * z * R * temperature / molar_mass),
        is_liquid,
        when(known(bulk_modulus), sqrt(bulk_modulus / density), missing("scenario.fluid.sound_speed")),
        mixture_sound_speed,
    ),
    key="scenario.fluid.sound_speed",
)
flashes = Fact(
    "flashes",
    "flashes",
    "",
    "The liquid boils above atmospheric pressure",
    is_liquid & first(vapour_pressure > atmosphere, False),
)


@solver(version=1)
def gas_medium(molar_mass: float, k: float, z: float, viscosity: float, temperature: float) -> Medium:
    """The gas, for the flow calculation."""
    return {
        "phase": "gas",
        "molar_mass": molar_mass,
        "k": k,
        "z": z,
        "viscosity": viscosity,
        "temperature": temperature,
    }


@solver(version=1)
def liquid_medium(density: float, viscosity: float) -> Medium:
    """The liquid, for the flow calculation."""
    return {"phase": "liquid", "density": density, "viscosity": viscosity}


@solver(version=1)
def mixture_medium(density: float, omega: float, pressure: float, viscosity: float, subcooled: bool) -> Medium:
    """The mixture, or the liquid that flashes below its vapour pressure, for the omega method."""
    described = {"density": density, "omega": omega, "pressure": pressure, "viscosity": viscosity}
    return {"phase": "two-phase", **described, "subcooled": subcooled}


@solver(version=1, is_slow=True)
def looked_up_medium(state: library.State, atmosphere: float) -> Medium:
    """The fluid, for the flow calculation. A real one is a table of its states at the source's enthalpy, from CoolProp.

    Each row has P, P·v, the fall of P·v for each J/kg of speed, the vapour quality and T.
    """
    return isenthalp.medium_of(state, atmosphere)


omega_medium = Fact(
    "omega_medium",
    "medium_ω",
    "",
    "The fluid for the omega method",
    when(
        is_two_phase,
        mixture_medium(stated_density, omega, reference_pressure, viscosity, False),
        is_looked_up | known(omega),
        mixture_medium(density, omega, vapour_pressure, viscosity, True),
        out_of_range("The liquid flashes on its way out. Name the fluid, or enter the back pressure from a study."),
    ),
)
medium = Fact(
    "medium",
    "medium",
    "",
    "The fluid as it flows",
    when(
        is_flashed,
        looked_up_medium(state, atmosphere),
        is_gas,
        gas_medium(molar_mass, k, z, viscosity, temperature),
        is_two_phase | flashes,
        omega_medium,
        liquid_medium(density, viscosity),
    ),
)
