from rules.engine import Case, Fact, Rule, text, when
from rules.facts.testing import (
    LONGEST_MONTHS,
    OSHA,
    USUAL_MONTHS,
    doubts_clean_service,
    due_date,
    interval,
    is_overdue,
    is_postdated,
    keeps_tests,
    last_date,
    result,
    tester,
    work_done,
)

# A count, not an age: the verdict then stays the same from day to day, until the test falls due.
overdue_tests = Fact("overdue_tests", "n_overdue", "1", "Tests that are overdue", when(is_overdue, 1, 0))


class TestDue(Rule):
    """A device must be tested within its interval: at most 5 years, or 10 in clean, non-fouling and non-corrosive
    service. The record of its last test must give the date, the tester, the work done and the result."""

    id, version = "test-due", 1
    severity, topic = "code", "testing"
    title = "Test due"
    source = f"{OSHA}; API 570 and 576"
    advice = "Test the device, and record the test."
    judged_on = ("device",)
    applies = keeps_tests
    unit = "1"
    require = overdue_tests <= 0
    exceeded = "The test is overdue."
    pass_needs = [tester, work_done, result]
    if_met = [
        Case(is_postdated, "review", "The last test is dated in the future. Correct its date."),
        Case(interval > LONGEST_MONTHS, "review", "An interval above 10 years needs a risk-based analysis."),
        Case(
            (interval > USUAL_MONTHS) & doubts_clean_service,
            "review",
            "An interval above 5 years is for clean service, but the last test found a failure or fouling.",
        ),
    ]
    notes = [
        text(
            "Last tested on ", last_date, "; the next test ", when(is_overdue, "was", "is"), " due by ", due_date, "."
        ),
        when(
            (interval > USUAL_MONTHS) & (interval <= LONGEST_MONTHS) & ~doubts_clean_service,
            "An interval above 5 years holds only in clean, non-fouling and non-corrosive service.",
            "",
        ),
    ]
