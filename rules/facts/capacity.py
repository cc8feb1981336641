"""What a device passes at the relieving pressure, against its back pressure."""

from rules.engine import (
    Fact,
    Formula,
    absolute,
    count,
    each,
    first,
    known,
    largest,
    out_of_range,
    smallest,
    solver,
    sqrt,
    total,
    when,
)
from rules.facts import fluid
from rules.facts.device import (
    API_520,
    accumulation_share,
    design_basis,
    is_bellows,
    is_disk,
    orifice_area,
    overpressure,
    rated_pressure,
    relieving_pressure,
    set_pressure,
)
from rules.facts.discharge import end_pressure, has_back_pressure, total_back_pressure
from rules.facts.inlet import inlet_loss
from rules.facts.rating import (
    Upstream,
    computed_rated_flow,
    disk_flow,
    has_rated_flow,
    ideal_flux,
    no_pipes,
    rated_flow,
    rated_flux,
    valve_flow,
)
from rules.facts.site import atmosphere
from rules.physics import valves
from rules.physics.fluid import State
from rules.physics.media import Medium


@solver(version=1)
def bellows_correction(phase: str, back_pressure_share: float, overpressure_share: float) -> float:
    """API 520's Kb, or Kw for a liquid, from the curves in the fluids library. Past their end, the last value."""
    return valves.bellows_correction(phase, back_pressure_share, overpressure_share)


@solver(version=1)
def at_state(medium: Medium, state: State, pressure: float) -> Medium:
    """The flowing fluid with the properties that it has at the relieving pressure."""
    changed: Medium = {key: value for key, value in state.items() if key in medium and key != "phase"}
    return medium | changed | ({"pressure": pressure} if state["phase"] == "two-phase" else {})


relieving_state = Fact(
    "relieving_state", "state_r", "", "State of the fluid at the relieving pressure", fluid.state_at(relieving_pressure)
)
_changes_phase = out_of_range("The fluid changes phase between 10 % overpressure and the relieving pressure.")


def _relieving(name: str, symbol: str, unit: str, title: str, at_rating: Formula) -> Formula:
    looked_up = when(relieving_state["phase"] == fluid.phase, relieving_state[name], _changes_phase)
    fact = Fact(f"relieving_{name}", symbol, unit, f"{title} at the relieving pressure", looked_up)
    return when(
        first(fluid.is_looked_up & (absolute(relieving_pressure / rated_pressure - 1) > 1e-9), False), fact, at_rating
    )


relieving = Upstream(
    fluid.phase,
    _relieving("temperature", "T_r", "K", "Temperature", fluid.temperature),
    _relieving("z", "Z_r", "1", "Compressibility factor", fluid.z),
    _relieving("density", "ρ_r", "kg/m3", "Density", fluid.density),
    when(
        fluid.is_looked_up,
        when(
            relieving_state["phase"] == fluid.phase,
            at_state(fluid.medium, relieving_state, relieving_pressure),
            _changes_phase,
        ),
        fluid.medium,
    ),
)

nozzle_pressure = Fact(
    "nozzle_pressure",
    "P_n",
    "Pa(a)",
    "Relieving pressure, less an inlet loss above 3 %",
    when(first(inlet_loss > 0.03 * set_pressure, False), relieving_pressure - inlet_loss, relieving_pressure),
    source=API_520,
)
nozzle_back_pressure = Fact(
    "nozzle_back_pressure",
    "P_nb",
    "Pa(a)",
    "Back pressure on the nozzle; none where it is not known",
    first(total_back_pressure, 0.0) + atmosphere,
)
back_pressure_share = (nozzle_back_pressure - atmosphere) / set_pressure
balance_correction = Fact(
    "balance_correction",
    "K_b",
    "1",
    "Back-pressure correction of a balanced valve",
    when(
        first(is_bellows, False),
        bellows_correction(fluid.phase, back_pressure_share, smallest(accumulation_share, overpressure / set_pressure)),
        1.0,
    ),
    source=API_520,
)
relieving_flux = ideal_flux(
    "relieving_flux", "r", "when relieving", relieving, nozzle_pressure, nozzle_back_pressure, balance_correction
)

# A study's rated flow says nothing of a back pressure or an inlet loss that would throttle the valve.
_is_unhindered = (back_pressure_share <= 0.1) & (nozzle_pressure >= rated_pressure)
derating = Fact(
    "derating",
    "K_derate",
    "1",
    "Share of the entered rated flow that the back pressure and the inlet leave",
    when(~known(rated_flux) & _is_unhindered, 1.0, smallest(relieving_flux / rated_flux, 1.0)),
)
whole_run_flow = Fact(
    "whole_run_flow",
    "m_run",
    "kg/s",
    "Flow through the disk's inlet and outlet at the relieving pressure",
    disk_flow(relieving.medium, relieving_pressure, first(end_pressure, atmosphere)),
)
opposed_flow = Fact(
    "opposed_flow",
    "m_opp",
    "kg/s",
    "Flow through the disk's inlet against the entered back pressure",
    disk_flow(relieving.medium, relieving_pressure, nozzle_back_pressure, no_pipes()),
)
piping_flow = Fact(
    "piping_flow",
    "m_piping",
    "kg/s",
    "Flow of the disk's piping at the relieving pressure",
    when(has_back_pressure, first(smallest(whole_run_flow, opposed_flow), opposed_flow), whole_run_flow),
)
_is_disk = first(is_disk, False)
capacity = Fact(
    "capacity",
    "m_cap",
    "kg/s",
    "Capacity",
    when(
        has_rated_flow & ~known(when(_is_disk, piping_flow, orifice_area)),
        derating * rated_flow,
        _is_disk,
        0.9 * piping_flow,
        valve_flow("relieving", "r", relieving_flux),
    ),
    source=API_520,
)
other_capacities = Fact(
    "other_capacities", "m_cap,others", "kg/s", "Capacities of the other devices", each("sharing", capacity)
)
joint_capacity = when(count("sharing") > 0, capacity + total(other_capacities), capacity)
_drive = nozzle_pressure - nozzle_back_pressure
_granted = largest(relieving_pressure - atmosphere - (1 + accumulation_share) * design_basis, 0.0)
tank_capacity = Fact(
    "tank_capacity",
    "m_tank",
    "kg/s",
    "Capacity without the least accumulation of 3 or 4 psi, scaled as for a liquid",
    when(_drive > _granted, joint_capacity * sqrt(1 - _granted / _drive), 0.0),
    origin="estimated",
)
_at_end = end_pressure - atmosphere
opposing_pressure = Fact(
    "opposing_pressure",
    "P_opp",
    "Pa(g)",
    "Pressure against which the capacity must hold",
    when(is_disk, when(has_back_pressure | ~known(piping_flow), total_back_pressure, _at_end), total_back_pressure),
)

highest_pressure = Fact(
    "highest_pressure",
    "P_max",
    "Pa(a)",
    "Highest pressure at which the scenario relieves",
    largest(rated_pressure, relieving_pressure),
)
_free_flux = ideal_flux("highest_flux", "max", "at the highest pressure", relieving, highest_pressure, atmosphere)
_gain = when(
    first(fluid.is_liquid & ~is_disk, False) & known(orifice_area),
    valve_flow("highest", "max", _free_flux) / computed_rated_flow,
    _free_flux / rated_flux,
)
highest_flow = Fact(
    "highest_flow",
    "m_max",
    "kg/s",
    "Rated flow, raised to the highest pressure",
    when(relieving_pressure > rated_pressure, rated_flow * _gain, rated_flow),
)
