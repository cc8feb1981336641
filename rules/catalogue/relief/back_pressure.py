from rules.engine import Case, Check, Rule, first, missing, text, when
from rules.engine.entered import PROCESS
from rules.facts.back_pressure import (
    bellows_limit,
    derated_limit,
    is_worse_at_required,
    judged_back_pressure,
    required_flow_governs,
    review_limit,
    tolerated_back_pressure,
)
from rules.facts.device import destination, has_scenarios, is_bellows, is_disk, is_pilot, is_unbalanced
from rules.facts.discharge import ends_nowhere, superimposed_total
from rules.facts.discharge_doubts import BACK_PRESSURE_DOUBTS
from rules.facts.rating import own_load
from rules.facts.site import entered

DERATED = "The bellows valve works at reduced lift, and its capacity is derated. Confirm this with the maker."
awaits_header = first(ends_nowhere, False) & ~entered("superimposed_back_pressure", "superimposed_back_pressure")
"""An entered built-up back pressure does not say what already stands in a header that is not known."""


class InScenario(Check):
    judged_on = ("relief",)
    applies = ~is_disk
    exempt = [(is_pilot, "Back pressure does not move a pilot valve; it acts through the capacity.")]
    unit = "Pa"
    require = judged_back_pressure <= tolerated_back_pressure
    exceeded = "The back pressure is more than this type of valve tolerates."
    if_exceeded = [
        Case(
            is_unbalanced & (judged_back_pressure <= review_limit),
            "review",
            "API 520 allows this within the scenario's overpressure, but the valve must pass 10 % on its way there.",
        ),
        Case(is_bellows & (judged_back_pressure <= review_limit), "review", DERATED),
    ]
    pass_needs = [
        when(is_worse_at_required, own_load, True),
        when(awaits_header, missing("discharges_to"), True),
        when(first(destination == PROCESS, False), superimposed_total, True),
    ]
    if_met = BACK_PRESSURE_DOUBTS
    notes = [
        when(required_flow_governs, "It is taken at the required flow, which is above the rated flow.", ""),
        when(ends_nowhere, text("There is no header ", destination, " in the register."), ""),
    ]


class WithoutScenario(Check):
    judged_on = ("device",)
    applies = ~has_scenarios & first(is_bellows & (superimposed_total > 0), False)
    unit = "Pa"
    require = superimposed_total <= bellows_limit
    exceeded = "The superimposed back pressure alone is more than a bellows valve tolerates."
    if_exceeded = [Case(superimposed_total <= derated_limit, "review", DERATED)]
    notes = ["The valve has no scenario, so the built-up back pressure is still to be added."]


class BackPressure(Rule):
    """Pressure at the outlet pushes a conventional valve shut, and cuts the lift of a bellows valve. The first is
    judged on the built-up back pressure, the second on the total."""

    id, version = "back-pressure", 2
    severity, topic = "practice", "discharge"
    title = "Back pressure"
    source = "API 520 Part I"
    advice = "Widen or shorten the outlet or the header, or fit a bellows or a pilot valve."
    corrects = {
        2: "Version 1 could give too little back pressure: for a dense or condensing fluid, in a header that only one"
        " device feeds, in a utility failure with no event named, at a required flow above the rated flow, and for a"
        " bellows valve with no scenario."
    }
    checks = [InScenario, WithoutScenario]
