"""The fluid where it comes from: ahead of a valve or a broken tube, or at a machine's suction."""

from typing import Any

from rules.engine import Fact, Formula, PipeFact, each, first, given, known, largest, missing, solver, when
from rules.errors import NeedsEntry
from rules.facts import stated_fluid as stated
from rules.facts.codes import relieving_pressure
from rules.facts.equipment import has_items
from rules.facts.loads.method import BLOWBY, DISPLACEMENT, method
from rules.facts.site import R
from rules.physics import fluid as library

SHOWN = {
    "phase": ("Phase", ""),
    "temperature": ("Temperature", "K"),
    "density": ("Density", "kg/m3"),
    "k": ("Ratio of specific heats, of the ideal gas", "1"),
    "vapour_pressure": ("Vapour pressure", "Pa(a)"),
}


@solver(version=1)
def in_phase(fluid: dict[str, Any], phase: str) -> dict[str, Any]:
    """The same fluid, in this phase."""
    return fluid | {"phase": phase}


@solver(version=1, answer=SHOWN, is_slow=True)
def state_at_source(
    fluid: dict[str, Any], pressure: float, temperature: float | None, quality: float | None
) -> library.State:
    """Phase and properties at the source, from CoolProp."""
    return library.state_of(fluid, pressure, temperature, quality if temperature is None else None)


@solver(version=1, is_slow=True)
def phase_in_machine(fluid: dict[str, Any], suction: float, discharge: float, temperature: float) -> str:
    """The phase that the fluid has at both pressures. If they differ, the record must say which is meant."""
    phases = {library.state_of(fluid, pressure, temperature, None)["phase"] for pressure in (suction, discharge)}
    if len(phases) > 1:
        raise NeedsEntry("scenario.fluid.phase")
    return phases.pop()


suction_pressure = Fact("suction_pressure", "P_u", "Pa(a)", "Highest suction pressure", key="scenario.suction_pressure")
item_source = PipeFact(
    "item_source_pressure",
    "P_0,item",
    "Pa(a)",
    "Highest source pressure of the item; 0 if none is entered",
    0.0,
    key="pipe.highest_source_pressure",
)
item_sources = Fact(
    "item_source_pressures", "P_0,items", "Pa(a)", "Highest source pressures of the items", each("walls", item_source)
)
pressure = Fact(
    "source_pressure",
    "P_0",
    "Pa(a)",
    "Pressure of the source",
    when(has_items & (largest(item_sources) > 0), largest(item_sources), missing("scenario.source_pressure")),
    key="scenario.source_pressure",
)
has_temperature = Fact(
    "has_source_temperature",
    "T_0 entered",
    "",
    "The source's temperature is entered",
    given("scenario.source_temperature"),
)
# A compressor's suction is colder than its discharge, so there the scenario's temperature would give too low a load.
temperature = Fact(
    "source_temperature",
    "T_0",
    "K",
    "Temperature of the source",
    when(method == DISPLACEMENT, missing("scenario.source_temperature"), stated.stated_temperature),
    key="scenario.source_temperature",
    origin="default",
)
machine_phase = Fact(
    "machine_phase",
    "phase_mach",
    "",
    "Phase in the machine",
    when(
        known(stated.stated_phase) | ~stated.is_named,
        stated.stated_phase,
        phase_in_machine(
            stated.fluid, suction_pressure, relieving_pressure, first(temperature, stated.stated_temperature)
        ),
    ),
)

_upstream_pressure = Fact(
    "intake_pressure",
    "P_intake",
    "Pa(a)",
    "Pressure at the source or the suction",
    when(method == DISPLACEMENT, suction_pressure, pressure),
)
_fluid = when(method == BLOWBY, in_phase(stated.fluid, "gas"), stated.fluid)
_temperature = when(method == DISPLACEMENT, temperature, first(temperature, None))
state = Fact(
    "source_state",
    "state_0",
    "",
    "State of the fluid at the source",
    state_at_source(_fluid, _upstream_pressure, _temperature, first(stated.quality, None)),
)
phase = Fact(
    "source_phase", "phase_0", "", "Phase at the source", when(stated.is_named, state["phase"], stated.stated_phase)
)
is_gas = phase == "gas"


def _property(name: str, symbol: str, unit: str, title: str, default: float | None = None) -> Formula:
    """A property that is entered for the fluid, or else looked up at the source."""
    key = f"scenario.fluid.{name}"
    absent = missing(key) if default is None else default
    looked_up = when(stated.is_named & (state[name] != None), state[name], absent)  # noqa: E711
    origin = "computed" if default is None else when(stated.is_named, "computed", "default")
    return Fact(f"source_{name}", symbol, unit, f"{title} at the source", looked_up, key=key, origin=origin)


molar_mass = _property("molar_mass", "M_0", "kg/kmol", "Molar mass")
k = _property("k", "k_0", "1", "Ratio of specific heats")
z = _property("z", "Z_0", "1", "Compressibility factor", 1.0)
vapour_pressure = _property("vapour_pressure", "P_v,up", "Pa(a)", "Vapour pressure", 0.0)
critical_pressure = _property("critical_pressure", "P_c,0", "Pa(a)", "Critical pressure")
liquid_density = Fact("source_liquid_density", "ρ_l", "kg/m3", "Density of the liquid", key="scenario.fluid.density")
density = Fact(
    "upstream_density",
    "ρ_up",
    "kg/m3",
    "Density at the source",
    when(
        stated.is_named,
        state["density"],
        is_gas,
        _upstream_pressure * molar_mass / (z * R * temperature),
        phase == "liquid",
        liquid_density,
        missing("scenario.source_density"),
    ),
    key="scenario.source_density",
)
