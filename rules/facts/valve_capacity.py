"""What a valve passes at the relieving pressure, against the losses that this very flow makes in its piping.

The losses are first taken at the rated flow. Where the valve then passes more, they are taken again at that flow.
"""

from rules.engine import Fact, first, known, largest, smallest, solver, when
from rules.facts import fluid
from rules.facts.codes import relieving_pressure
from rules.facts.device import (
    API_520,
    device_type,
    is_disk,
    rated_pressure,
    set_pressure,
)
from rules.facts.discharge import (
    has_back_pressure,
    total_back_pressure,
)
from rules.facts.inlet import has_inlet_loss, inlet_loss
from rules.facts.rating import has_rated_flow, relief_flow
from rules.facts.relieving import source_density
from rules.facts.sharing import is_shared
from rules.facts.site import atmosphere
from rules.facts.throttling import (
    TOLERATED_LOSS,
    against,
    at_rated_losses,
    back_pressure_at,
    curve_overpressure,
    follows_curve,
    rise_with,
    source_pressure,
    stamp_share,
)
from rules.physics import throttling, valves

NOTABLE_BACK_PRESSURE = 0.3
"""Below this fraction of the set pressure, less flow never gains a valve as much as it loses."""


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
at_credited_losses = against("credited_", "credited", "cr", _AT_CREDITED, credited_inlet_loss, _credited_back_pressure)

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
    total_back_pressure + when(has_back_pressure, 0.0, rise_with(1 / stamp_share)),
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
_unstamped = against(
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
