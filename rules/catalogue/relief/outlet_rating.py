from rules.engine import Case, Rule, first, known, when
from rules.facts.connections import outlet_rating, typical_outlet_rating
from rules.facts.device import is_disk
from rules.facts.discharge import total_back_pressure
from rules.facts.discharge_doubts import MIXED_PHASES, back_pressure_in_doubt
from rules.facts.throttling import known_superimposed
from rules.facts.valve_capacity import working_back_pressure

has_rating = known(outlet_rating)
limit = when(has_rating, outlet_rating, typical_outlet_rating)


class OutletRating(Rule):
    """The outlet flange, the bonnet and above all a bellows are built for far less pressure than the inlet. The
    total back pressure must stay within the maker's limit. Without one, API 526's for a class 150 outlet screens it."""

    id, version = "outlet-rating", 1
    severity, topic = "practice", "discharge"
    title = "Outlet pressure limit"
    source = "The maker's data; API 526"
    advice = "Enter the maker's limit, lower the back pressure, or fit a valve with a heavier outlet or bellows."
    judged_on = ("relief",)
    applies = has_rating | first(~is_disk & known(typical_outlet_rating) & known(total_back_pressure), False)
    unit = "Pa(g)"
    require = first(total_back_pressure, known_superimposed) <= limit
    otherwise = when(has_rating, "fail", "review")
    exceeded = when(
        has_rating,
        "The back pressure is above the maker's limit for the outlet.",
        "The back pressure is above the usual limit for this orifice with a class 150 outlet. Enter the maker's.",
    )
    pass_needs = [total_back_pressure]
    if_met = [
        Case(
            first(working_back_pressure > limit, False),
            otherwise,
            "The back pressure is within the limit at the rated flow, but above it at the relieving pressure.",
        ),
        Case(first(back_pressure_in_doubt, False) & (total_back_pressure > limit / 2), "review", MIXED_PHASES),
    ]
