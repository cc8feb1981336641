"""Dates and intervals as people type them. Which of two numbers is the month is never guessed."""

import math
import re
from collections.abc import Iterable
from typing import Annotated

from rules.physics.days import days_in_month, written
from rules.records.numbers import plain_signs, split_quantity
from rules.records.spelling import Unreadable, quoted
from rules.records.value_type import ValueType

MONTHS = "january february march april may june july august september october november december"
FIRST_YEAR, LAST_YEAR = 1920, 2199
PIVOT = 70
"""A year of two digits lies from 1970 to 2069."""
DAY_FIRST, MONTH_FIRST = "day first", "month first"

_TIME = re.compile(r"(?i)[ T][0-9]{1,2}:[0-9]{2}(:[0-9]{2}(\.[0-9]+)?)? ?([ap]m|z|[-+][0-9:]+)?$")
_YEAR_FIRST = re.compile(r"([0-9]{4})([-/.])([0-9]{1,2})\2([0-9]{1,2})")
_YEAR_LAST = re.compile(r"([0-9]{1,2})([-/.])([0-9]{1,2})\2([0-9]{4}|[0-9]{2})")
_DAY, _NAME, _YEAR = "(?P<day>[0-9]{1,2})(st|nd|rd|th)?", "(?P<name>[a-z]{3,9})", "(?P<year>[0-9]{4}|[0-9]{2})"
_NAMED = [
    re.compile(f"{_DAY}[-/. ]*{_NAME}[-/., ]*{_YEAR}"),
    re.compile(f"{_NAME}[-/. ]*{_DAY}[-/., ]+{_YEAR}"),
    re.compile(f"(?P<year>[0-9]{{4}})[-/. ]*{_NAME}[-/. ]*{_DAY}"),
]
_MONTHS_IN = dict.fromkeys(("y", "yr", "yrs", "year", "years"), 12)
_MONTHS_IN |= dict.fromkeys(("mo", "mos", "mth", "mths", "month", "months"), 1)


def parse_date(text: str, order: str = "") -> str:
    """A date as `2021-04-03`. `order` is what `date_order` found in the rest of its file."""
    plain = _bare(text)
    if found := _YEAR_FIRST.fullmatch(plain):
        return _checked(text, found[1], int(found[3]), int(found[4]))
    if found := _YEAR_LAST.fullmatch(plain):
        first, second = int(found[1]), int(found[3])
        order = _shown_order(plain) or order
        if first != second and order not in (DAY_FIRST, MONTH_FIRST):
            either = _checked(text, found[4], second, first), _checked(text, found[4], first, second)
            cause = "the file has dates in both orders" if order else "no other date shows which comes first"
            raise Unreadable(f"{quoted(text)} could be {either[0]} or {either[1]}, and {cause}; write one of those")
        return _checked(text, found[4], *((first, second) if order == MONTH_FIRST else (second, first)))
    for found in filter(None, (pattern.fullmatch(plain) for pattern in _NAMED)):
        for month, name in enumerate(MONTHS.split(), 1):
            if name.startswith(found["name"]):
                return _checked(text, found["year"], month, int(found["day"]))
    raise Unreadable(f"{quoted(text)} is not a date with day, month and year; write it as 2021-04-03 or 3 Apr 2021")


def date_order(texts: Iterable[str]) -> str:
    """The order that the dates show beyond doubt: `DAY_FIRST`, `MONTH_FIRST`, `both`, or empty if none shows any."""
    orders = {_shown_order(_bare(text)) for text in set(texts) if len(text) < 40} - {""}
    return "both" if len(orders) > 1 else "".join(orders)


def _bare(text: str) -> str:
    return _TIME.sub("", plain_signs(text)).casefold()


def _shown_order(plain: str) -> str:
    found = _YEAR_LAST.fullmatch(plain)
    first, second = (int(found[1]), int(found[3])) if found else (0, 0)
    return DAY_FIRST if second <= 12 < first else MONTH_FIRST if first <= 12 < second else ""


def _checked(text: str, digits: str, month: int, day: int) -> str:
    year = int(digits) if len(digits) == 4 else int(digits) + (2000 if int(digits) < PIVOT else 1900)
    if not (1 <= month <= 12 and 1 <= day <= days_in_month(year, month)):
        raise Unreadable(f"{quoted(text)} is impossible: the calendar has no such day")
    if not FIRST_YEAR <= year <= LAST_YEAR:
        raise Unreadable(f"{quoted(text)} is impossible: the year must be from {FIRST_YEAR} to {LAST_YEAR}")
    return written(year, month, day)


def months_in(unit: str) -> int:
    """How many months a unit of an interval holds; 0 for any other text."""
    return _MONTHS_IN.get(unit.casefold().strip(" ."), 0)


def parse_interval(text: str) -> int:
    """An interval in whole months."""
    number, unit = split_quantity(text)
    if not months_in(unit):
        raise Unreadable(f"{quoted(text)} is not an interval; write it as 5 years or 36 months")
    months = number * months_in(unit)
    if not 1 <= months <= 600 or not math.isclose(months, round(months)):
        raise Unreadable(f"{quoted(text)} is impossible: it must be whole months, from 1 month to 50 years")
    return round(months)


def write_interval(months: int) -> str:
    """In years where they are whole."""
    count, unit = (months, "month") if months % 12 else (months // 12, "year")
    return f"{count} {unit}{'s' * (count != 1)}"


Date = Annotated[str, ValueType("date", parse_date, example="2021-04-03")]
Interval = Annotated[int, ValueType("interval", parse_interval, write_interval, ("years", "months"), example="5 years")]
