"""Cells that are true, but give no value: `Amb` as a temperature, `Spring loaded` as a type."""

import re

from checker.intake.sheets.tables.stand_ins import Values
from rules.records.choices import SERVICES
from rules.records.spelling import letters, nearest

_SATURATED = "sat|satd|saturated|saturation|tsat"
_VAGUE = {
    "type": re.compile("(spring(loaded|operated)?|direct(acting|spring)|pressure|safety|relief|valve|[ps]s?r?v)+"),
    "temperature": re.compile(f"amb|ambient|atm|{_SATURATED}"),
    "required_flow": re.compile("nom|nominal|min|minimal|negligible|thermal|small"),
}
_LONGEST = 40


def settle_vague(values: Values, kind: str) -> list[str]:
    """Takes out the values that say too little, and gives their keys. Saturated steam says enough: it is dry."""
    words = {key: letters(values[key].text[:_LONGEST]) for key in _VAGUE if key in values}
    vague = [key for key, word in words.items() if _VAGUE[key].fullmatch(word)]
    if "temperature" in vague and re.fullmatch(_SATURATED, words["temperature"]) and _is_named_steam(values):
        vague.remove("temperature")
        values.setdefault("quality", values.pop("temperature")._replace(text="1"))
    # In a line list, `Service` is as often what the line carries.
    if kind == "line" and "service" in values and not nearest(values["service"].text, SERVICES):
        vague.append("service")
    for key in vague:
        del values[key]
    return vague


def _is_named_steam(values: Values) -> bool:
    properties = (key for key in values if key.startswith("fluid.") and key not in ("fluid.name", "fluid.phase"))
    return "fluid.name" in values and letters(values["fluid.name"].text) == "steam" and not any(properties)
