"""Arithmetic on dates written as `2021-04-03`. The standard library's would bring a clock within reach of the rules."""

MONTH_LENGTHS = (31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)


def days_in_month(year: int, month: int) -> int:
    """By the Gregorian calendar."""
    is_leap = year % 4 == 0 and (year % 100 != 0 or year % 400 == 0)
    return MONTH_LENGTHS[month - 1] + (month == 2 and is_leap)


def written(year: int, month: int, day: int) -> str:
    """The date as it is stored."""
    return f"{year:04}-{month:02}-{day:02}"


def day_number(date: str) -> int:
    """The count of days, with 1 for 0001-01-01."""
    year, month, day = map(int, date.split("-"))
    past = year - 1
    before = 365 * past + past // 4 - past // 100 + past // 400
    return before + sum(days_in_month(year, earlier) for earlier in range(1, month)) + day


def day_before(date: str) -> str:
    """Its eve."""
    year, month, day = map(int, date.split("-"))
    if day > 1:
        return written(year, month, day - 1)
    year, month = (year, month - 1) if month > 1 else (year - 1, 12)
    return written(year, month, days_in_month(year, month))


def add_months(date: str, months: int) -> str:
    """The same day so many months on, or the last of a shorter month."""
    year, month, day = map(int, date.split("-"))
    year, month = divmod(12 * year + month - 1 + int(months), 12)
    return written(year, month + 1, min(day, days_in_month(year, month + 1)))
