"""What a valve passes at the relieving pressure, against the losses that this very flow makes in its piping.

The losses are first taken at the rated flow. Where the valve then passes more, they are taken again at that flow.
"""

from typing import NamedTuple

from rules.engine import Fact, Formula, first, known, largest, smallest, solver, when
from rules.facts import fluid
from rules.facts.codes import accumulation_share, design_basis, overpressure, relieving_pressure
from rules.facts.device import (
    API_520,
    device_type,
    is_bellows,
    is_disk,
    rated_pressure,
    set_pressure,
)
from rules.facts.discharge import (
    built_up_at,
    built_up_back_pressure,
    has_back_pressure,
    superimposed_total,
    total_back_pressure,
)
from rules.facts.inlet import has_inlet_loss, inlet_loss, inlet_rise
from rules.facts.nozzle import ideal_flux, valve_flow
from rules.facts.rating import computed_rated_flow, has_rated_flow, rated_flow, relief_flow
from rules.facts.relieving import relieving, source_density
from rules.facts.sharing import is_shared
from rules.facts.site import atmosphere, gravity
from rules.physics import throttling, valves

TOLERATED_LOSS = 0.03
"""API 520 leaves an inlet loss of up to this fraction of the set pressure out of the capacity."""
NOTABLE_BACK_PRESSURE = 0.3
"""Below this fraction of the set pressure, less flow never gains a valve as much as it loses."""


@solver(version=1)
def bellows_correction(phase: str, back_pressure_share: float, overpressure_share: float) -> float:
    """API 520's Kb, or Kw for a liquid, from the curves in the fluids library. Past their end, the last value."""
    return valves.bellows_correction(phase, back_pressure_share, overpressure_share)


@solver(version=1)
def balanced_flow(
    phase: str,
    omega: float,
    flash_pressure: float,
    curve: float | None,
    set_pressure: float,
    atmosphere: float,
    source: float,
    inlet_resistance: float,
    first_pressure: float,
    rated: float,
    rated_back: float,
    trial: float,
    trial_back: float,
) -> float:
    """The flow that the valve passes against that flow's own losses, found by bisection on a scaled nozzle.

    The formulas that follow check it with the real nozzle and piping.
    """
    ends = throttling.Point(rated, rated_back), throttling.Point(trial, trial_back)

    def response(pressure: float, back: float) -> float:
        opposed = throttling.nozzle_response(omega, flash_pressure, pressure, back)
        if curve is None or not opposed:
            return opposed
        balance = valves.bellows_correction(phase, (back - atmosphere) / set_pressure, curve)
        if phase == "gas":
            return min(opposed, balance * throttling.nozzle_response(omega, 0.0, pressure, 1e-3 * pressure))
        return balance * opposed

    at_first = response(first_pressure, rated_back)

    def passes(flow: float) -> float:
        loss = inlet_resistance * flow**2
        pressure = source - loss if loss > TOLERATED_LOSS * set_pressure else source
        return trial * response(pressure, throttling.back_pressure_between(*ends, flow, omega > 0)) / at_first

    return throttling.highest_sustained(passes, rated, trial) if at_first else trial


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


def _against(prefix: str, name: str, mark: str, occasion: str, loss: Formula, back: Formula) -> Passage:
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
at_rated_losses = _against("", "relieving", "r", "when relieving", inlet_loss, total_back_pressure)
trial_flow = at_rated_losses.flow

# A modulating pilot's losses are those of its own load. Only where it shares that can it be asked for more.
may_exceed = Fact(
    "may_exceed_rating",
    "may exceed",
    "",
    "The valve may be credited with more than the flow that its losses were taken at",
    when(
        first(device_type == "modulating-pilot", False),
        is_shared & (relief_flow > 0),
        (relieving_pressure > rated_pressure) & ~first(is_disk, False),
    ),
)
exceeds_rating = Fact(
    "exceeds_rating",
    "above rating",
    "",
    "The valve passes more than its rated flow, so its losses are taken again",
    first(may_exceed & (trial_flow > 1.001 * relief_flow), False),
    source=API_520,
)


def _rise_with(growth: Formula) -> Formula:
    """The most by which the back pressure rises when the flow grows by a factor."""
    # Friction goes with the square of the flow, but the absolute pressure of a gas no faster than the flow itself.
    by_friction = built_up_back_pressure * (growth**2 - 1)
    return when(fluid.is_liquid, by_friction, smallest(by_friction, (total_back_pressure + atmosphere) * (growth - 1)))


def back_pressure_at(prefix: str, mark: str, occasion: str, flow: Formula) -> Fact:
    """Declares the total back pressure at a flow above the rated one."""
    computed = built_up_at(prefix, mark, occasion, flow)
    rise = _rise_with(flow / relief_flow)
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


