from rules.engine import Case, Limit, Rule, when
from rules.facts.codes import overpressure
from rules.facts.device import is_bellows, is_disk, is_pilot, is_unbalanced, set_pressure
from rules.facts.discharge import (
    DENSE_GAS,
    MIXED_PHASES,
    back_pressure_in_doubt,
    built_up_back_pressure,
    has_back_pressure,
    total_back_pressure,
)

conventional_share = Limit(
    "back_pressure_share_conventional",
    "s_conv",
    "1",
    "Built-up back pressure that a conventional valve tolerates",
    0.10,
    between=(0.01, 0.25),
)
bellows_share = Limit(
    "back_pressure_share_bellows",
    "s_bel",
    "1",
    "Total back pressure that a bellows valve tolerates",
    0.30,
    between=(0.01, 0.5),
)
derated_share = Limit(
    "back_pressure_share_derated",
    "s_der",
    "1",
    "Total back pressure up to which a derated bellows valve gets a review",
    0.50,
    between=(0.01, 0.8),
)


class BackPressure(Rule):
    """Pressure at the outlet pushes a conventional valve shut, and cuts the lift of a bellows valve. The first is
    judged on the built-up back pressure, the second on the total."""

    id, version = "back-pressure", 1
    severity, topic = "practice", "discharge"
    title = "Back pressure"
    source = "API 520 Part I"
    advice = "Widen or shorten the outlet or the header, or fit a bellows or a pilot valve."
    judged_on = ("relief",)
    applies = ~is_disk
    exempt = [(is_pilot, "Back pressure does not move a pilot valve; it acts through the capacity.")]
    unit = "Pa"
    require = (
        when(is_bellows, total_back_pressure, built_up_back_pressure)
        <= when(is_bellows, bellows_share, conventional_share) * set_pressure
    )
    exceeded = "The back pressure is more than this type of valve tolerates."
    if_exceeded = [
        Case(
            is_unbalanced & (built_up_back_pressure <= overpressure),
            "review",
            "API 520 allows this within the scenario's overpressure, but the valve must pass 10 % on its way there.",
        ),
        Case(
            is_bellows & (total_back_pressure <= derated_share * set_pressure),
            "review",
            "The bellows valve works at reduced lift, and its capacity is derated. Confirm this with the maker.",
        ),
    ]
    if_met = [
        Case(back_pressure_in_doubt, "review", MIXED_PHASES),
        DENSE_GAS._replace(condition=~has_back_pressure & DENSE_GAS.condition),
    ]
