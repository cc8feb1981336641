"""Cells that are true, but give no value: `Amb` as a temperature, `Spring loaded` as a type."""

import datetime
import re
from contextlib import suppress
from functools import lru_cache

from checker.intake.sheets.tables.stand_ins import Values
from rules.records.choices import SERVICES
from rules.records.numbers import split_range
from rules.records.quantities import BareLevel, parse_level, write_number
from rules.records.spelling import TBD, Unreadable, letters, nearest

_SATURATED = "sat|satd|saturated|saturation|tsat"
_NO_TYPE = "spring(loaded|operated)?|direct(acting|spring)|pressure|safety|relief|valve|[ps]s?r?v"
_NO_TYPE += (
    "|(open|closed|vented)(bonnet|spring|cap)|(full|high|low)lift|(full|semi)nozzle|flanged|threaded|screwed|type"
)
_VAGUE = {
    "type": re.compile(f"({_NO_TYPE})+"),
    "temperature": re.compile(f"amb|ambient|atm|{_SATURATED}"),
    "code": re.compile("api(rp|std)?52[0-9].*"),
    "required_flow": re.compile("nom|nominal|min|minimal|negligible|thermal|small"),
}
_LONGEST = 40
MONTH_ALONE = re.compile(r"(?i)(?:(?P<month>[a-z]{3,9}|[01]?[0-9])[-/. ]+)?(?P<year>(?:19|20)[0-9]{2})")
DAY_NUMBER = re.compile("[2-6][0-9]{4}")
"""A date cell that has lost its format shows the days since `_DAY_ZERO`."""
_DAY_ZERO = datetime.date(1899, 12, 30)
HIGHER_READING = "an operating pressure is read as gauge unless it says absolute, and of a range the high end counts"
FIRST_DAY = "a test without a day is taken as made on the first of its month or year"


@lru_cache(maxsize=4096)
def is_vague(key: str, text: str) -> bool:
    """Whether the text is true of the key, and gives it no value."""
    return bool(_VAGUE[key].fullmatch(letters(text[:_LONGEST])))


def settle_vague(values: Values, kind: str) -> Values:
    """Takes out the values that say too little, and gives them. Saturated steam says enough: it is dry."""
    vague = [key for key in _VAGUE if key in values and is_vague(key, values[key].text)]
    if (
        "temperature" in vague
        and re.fullmatch(_SATURATED, letters(values["temperature"].text))
        and _is_named_steam(values)
    ):
        vague.remove("temperature")
        values.setdefault("quality", values.pop("temperature")._replace(text="1"))
    # In a line list, `Service` is as often what the line carries.
    if (
        kind == "line"
        and "service" in values
        and values["service"].text != TBD
        and not nearest(values["service"].text, SERVICES)
    ):
        vague.append("service")
    return {key: values.pop(key) for key in vague}


def settle_day(test: Values) -> bool:
    """Whether a test's date lacked its day. The earliest is the safe one, since the next test falls due from it."""
    if "date" in test and DAY_NUMBER.fullmatch(test["date"].text):
        test["date"] = test["date"]._replace(text=str(_DAY_ZERO + datetime.timedelta(int(test["date"].text))))
    if not ("date" in test and (found := MONTH_ALONE.fullmatch(test["date"].text))):
        return False
    month, year = found["month"] or "1", found["year"]
    test["date"] = test["date"]._replace(text=f"{year}-{month}-1" if month.isdigit() else f"1 {month} {year}")
    return True


def settle_operating_pressure(values: Values) -> bool:
    """Whether it was a range, or said neither gauge nor absolute. The higher reading is the safe one."""
    if not (value := values.get("operating_pressure")):
        return False
    text = value.text
    with suppress(Unreadable):
        if ends := split_range(text):
            text = f"{write_number(max(ends[:2]))} {ends[2]}"
        try:
            parse_level(text)
        except BareLevel:
            text += "(g)"
    values["operating_pressure"] = value._replace(text=text)
    return text != value.text


def _is_named_steam(values: Values) -> bool:
    properties = (key for key in values if key.startswith("fluid.") and key[6:] not in ("name", "phase", "label"))
    return "fluid.name" in values and letters(values["fluid.name"].text) == "steam" and not any(properties)
