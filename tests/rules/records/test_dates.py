"""Dates and intervals, against the standard library's calendar."""

import datetime

import pytest

from checker.intake import read_bytes
from checker.intake.drafts import IntakeError
from rules.physics.days import add_months, day_number
from rules.records.dates import parse_date, parse_interval
from rules.records.spelling import Unreadable


def dates_in(*texts):
    tests = ", ".join(f"{{date: '{text}'}}" for text in texts)
    (record,) = read_bytes([("r.yaml", f"devices: [{{tag: A, tests: [{tests}]}}]".encode())]).records
    return [test["date"] for test in record["tests"]]


@pytest.mark.parametrize(
    "text",
    ["2021-04-23", "2021/4/23", "23.04.2021", "4/23/21", "23-Apr-2021", "April 23rd, 2021", "2021-04-23 00:00:00"],
)
def test_spellings_that_leave_no_doubt(text):
    assert parse_date(text) == "2021-04-23"


@pytest.mark.parametrize("text", ["2021-02-29", "13/13/2021", "Apr 2021", "2021", "44309", "1899-12-30", "3 Foo 2021"])
def test_what_is_no_day_is_refused(text):
    with pytest.raises(Unreadable):
        parse_date(text)


def test_the_other_dates_of_a_file_settle_the_order():
    assert dates_in("03/04/2021", "25/12/2020") == ["2021-04-03", "2020-12-25"]
    assert dates_in("03/04/2021", "12/25/2020") == ["2021-03-04", "2020-12-25"]


@pytest.mark.parametrize("others", [(), ("2020-12-25",), ("25/12/2020", "12/25/2020")])
def test_without_them_it_is_refused(others):
    with pytest.raises(IntakeError, match="could be 2021-04-03 or 2021-03-04"):
        dates_in("03/04/2021", *others)


def test_days_are_counted_as_the_calendar_does():
    for ordinal in range(datetime.date(1920, 1, 1).toordinal(), datetime.date(2199, 1, 1).toordinal(), 97):
        assert day_number(datetime.date.fromordinal(ordinal).isoformat()) == ordinal
    assert [add_months("2020-02-29", months) for months in (12, 48, 11)] == ["2021-02-28", "2024-02-29", "2021-01-29"]


def test_intervals_are_whole_months():
    assert [parse_interval(text) for text in ("5 years", "36 months", "1.5 yr")] == [60, 36, 18]
    for text in ("5", "0 years", "2 weeks", "1.5 months"):
        with pytest.raises(Unreadable):
            parse_interval(text)