trial_back_pressure = back_pressure_at("trial_", "°", " at the valve's first flow", trial_flow)
inlet_resistance = Fact(
    "inlet_resistance",
    "R_in",
    "Pa s2/kg2",
    "Inlet loss over the square of the flow, at the density when relieving",
    inlet_loss / relief_flow**2 * fluid.density / source_density,
)
expansion = Fact(
    "expansion_parameter",
    "ω_eq",
    "1",
    "Omega parameter that stands for the fluid in the search",
    when(fluid.is_gas, 1 / first(fluid.k, 1.0), fluid.is_liquid, 0.0, first(fluid.omega, 1.0)),
)
trial_outlet_pressure = Fact(
    "trial_outlet_pressure",
    "P°_nb",
    "Pa(a)",
    "Back pressure on the nozzle at the valve's first flow",
    when(known(total_back_pressure), trial_back_pressure + atmosphere, at_rated_losses.back_pressure),
)
credited_flow = Fact(
    "credited_flow",
    "m″",
    "kg/s",
    "Flow at which the valve and its piping agree",
    balanced_flow(
        fluid.phase,
        expansion,
        when(fluid.flashes, fluid.vapour_pressure, 0.0),
        when(follows_curve, curve_overpressure, None),
        set_pressure,
        atmosphere,
        source_pressure,
        first(inlet_resistance, 0.0),
        at_rated_losses.nozzle_pressure,
        relief_flow,
        at_rated_losses.back_pressure,
        trial_flow,
        trial_outlet_pressure,
    ),
)
_AT_CREDITED = "at the credited flow"
credited_inlet_loss = Fact(
    "credited_inlet_loss", "ΔP″_f", "Pa", f"Inlet loss {_AT_CREDITED}", inlet_resistance * credited_flow**2
)
_credited_back_pressure = when(
    credited_flow < trial_flow,
    back_pressure_at("credited_", "″", f" {_AT_CREDITED}", credited_flow),
    trial_back_pressure,
)
at_credited_losses = _against("credited_", "credited", "cr", _AT_CREDITED, credited_inlet_loss, _credited_back_pressure)

# A lower stamp lowers the losses too. That must not leave the valve with more than it has without the stamp.
unstamped_inlet_loss = Fact(
    "unstamped_inlet_loss",
    "ΔP‴_f",
    "Pa",
    "Inlet loss at the computed rated flow",
    when(has_inlet_loss, inlet_loss, inlet_loss / stamp_share**2),
)
unstamped_back_pressure = Fact(
    "unstamped_back_pressure",
    "P‴_b",
    "Pa(g)",
    "Total back pressure at the computed rated flow",
    total_back_pressure + when(has_back_pressure, 0.0, _rise_with(1 / stamp_share)),
)
_is_throttled = first(unstamped_inlet_loss > TOLERATED_LOSS * set_pressure, False) | first(
    total_back_pressure > NOTABLE_BACK_PRESSURE * set_pressure, False
)
stamp_eases_losses = Fact(
    "stamp_eases_losses",
    "eased",
    "",
    "The entered rated flow is the lower, and the losses throttle the valve",
    has_rated_flow & (stamp_share < 1) & _is_throttled,
    source=API_520,
)
_unstamped = _against(
    "unstamped_", "unstamped", "un", "without the stamp", unstamped_inlet_loss, unstamped_back_pressure
)
_is_capped = stamp_eases_losses & first(device_type != "modulating-pilot", True)
valve_capacity = Fact(
    "valve_capacity",
    "m_valve",
    "kg/s",
    "Capacity of the valve",
    when(
        exceeds_rating,
        # The valve has been shown to pass its rated flow, so it is never credited with less.
        largest(relief_flow, smallest(credited_flow, at_credited_losses.flow)),
        _is_capped,
        smallest(at_rated_losses.flow, _unstamped.flow / stamp_share),
        at_rated_losses.flow,
    ),
)
working_back_pressure = Fact(
    "working_back_pressure",
    "P_b,work",
    "Pa(g)",
    "Total back pressure while the valve passes its capacity",
    when(exceeds_rating, _credited_back_pressure, total_back_pressure),
)
working_balance = when(exceeds_rating, at_credited_losses.balance, at_rated_losses.balance)
working_drive = Fact(
    "working_drive",
    "ΔP_drive",
    "Pa",
    "Pressure across the nozzle",
    when(
        exceeds_rating,
        at_credited_losses.nozzle_pressure - at_credited_losses.back_pressure,
        at_rated_losses.nozzle_pressure - at_rated_losses.back_pressure,
    ),
)
