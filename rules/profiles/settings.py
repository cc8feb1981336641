"""The value of one setting as a profile spells it, and the table of all settings for the manual."""

import math
from collections.abc import Mapping
from typing import Any

from rules.catalogue import definitions
from rules.engine.entered import STANDARD_ATMOSPHERE, level
from rules.profiles import BUILT_IN
from rules.records import quantities
from rules.records.choices import chooser, parse_yes_or_no
from rules.records.numbers import rounded, split_quantity
from rules.records.spelling import Unreadable, letters, quoted, tidy
from rules.records.value_type import as_text

SECTIONS = ("limits", "assumptions")
EXCLUSIONS = "not_credible"
"""The section that excludes causes of overpressure for the whole site."""
DIMENSIONS = {
    "Pa": "pressure",
    "m": "length",
    "m2": "area",
    "s": "time",
    "K": "temperature",
    "kg": "mass",
    "kg/s": "flow",
    "kg/m3": "density",
    "m/s": "speed",
    "N": "force",
    "N/m": "stiffness",
    "Pa s": "viscosity",
}
LEVELS = {"Pa(g)": "gauge", "Pa(a)": "absolute"}
NOTHING = "none"


def parse_setting(setting: Mapping[str, Any], typed: Any) -> Any:
    """The value in SI for a setting of the catalogue. An assumption may be `none`, to assume nothing."""
    text = tidy(as_text(typed))
    if setting["choices"]:
        return chooser("a choice of this setting", setting["choices"])(text)
    if isinstance(setting["standard"], bool):
        return parse_yes_or_no(text)
    if setting["standard"] is None and text.casefold() == NOTHING:
        return None
    if _is_text(setting):
        return text
    value = _number(text, setting["unit"])
    low, high = _bounds(setting)
    if not rounded(low) <= value <= rounded(high):
        as_share = setting["unit"] == "1" and "%" not in text and low <= value / 100 <= min(high, 1) < value
        hint = f'; for a percentage write "{text} %"' if as_share else ""
        raise Unreadable(f"{quoted(text)} is out of range: it must be {_allowed(setting)}{hint}")
    return value


def write_setting(setting: Mapping[str, Any], value: Any) -> str:
    """A setting's value as a profile would spell it."""
    unit = setting["unit"]
    if value is None or isinstance(value, bool | str):
        return value if isinstance(value, str) else str(value).lower()
    if unit in LEVELS:
        return quantities.write_level({LEVELS[unit]: value})
    if unit in DIMENSIONS:
        return quantities.write_quantity(value, DIMENSIONS[unit], ("kPa", "Pa") if unit == "Pa" else ())
    return quantities.write_number(value) + ("" if unit in ("", "1") else f" {unit}")


def settings_table(section: str) -> str:
    """The settings of `limits` or `assumptions` as a Markdown table."""
    rows = [["Key", "Meaning", "Built in", "Allowed"], ["---"] * 4]
    for key, setting in definitions()["settings"].items():
        if setting["section"] == section:
            values = [write_setting(setting, setting["standard"])]
            values += [f"{name}: {write_setting(setting, own[key])}" for name, own in BUILT_IN.items() if key in own]
            rows.append([f"`{key}`", setting["title"], "; ".join(values), _allowed(setting)])
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)


def _allowed(setting: Mapping[str, Any]) -> str:
    if setting["between"]:
        low, high = (write_setting(setting, end) for end in setting["between"])
        return f"from {low} to {high}"
    if isinstance(setting["standard"], bool):
        return "true or false"
    if setting["choices"] or _is_text(setting):
        return " or ".join(setting["choices"]) or "text"
    return "any number" if _bounds(setting)[0] else "zero or more"


def _is_text(setting: Mapping[str, Any]) -> bool:
    return not setting["unit"] and not isinstance(setting["standard"], int | float)


def _bounds(setting: Mapping[str, Any]) -> tuple[float, float]:
    """Without declared bounds, a value may be negative only if the built-in one is."""
    low, high = setting["between"] or (-math.inf if (setting["standard"] or 0) < 0 else 0, math.inf)
    return low, high


def _number(text: str, unit: str) -> float:
    if unit in ("", "1"):
        return quantities.parse_share(text)
    if unit in LEVELS:
        return rounded(level(quantities.parse_level(text), unit, STANDARD_ATMOSPHERE))
    if unit in DIMENSIONS:
        return quantities.parse_quantity(text, DIMENSIONS[unit])
    # A unit that has no rivals, such as dB, may be left out.
    number, rest = split_quantity(text)
    if rest and letters(rest).removesuffix("a") != letters(unit).removesuffix("a"):
        raise Unreadable(f"{quoted(text)} is not in {unit}")
    return rounded(number)
