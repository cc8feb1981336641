"""The forces on the piping of an exchanger's device while it vents a broken tube."""

from rules.engine import Fact, Formula, count, first, largest, one, solver, sqrt, when
from rules.facts.device import is_disk, orifice_area
from rules.facts.forces import is_open, load_factor
from rules.facts.orifice import device_coefficient
from rules.facts.rating import has_outlet
from rules.facts.rupture import sides
from rules.facts.rupture.sides import MELHEM_2018
from rules.facts.rupture.venting import heat_doubt, venting
from rules.facts.rupture.vents import opening_pressure
from rules.facts.site import atmosphere, tag
from rules.facts.transient_forces import Driver, first_flow_of_disk, shock_on_first_run, slug
from rules.physics.valves import LIQUID_COEFFICIENT


def _of_exchanger(name: str, symbol: str, unit: str, title: str, formula: Formula) -> Fact:
    """Declares a fact of the exchanger, and the same on the sheet of each of its devices."""
    own = Fact(f"exchanger_{name}", symbol, unit, title, formula)
    return Fact(f"vented_{name}", symbol, unit, title, one("exchanger", own))


def _first_out(fact: sides.Pair) -> Formula:
    """Of the fluid that makes the slug: the low side's, or the source's where the low side holds gas."""
    return when(sides.low_holds_gas, fact.source, fact.low)


has_slug = _of_exchanger("has_slug", "slug", "", "Liquid reaches the outlet", _first_out(sides.phase) != "gas")
density = _of_exchanger("density", "ρ_slug", "kg/m3", "Density of the first slug", _first_out(sides.density))
viscosity = _of_exchanger("viscosity", "μ_slug", "Pa s", "Viscosity of the first slug", _first_out(sides.viscosity))
first_flow = Fact(
    "rupture_first_flow",
    "m_u",
    "kg/s",
    "Flow into the empty outlet",
    when(
        is_disk,
        first_flow_of_disk(density, viscosity),
        first(device_coefficient, LIQUID_COEFFICIENT)
        * orifice_area
        * sqrt(2 * density * (opening_pressure - atmosphere)),
    ),
    source=MELHEM_2018,
)
first_slug = slug("rupture_", first_flow, density)
fills_outlet = Fact(
    "slug_fills_outlet",
    "fills outlet",
    "",
    "The slug has an outlet pipe to fill",
    has_slug & ~(is_open & has_outlet & (count("outlet") == 0)),
)

holds_gas = _of_exchanger("holds_gas", "gas", "", "The low side holds gas", sides.low_holds_gas)
shock_force = shock_on_first_run(
    "rupture_",
    Driver(
        # The shock's equations divide by k - 1.
        largest(
            _of_exchanger("k", "k_gas", "1", "Ratio of specific heats of the low side's gas", sides.k.low), 1 + 1e-6
        ),
        _of_exchanger("molar_mass", "M_gas", "kg/kmol", "Molar mass of the low side's gas", sides.molar_mass.low),
        _of_exchanger("temperature", "T_gas", "K", "Temperature of the low side's gas", sides.temperature.low),
        opening_pressure,
        _of_exchanger("is_looked_up", "gas looked up", "", "The low side's gas is looked up", sides.is_looked_up.low),
        _of_exchanger("state", "state_gas", "", "State of the low side's gas", sides.state.low),
    ),
)
sends_shock = holds_gas & is_disk & ~is_open


@solver(version=1)
def force_at(forces: dict[str, float], tag: str) -> float:
    """This device's peak of m·u + (Pe − Pa)·A in the exchanger's venting transient; none if it does not open."""
    return forces.get(tag, 0.0)


_forces = _of_exchanger("exit_forces", "forces", "", "Exit forces in the venting transient", venting["exit_forces"])
doubt = _of_exchanger(
    "heat_doubt", "doubt_heat", "", "Why the heat between the fluids is beyond the method", heat_doubt
)
exit_force = Fact(
    "rupture_exit_force",
    "F_end",
    "N",
    "Peak of the net force at each open end",
    when(is_open, force_at(_forces, tag), 0.0),
    source=MELHEM_2018,
)
design_force = Fact(
    "rupture_design_force",
    "F",
    "N",
    "Force for static analysis",
    load_factor * largest(exit_force, when(fills_outlet, first_slug.peak, 0.0), when(sends_shock, shock_force, 0.0)),
)
