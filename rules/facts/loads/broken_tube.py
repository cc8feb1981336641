"""The steady flow through both ends of a broken tube, against the relieving pressure."""

from rules.engine import PI, Fact, constant, largest, smallest, solver, sqrt, when
from rules.facts import fluid, stated_fluid
from rules.facts.codes import relieving_pressure
from rules.facts.equipment import SAME_FIGURE
from rules.facts.loads import release, source
from rules.facts.loads.method import has_source_pressure, sign
from rules.facts.nozzle import FLUX, critical_ratio, k
from rules.facts.rupture import breach, sides
from rules.facts.rupture.sides import MELHEM_2018
from rules.facts.sharing import OWN_RULE
from rules.physics.fluid import State

HIGHEST_COEFFICIENT = constant("C_d,max", "1", "Discharge coefficient of a perfect nozzle", 0.975)


@solver(version=1, is_slow=True)
def flux_from_source(state: State, back_pressure: float) -> float:
    """The largest mass flux along the real fluid's isentrope, from CoolProp."""
    from rules.physics.isentrope import nozzle_flux
    from rules.physics.state import source_of

    return nozzle_flux(*source_of(state), state["pressure"], back_pressure)


broken = release.of_exchanger("exchanger_break", "break", "", "The broken tube", breach.broken_tube)
break_method = release.of_exchanger(
    "exchanger_break_method", "break method", "", "Flow through the break as", breach.method
)
break_phase = release.of_exchanger(
    "exchanger_source_phase", "phase_break", "", "Phase ahead of the break", sides.phase.source
)
break_flashes = release.of_exchanger(
    "exchanger_source_flashes", "flashes_break", "", "The liquid flashes through the break", breach.source_flashes
)
break_pressure = release.of_exchanger(
    "exchanger_source_pressure", "P_break", "Pa(a)", "Pressure ahead of the break", sides.pressure.source
)
source_is_higher = Fact(
    "source_is_higher",
    "higher source",
    "",
    "The scenario's source pressure is above the exchanger's",
    release.uses_exchanger & has_source_pressure & (source.pressure > SAME_FIGURE * break_pressure),
    source=OWN_RULE,
)
of_exchanger = Fact(
    "steady_break_flow",
    "m_break,r",
    "kg/s",
    "Flow through the break, at the relieving pressure",
    largest(breach.flow_through_break(broken, relieving_pressure), 0.0),
    source=MELHEM_2018,
)

bore = Fact("stated_tube_bore", "d_tube", "m", "Bore of the tube", key="scenario.tube_bore")
_back_ratio = smallest(relieving_pressure / source.pressure, 1.0)
throat_ratio = Fact(
    "break_throat_ratio", "r", "1", "Pressure in the break over the source's", largest(_back_ratio, critical_ratio)
)
gas_flux = Fact(
    "break_gas_flux",
    "G_g",
    FLUX,
    "Mass flux of an ideal gas",
    sqrt(
        2 * k / (k - 1) * source.pressure * source.density * (throat_ratio ** (2 / k) - throat_ratio ** ((k + 1) / k))
    ),
)
dense_flux = Fact(
    "break_dense_flux",
    "G_l",
    FLUX,
    "Mass flux, with no credit for flashing",
    sqrt(2 * source.density * source.pressure * (1 - _back_ratio)),
)
flux = Fact(
    "break_flux",
    "G_break",
    FLUX,
    "Mass flux through the break",
    when(
        stated_fluid.is_named, flux_from_source(source.state, relieving_pressure), source.is_gas, gas_flux, dense_flux
    ),
)
of_bore = Fact(
    "tube_end_flow",
    "m_ends",
    "kg/s",
    "Flow through both ends of the tube",
    2 * breach.break_coefficient * PI * bore**2 / 4 * flux,
    source=MELHEM_2018,
)
load = Fact(
    "tube_load", "m_tube", "kg/s", "Load from the broken tube", when(release.uses_exchanger, of_exchanger, of_bore)
)
highest_load = Fact(
    "highest_break_flow",
    "m_break,max",
    "kg/s",
    "The same, if the break has the highest discharge coefficient",
    when(
        release.uses_exchanger & (break_method == "pipe"), load, load * HIGHEST_COEFFICIENT / breach.break_coefficient
    ),
)
is_too_dense = sign(
    "relieves_too_dense",
    "The scenario's fluid is denser than what comes through the break",
    when(break_phase == "gas", ~fluid.is_gas, fluid.is_liquid & ((break_phase != "liquid") | break_flashes)),
)
expands_unseen = sign(
    "break_gives_gas",
    "The fluid is the scenario's own, and too dense",
    release.uses_exchanger & ~release.takes_exchanger_fluid & is_too_dense,
)
