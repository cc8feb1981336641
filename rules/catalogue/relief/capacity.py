from rules.engine import Case, Check, Fact, Rule, count, each, known, largest, text, when
from rules.facts import orifice
from rules.facts.agreement import disagreement
from rules.facts.capacity import capacity, joint_capacity
from rules.facts.capacity_doubts import (
    BEYOND_CURVE,
    arguable_capacity,
    doubt,
    grounds,
    has_orifice,
    is_beyond_curve,
    joint_sure_capacity,
    other_doubts,
    other_grounds,
    other_reservations,
    reservation,
    sure_share,
)
from rules.facts.codes import ABOVE_CODE, arguable_pressure, exceeds_code, is_held_down, is_ped, relieving_pressure
from rules.facts.device import has_scenarios, is_disk, scenarios
from rules.facts.fluid import fluid_notice
from rules.facts.inlet import inlet_loss
from rules.facts.loads import computed, doubts
from rules.facts.rating import has_rated_flow, load
from rules.facts.sharing import (
    DIFFERENT_MAWPS,
    is_shared,
    is_spare,
    mawps_differ,
    stands_in_for_none,
    waits_for_fire,
)
from rules.facts.site import tag
from rules.facts.throttling import stamp_share
from rules.facts.valve_capacity import working_balance

sharers = Fact("sharers", "sharers", "", "Devices that share the load", each("sharing", tag))
ON_ANOTHER = "On a device that shares the load: "
needs_others = waits_for_fire | (load > sure_share * capacity)
is_arguable = Fact(
    "is_arguable",
    "arguable",
    "",
    "A higher accumulation that might be justified would carry the load",
    (arguable_pressure > relieving_pressure) & (load <= arguable_capacity),
)


class InScenario(Check):
    judged_on = ("relief",)
    unit = "kg/s"
    require = load <= joint_capacity
    exceeded = "The required flow is more than the device passes at the relieving pressure."
    if_exceeded = [
        Case(is_beyond_curve & (load <= joint_capacity / working_balance), "review", BEYOND_CURVE),
        Case(exceeds_code & is_arguable, "review", ABOVE_CODE),
        Case(
            is_ped & is_arguable,
            "review",
            "The load needs more than 10 % accumulation. ASME VIII would allow it; under the PED it must be justified.",
        ),
        Case(
            is_arguable,
            "review",
            "The load needs the 16 % accumulation of several devices. If all are in service, mark one as additional;"
            " if one stands by, mark it as a spare.",
        ),
    ]
    pass_needs = [when(waits_for_fire, True, grounds), when(is_shared, other_grounds, True)]
    if_met = [
        *doubts.withheld_passes(joint_capacity),
        Case(~waits_for_fire & (doubt != ""), "review", doubt),
        Case(
            is_shared & (largest(other_doubts) != "") & needs_others, "review", text(ON_ANOTHER, largest(other_doubts))
        ),
        Case((reservation != "") & (load > joint_sure_capacity), "review", reservation),
        Case(
            is_shared & (largest(other_reservations) != "") & (load > joint_sure_capacity),
            "review",
            text(ON_ANOTHER, largest(other_reservations)),
        ),
        Case(is_shared & (disagreement != "") & (load > capacity), "review", disagreement),
        Case(stands_in_for_none, "review", "This is a spare, and no device in service on its item has this scenario."),
    ]
    notes = [
        when(
            is_shared & is_spare,
            text("The spare is judged in place of the largest of ", sharers, "."),
            is_shared,
            text("The load is shared with ", sharers, "."),
            (count("sharing") > 0) & mawps_differ,
            DIFFERENT_MAWPS,
            "",
        ),
        when(waits_for_fire, "A supplemental device counts only in a fire.", ""),
        when(is_held_down, "Another device's record allows less accumulation in this scenario, and that holds.", ""),
        when(
            has_orifice & orifice.takes_letter_area,
            "The orifice letter's area is used: a larger, real area counts only with its own discharge coefficient.",
            "",
        ),
        when(
            has_orifice & orifice.takes_gas_ratio,
            "The device's discharge coefficient is taken as the gas's. Enter this phase's on the scenario.",
            "",
        ),
        when(
            has_rated_flow & (stamp_share < 0.99), "The entered rated flow is below the computed one, and governs.", ""
        ),
        when(is_disk | known(inlet_loss) | ~known(capacity), "", "The inlet loss is not known, so none is taken off."),
        fluid_notice,
        *computed.NOTES,
        when(computed.is_computed & (load > joint_capacity), doubts.note_if_exceeded, ""),
    ]
    shows = [computed.load_source]


class WithoutScenario(Check):
    judged_on = ("device",)
    applies = ~has_scenarios
    unit = "kg/s"
    require = scenarios <= scenarios
    exceeded = ""


class Capacity(Rule):
    """A device must pass the required flow at the pressure that the code lets the protected item reach, against
    its back pressure. Devices in service on one item share the load of a scenario that they name alike."""

    id, version = "capacity", 2
    severity, topic = "code", "capacity"
    title = "Capacity"
    source = "API 520 Part I; ASME VIII, I and B31.3; ISO 4126"
    advice = "Fit a larger orifice or an additional device, or lower the inlet loss and the back pressure."
    corrects = {
        2: "Version 1 could credit too much: for a dense or saturated gas, a liquid that may flash or is very viscous,"
        " a gas's coefficient in liquid service, a real area with API's coefficient, a stamped capacity below the"
        " computed one, 16 % accumulation with no second device in the scenario, devices that differ on the"
        " fluid or the MAWP, an MAWP under 15 psig, a remote-sense pilot with no inlet, a rupture disk on a narrow"
        " line, and flow above the rated flow."
    }
    checks = [InScenario, WithoutScenario]
