from rules.engine import Case, Check, Fact, Rule, count, each, first, known, largest, text, when
from rules.facts.capacity import (
    back_pressure_share,
    balance_correction,
    joint_capacity,
    opposing_pressure,
    tank_capacity,
)
from rules.facts.device import design_basis, has_scenarios, is_bellows, is_disk, overpressure, scenarios, set_pressure
from rules.facts.discharge import MIXED_PHASES, back_pressure_in_doubt
from rules.facts.fluid import fluid_notice
from rules.facts.inlet import CHOKED_INLET, inlet_chokes, inlet_loss
from rules.facts.rating import is_shared, load
from rules.facts.site import tag
from rules.physics.constants import BAR
from rules.physics.valves import BELLOWS_CURVE_END

is_beyond_curve = is_bellows & (back_pressure_share > BELLOWS_CURVE_END)
BEYOND_CURVE = "The back pressure is beyond API 520's curve for a bellows valve: ask the maker for its capacity."

doubt = Fact(
    "capacity_doubt",
    "doubt",
    "",
    "Why the capacity cannot be relied on",
    when(
        inlet_chokes,
        CHOKED_INLET,
        is_beyond_curve,
        BEYOND_CURVE,
        overpressure < when(is_disk, 0.0, 0.1 * set_pressure),
        "The device is not fully open at the relieving pressure: its setting is too high for this scenario.",
        first(back_pressure_in_doubt, False),
        MIXED_PHASES,
        "",
    ),
)
other_doubts = Fact("other_doubts", "doubts", "", "Doubts about the other devices", each("sharing", doubt))
other_pressures = Fact(
    "other_pressures",
    "P_opp,others",
    "Pa(g)",
    "Back pressures of the other devices",
    each("sharing", opposing_pressure),
)
sharers = Fact("sharers", "sharers", "", "Devices that share the load", each("sharing", tag))


class InScenario(Check):
    judged_on = ("relief",)
    unit = "kg/s"
    require = load <= joint_capacity
    exceeded = "The required flow is more than the device passes at the relieving pressure."
    if_exceeded = [Case(is_beyond_curve & (load <= joint_capacity / balance_correction), "review", BEYOND_CURVE)]
    pass_needs = [opposing_pressure, when(is_shared, other_pressures, True)]
    if_met = [
        Case(doubt != "", "review", doubt),
        Case(
            is_shared & (largest(other_doubts) != ""),
            "review",
            text("On a device that shares the load: ", largest(other_doubts)),
        ),
        Case(
            (design_basis < 0.5 * BAR) & (load > tank_capacity),
            "review",
            "It passes only on the least accumulation of a pressure vessel, which a low-pressure tank may not bear.",
        ),
    ]
    notes = [
        when(count("sharing") > 0, text("The load is shared with ", sharers, "."), ""),
        when(is_disk | known(inlet_loss), "", "The inlet loss is not known, so none is taken off."),
        fluid_notice,
    ]


class WithoutScenario(Check):
    judged_on = ("device",)
    applies = ~has_scenarios
    unit = "kg/s"
    require = scenarios <= scenarios
    exceeded = ""


class Capacity(Rule):
    """A device must pass the required flow at the pressure that the code lets the protected item reach, against
    its back pressure. Devices on one item share the load of a scenario that they name alike."""

    id, version = "capacity", 1
    severity, topic = "code", "capacity"
    title = "Capacity"
    source = "API 520 Part I; ASME VIII"
    advice = "Fit a larger orifice or an additional device, or lower the inlet loss and the back pressure."
    checks = [InScenario, WithoutScenario]
