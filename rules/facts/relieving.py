"""The fluid at the relieving pressure, and the most that a device can discharge there."""

from rules.engine import Fact, Formula, absolute, first, known, largest, out_of_range, when
from rules.facts import fluid
from rules.facts.codes import relieving_pressure
from rules.facts.device import is_disk, orifice_area, rated_pressure
from rules.facts.nozzle import Upstream, ideal_flux, valve_flow
from rules.facts.rating import computed_rated_flow, rated_flow, rated_flux
from rules.facts.site import atmosphere

relieving_state = Fact(
    "relieving_state", "state_r", "", "State of the fluid at the relieving pressure", fluid.state_at(relieving_pressure)
)
has_own_state = Fact(
    "has_own_state",
    "looked up again",
    "",
    "The fluid is looked up again, since it relieves at another pressure than it is rated at",
    first(absolute(relieving_pressure / rated_pressure - 1) > 1e-9, False),
    source="API 520 Part I",
)
_is_apart = fluid.is_looked_up & has_own_state
_changes_phase = out_of_range("The fluid changes phase between 10 % overpressure and the relieving pressure.")


def _relieving(name: str, symbol: str, unit: str, title: str, there: Formula, at_rating: Formula) -> Formula:
    looked_up = when(relieving_state["phase"] == fluid.phase, there, _changes_phase)
    fact = Fact(f"relieving_{name}", symbol, unit, f"{title} at the relieving pressure", looked_up)
    return when(_is_apart, fact, at_rating)


_medium = fluid.looked_up_medium(relieving_state, atmosphere)
relieving = Upstream(
    fluid.phase,
    _relieving("temperature", "T_r", "K", "Temperature", relieving_state["temperature"], fluid.temperature),
    _relieving("z", "Z_r", "1", "Compressibility factor", relieving_state["z"], fluid.z),
    _relieving("density", "ρ_r", "kg/m3", "Density", relieving_state["density"], fluid.density),
    _relieving("medium", "medium_r", "", "The fluid as it flows,", _medium, fluid.medium),
    when(_is_apart, relieving_state, fluid.state),
    _relieving("is_real", "real_r", "", "The fluid follows its isentrope", relieving_state["is_real"], fluid.is_real),
)
source_density = Fact(
    "source_density",
    "ρ_src",
    "kg/m3",
    "Density in the protected item",
    when(
        fluid.is_looked_up,
        relieving.density,
        fluid.is_gas,
        fluid.density * relieving_pressure / rated_pressure,
        fluid.stated_density,
    ),
)

highest_pressure = Fact(
    "highest_pressure",
    "P_max",
    "Pa(a)",
    "Highest pressure at which the scenario relieves",
    largest(rated_pressure, relieving_pressure),
)
_AT_HIGHEST = "at the highest pressure"
_free_flux = ideal_flux("highest_flux", "max", _AT_HIGHEST, relieving, highest_pressure, atmosphere)
_gain = Fact(
    "flow_gain",
    "K_gain",
    "1",
    "Growth of the flow from the rated pressure to the highest",
    when(
        first(fluid.is_liquid & ~is_disk, False) & known(orifice_area),
        valve_flow("highest", "max", _AT_HIGHEST, _free_flux) / computed_rated_flow,
        _free_flux / rated_flux,
    ),
)
highest_flow = Fact(
    "highest_flow",
    "m_max",
    "kg/s",
    "Rated flow, raised to the highest pressure",
    when(relieving_pressure > rated_pressure, rated_flow * _gain, rated_flow),
)
