"""A device's latest test: when the next one falls due, and how the valve opened as it was received."""

import re

from rules.engine import (
    Assumption,
    Fact,
    Formula,
    Limit,
    absolute,
    count,
    each,
    first,
    has_passed,
    known,
    missing,
    one,
    smallest,
    solver,
    when,
)
from rules.facts.codes import CODES, code_pressure, design_basis, is_boiler, relieving_pressure
from rules.facts.device import has_scenarios, is_unbalanced, role, set_pressure
from rules.facts.setting import cold_set_pressure, is_held_shut, opening_pressure
from rules.facts.sharing import waits_for_fire
from rules.facts.site import atmosphere, entered, psi
from rules.physics import days

OSHA = "29 CFR 1910.119(j)(4)"
USUAL_MONTHS, LONGEST_MONTHS = 60, 120
"""The longest interval in any service, and in one that is clean, non-fouling and non-corrosive."""
STUCK, FAILED_TO_OPEN = 1.5, 1.3
"""Multiples of the setting: API 576 calls a valve stuck at the first, and API 581 counts a failure at the second."""
_FAULT = r"(fail(s|ed|ures?)?|stuck|seized|foul(ed|ing)|plugg(ed|ing)|rejected|unsatisfactory|unacceptable)\b"
_NONE_OF = r"\b(no|not|non|without|free (of|from))[ -]((any|visible|signs?|evidence|of) )*(\w+ n?or )?"
_DENIED = re.compile(rf"{_NONE_OF}{_FAULT}( n?or {_FAULT})*|\b{_FAULT}: (no|none)\s*($|[,.;])|\bpass ?/ ?fail\b")
_TROUBLE = re.compile(rf"\b{_FAULT}")
_DID_NOT = re.compile(r"(\bnot?|n['’]t) (open|lift|pop|pass(ed)?|ok|satisfactory|acceptable)\b|^(no|false)$")

tests_demanded = Limit(
    "tests_demanded", "tests demanded", "", "Every device must have its tests on record", False, source=OSHA
)
assumed_interval = Assumption(
    "test_interval_months",
    "t_site",
    "1",
    "Months between the tests of a device that states no interval",
    USUAL_MONTHS,
    between=(1, LONGEST_MONTHS),
    source="API 570",
)


@solver(version=1)
def months_after(date: str, months: float) -> str:
    """The same day so many months later, or the last day of a shorter month."""
    return days.add_months(date, int(months))


@solver(version=1)
def two_days_before(date: str) -> str:
    """The day before the day before."""
    return days.day_before(days.day_before(date))


@solver(version=1)
def reports_trouble(result: str) -> bool:
    """Whether the words of the result say that the device failed, did not open, or was stuck, fouled or rejected."""
    words = result.casefold()
    return bool(_DID_NOT.search(words) or _TROUBLE.search(_DENIED.sub("", words)))


def _of_last_test(name: str, symbol: str, unit: str, title: str) -> Formula:
    fact = Fact(f"test_{name}", symbol, unit, title, key=f"scenario.{name}")
    return when(count("last_test") > 0, one("last_test", fact), missing("tests"))


has_interval = entered("test_interval", "test_interval")
keeps_tests = tests_demanded | has_interval | entered("tests", "tests")
last_date = Fact(
    "last_test_date", "last date", "", "Date of the last test", _of_last_test("date", "date", "", "Date of the test")
)
tester = _of_last_test("by", "by", "", "Tester")
work_done = _of_last_test("work", "work", "", "Work done")
result = _of_last_test("result", "result", "", "Result")
as_received = Fact(
    "as_received",
    "P_pop",
    "Pa(g)",
    "As-received pop pressure of the last test",
    _of_last_test("as_received_pressure", "P_received", "Pa(g)", "As-received pop pressure"),
)

interval = Fact(
    "test_interval", "t_test", "1", "Test interval in months", assumed_interval, key="test_interval", origin="assumed"
)
due_date = Fact(
    "next_test_date", "due", "", "Last day for the next test", months_after(last_date, interval), source=OSHA
)
is_overdue = Fact("test_is_overdue", "overdue", "", "The day of the check is after that day", has_passed(due_date))
# A day's grace, since the site's date may be a day ahead of the check's, which is in UTC.
is_postdated = Fact(
    "test_is_postdated", "postdated", "", "The test is dated after the check", ~has_passed(two_days_before(last_date))
)
was_troubled = Fact(
    "test_was_troubled",
    "troubled",
    "",
    "The result reports a failure or fouling",
    first(reports_trouble(result), False),
)

bench_setting = Fact(
    "test_setting", "P_bench", "Pa(g)", "Setting on the test bench", first(cold_set_pressure, set_pressure)
)
pop_error = Fact(
    "pop_error", "ΔP_pop", "Pa", "How far off its setting it opened", absolute(as_received - bench_setting)
)
pop_tolerance = Fact(
    "pop_tolerance",
    "ΔP_tol",
    "Pa",
    "Tolerance of the setting",
    when(
        bench_setting <= 70 * psi,
        2 * psi,
        is_boiler & (bench_setting > 1000 * psi),
        0.01 * bench_setting,
        is_boiler & (bench_setting > 300 * psi),
        10 * psi,
        0.03 * bench_setting,
    ),
    source="ASME VIII and I",
)
service_setting = Fact(
    "service_setting",
    "P_service",
    "Pa(g)",
    "Pressure at which it should open in service",
    when(first(is_held_shut & is_unbalanced, False), opening_pressure, set_pressure),
)
opened_in_service = Fact(
    "opened_in_service",
    "P_would",
    "Pa(g)",
    "Pressure at which it would have opened in service",
    service_setting + (as_received - bench_setting),
)
_in_fire = 1.21 * design_basis
scenario_ceiling = Fact(
    "scenario_ceiling",
    "P_ceiling,s",
    "Pa(g)",
    "Pressure by which the device must open in this scenario",
    when(waits_for_fire, _in_fire, relieving_pressure - atmosphere),
    source=CODES,
)
ceiling = Fact(
    "opening_ceiling",
    "P_ceiling",
    "Pa(g)",
    "Pressure by which the device must open: the MAWP and the least accumulation of its scenarios",
    when(
        has_scenarios,
        smallest(each("reliefs", scenario_ceiling)),
        role == "supplemental",
        _in_fire,
        (role == "additional") & ~is_boiler,
        1.16 * design_basis,
        code_pressure,
    ),
    source=CODES,
)
has_pop = known(as_received)
failed_to_open = as_received >= FAILED_TO_OPEN * bench_setting
doubts_clean_service = was_troubled | first(failed_to_open, False)
