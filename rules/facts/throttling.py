"""What a valve passes at the relieving pressure, against given losses in its inlet and outlet."""

from typing import NamedTuple

from rules.engine import Fact, Formula, first, known, largest, smallest, solver, when
from rules.facts import fluid
from rules.facts.codes import accumulation_share, design_basis, overpressure, relieving_pressure
from rules.facts.device import (
    API_520,
    is_bellows,
    set_pressure,
)
from rules.facts.discharge import (
    built_up_at,
    built_up_back_pressure,
    has_back_pressure,
    superimposed_total,
    total_back_pressure,
)
from rules.facts.inlet import inlet_loss, inlet_rise
from rules.facts.nozzle import ideal_flux, valve_flow
from rules.facts.rating import computed_rated_flow, has_rated_flow, rated_flow, relief_flow
from rules.facts.relieving import relieving, source_density
from rules.facts.site import atmosphere, gravity
from rules.physics import valves

TOLERATED_LOSS = 0.03
"""API 520 leaves an inlet loss of up to this fraction of the set pressure out of the capacity."""


@solver(version=1)
def bellows_correction(phase: str, back_pressure_share: float, overpressure_share: float) -> float:
    """API 520's Kb, or Kw for a liquid, from the curves in the fluids library. Past their end, the last value."""
    return valves.bellows_correction(phase, back_pressure_share, overpressure_share)


makers_factor = Fact(
    "back_pressure_factor",
    "K_b,maker",
    "1",
    "The maker's back-pressure correction",
    key="scenario.back_pressure_factor",
)
follows_curve = Fact(
    "follows_curve",
    "on curve",
    "",
    "It is a bellows valve with no factor from its maker",
    first(is_bellows, False) & ~known(makers_factor),
)
curve_overpressure = Fact(
    "curve_overpressure",
    "a_curve",
    "1",
    "Overpressure that chooses the bellows curve",
    smallest(accumulation_share, (relieving_pressure - atmosphere) / design_basis - 1, overpressure / set_pressure),
    source=API_520,
)
stamp_share = Fact(
    "stamp_share",
    "K_stamp",
    "1",
    "Fraction of the computed flow that the entered rated flow confirms",
    when(computed_rated_flow > rated_flow, rated_flow / computed_rated_flow, 1.0),
)
inlet_head = Fact(
    "inlet_head",
    "ΔP_h",
    "Pa",
    "Static head of the fluid in the inlet",
    source_density * gravity * inlet_rise,
    source=API_520,
)
source_pressure = Fact(
    "pressure_under_valve",
    "P_v,0",
    "Pa(a)",
    "Relieving pressure, less the static head of a liquid or two phases in the inlet",
    when(~fluid.is_gas & (inlet_rise > 0), relieving_pressure - inlet_head, relieving_pressure),
    source=API_520,
)


class Passage(NamedTuple):
    """The valve against one set of losses."""

    nozzle_pressure: Formula
    back_pressure: Formula
    balance: Formula
    flux: Formula
    flow: Formula


def against(prefix: str, name: str, mark: str, occasion: str, loss: Formula, back: Formula) -> Passage:
    """Declares the steps from an inlet loss and a total back pressure, either perhaps unknown, to the valve's flow."""
    prime = {"": "", "credited_": "″", "unstamped_": "‴"}[prefix]
    pressure = Fact(
        f"{prefix}nozzle_pressure",
        f"P{prime}_n",
        "Pa(a)",
        f"Pressure at the nozzle {occasion}: an inlet loss above 3 % is taken off",
        when(first(loss > TOLERATED_LOSS * set_pressure, False), source_pressure - loss, source_pressure),
        source=API_520,
    )
    opposed = Fact(
        f"{prefix}nozzle_back_pressure",
        f"P{prime}_nb",
        "Pa(a)",
        f"Back pressure on the nozzle {occasion}; where it is not known, only the superimposed",
        first(back, known_superimposed) + atmosphere,
    )
    generic = bellows_correction(fluid.phase, (opposed - atmosphere) / set_pressure, curve_overpressure)
    balance = Fact(
        f"{prefix}balance_correction",
        f"K{prime}_b",
        "1",
        f"Back-pressure correction {occasion}",
        when(follows_curve, generic, first(makers_factor, 1.0)),
        source=API_520,
    )
    flux = ideal_flux(f"{name}_flux", mark, occasion, relieving, pressure, opposed, balance)
    unstamped = valve_flow(name, mark, occasion, flux)
    flow = Fact(
        f"{name}_valve_flow",
        f"m_v,{mark}",
        "kg/s",
        f"Flow of the valve {occasion}",
        when(has_rated_flow, stamp_share, 1.0) * unstamped,
        source=API_520,
    )
    return Passage(pressure, opposed, balance, flux, flow)


known_superimposed = first(superimposed_total, 0.0)
at_rated_losses = against("", "relieving", "r", "when relieving", inlet_loss, total_back_pressure)


def rise_with(growth: Formula) -> Formula:
    """The most by which the back pressure rises when the flow grows by a factor."""
    # Friction goes with the square of the flow, but the absolute pressure of a gas no faster than the flow itself.
    by_friction = built_up_back_pressure * (growth**2 - 1)
    return when(fluid.is_liquid, by_friction, smallest(by_friction, (total_back_pressure + atmosphere) * (growth - 1)))


def back_pressure_at(prefix: str, mark: str, occasion: str, flow: Formula) -> Fact:
    """Declares the total back pressure at a flow above the rated one."""
    computed = built_up_at(prefix, mark, occasion, flow)
    rise = rise_with(flow / relief_flow)
    scaled = Fact(
        f"{prefix}back_pressure_rise", f"δP{mark}_b", "Pa", f"Rise of the entered back pressure{occasion}", rise
    )
    return Fact(
        f"{prefix}total_back_pressure",
        f"P{mark}_b",
        "Pa(g)",
        f"Total back pressure{occasion}",
        total_back_pressure + when(has_back_pressure, scaled, largest(computed - built_up_back_pressure, 0.0)),
    )
