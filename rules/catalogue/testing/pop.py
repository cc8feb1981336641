from rules.engine import Case, Rule, count, first, out_of_range, when
from rules.facts.device import is_disk
from rules.facts.testing import (
    STUCK,
    as_received,
    bench_setting,
    ceiling,
    failed_to_open,
    has_pop,
    keeps_tests,
    last_date,
    opened_in_service,
    pop_error,
    pop_tolerance,
    was_troubled,
)

LOOK_AGAIN = "Find the cause, and look again at the test interval."

is_stuck = as_received >= STUCK * bench_setting
_not_popped = out_of_range("The last test has no as-received pop pressure, taken before any cleaning.")


class PopTest(Rule):
    """Only the pop of a valve as it was received, before any cleaning, shows whether it would have opened in
    service. That of the last test is judged against the cold setting."""

    id, version = "pop-test", 1
    severity, topic = "code", "testing"
    title = "As-received pop test"
    source = "API 576; ASME VIII and I. The line between review and fail is reliefcheck's own"
    advice = "Find why the setting drifted, shorten the interval, and accept the finding with that analysis."
    judged_on = ("device",)
    applies = keeps_tests & ~first(is_disk, False)
    unit = "Pa"
    require = when((count("last_test") > 0) & ~has_pop, _not_popped, pop_error) <= pop_tolerance
    otherwise = "review"
    exceeded = when(
        as_received > bench_setting,
        "As received, the valve opened above the tolerance of its setting.",
        "As received, the valve opened below the tolerance of its setting.",
    )
    if_exceeded = [
        Case(is_stuck, "fail", f"The valve was stuck: it stayed shut up to 150 % of its setting. {LOOK_AGAIN}"),
        Case(
            opened_in_service > ceiling,
            "fail",
            f"In service the valve would have opened above the allowed accumulation. {LOOK_AGAIN}",
        ),
    ]
    pass_needs = shows = [last_date]
    if_met = [Case(was_troubled, "review", f"The pop is in tolerance, but the result reports trouble. {LOOK_AGAIN}")]
    outcome = when(
        pop_error <= pop_tolerance,
        "",
        is_stuck,
        "stuck",
        failed_to_open,
        "failed-to-open",
        as_received > bench_setting,
        "high",
        "low",
    )
