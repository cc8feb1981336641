"""The back pressure that a valve is judged on: at its rated flow, or at a larger required flow if that is worse."""

from rules.engine import Fact, Formula, Limit, first, known, largest, when
from rules.facts.codes import overpressure, relieving_pressure
from rules.facts.device import API_520, is_bellows, rated_pressure, set_pressure
from rules.facts.discharge import built_up_back_pressure, superimposed_total, total_back_pressure
from rules.facts.rating import own_load, relief_flow
from rules.facts.throttling import back_pressure_at
from rules.facts.valve_capacity import valve_capacity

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
bellows_limit, derated_limit = bellows_share * set_pressure, derated_share * set_pressure

at_rated = Fact(
    "back_pressure_at_rated",
    "P_b,1",
    "Pa",
    "Back pressure at the rated flow: the total for a bellows valve, and otherwise the built-up",
    when(is_bellows, total_back_pressure, built_up_back_pressure),
    source=API_520,
)
limit_at_rated = Fact(
    "back_pressure_limit",
    "P_b,1,max",
    "Pa",
    "Back pressure tolerated at 10 % overpressure",
    when(is_bellows, bellows_limit, conventional_share * set_pressure),
    source=API_520,
)
review_limit = Fact(
    "back_pressure_review_limit",
    "P_b,rev",
    "Pa",
    "Back pressure beyond which the valve fails: where the bellows curve ends, or the scenario's overpressure",
    largest(limit_at_rated, when(is_bellows, derated_limit, first(overpressure, 0.0))),
    source=API_520,
)

heaviest_flow = Fact(
    "heaviest_flow",
    "m*",
    "kg/s",
    "Required flow of the valve; where none is known, the most that it could be",
    first(own_load, valve_capacity),
)
needs_more_than_rated = Fact(
    "needs_more_than_rated",
    "above rated",
    "",
    "The scenario relieves above 10 % overpressure, and needs more than the rated flow",
    first((relieving_pressure > rated_pressure) & (heaviest_flow > relief_flow), False),
)
_AT_REQUIRED = " at the required flow"
_total_at_required = back_pressure_at("required_", "*", _AT_REQUIRED, heaviest_flow)
at_required = Fact(
    "back_pressure_at_required",
    "P_b,req",
    "Pa",
    f"Back pressure{_AT_REQUIRED}: the total for a bellows valve, and otherwise the built-up",
    when(is_bellows, _total_at_required, _total_at_required - superimposed_total),
    source=API_520,
)
limit_at_required = Fact(
    "back_pressure_limit_at_required",
    "P_b,req,max",
    "Pa",
    "Back pressure tolerated at the scenario's overpressure",
    when(is_bellows, bellows_limit, review_limit),
    source=API_520,
)


def _grade(name: str, symbol: str, occasion: str, value: Formula, limit: Formula) -> Fact:
    title = f"Result{occasion}: 0 within the limit, 1 for review, 2 failed"
    return Fact(name, symbol, "1", title, when(value <= limit, 0, value <= review_limit, 1, 2))


_grade_at_rated = _grade("back_pressure_grade", "n_b,1", " at the rated flow", at_rated, limit_at_rated)
_grade_at_required = _grade("required_back_pressure_grade", "n_b,req", _AT_REQUIRED, at_required, limit_at_required)
is_worse_at_required = Fact(
    "is_worse_at_required",
    "worse",
    "",
    "The result is worse at the required flow than at the rated flow",
    known(at_rated) & (at_rated <= review_limit) & needs_more_than_rated & (_grade_at_required > _grade_at_rated),
)
required_flow_governs = is_worse_at_required & known(own_load)
judged_back_pressure = when(required_flow_governs, at_required, at_rated)
tolerated_back_pressure = when(required_flow_governs, limit_at_required, limit_at_rated)
