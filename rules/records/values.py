"""The kinds of value that records hold, as annotations for the models."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Annotated, Any

from rules.engine.entered import ATMOSPHERE
from rules.records import quantities
from rules.records.choices import CODES, chooser, is_open_air, parse_yes_or_no
from rules.records.numbers import split_quantity, split_range
from rules.records.quantities import USUAL_UNITS, BareLevel, Level, write_number
from rules.records.spelling import Doubtful, Placeholder, Unreadable, letters, quoted, tidy
from rules.records.units import is_unit
from rules.records.value_type import ValueType, as_text, magnitude

LONGEST_NAME = 500
MOST_ITEMS = 1_000_000


def quantity(dimension: str, units: tuple[str, ...] = ()) -> ValueType:
    """An entry for a number with a unit of this dimension."""
    return ValueType(
        dimension,
        lambda text: quantities.parse_quantity(text, dimension),
        lambda value: quantities.write_quantity(value, dimension, units),
        units or USUAL_UNITS[dimension],
    )


def choice(what: str, choices: Mapping[str, str] | Iterable[str]) -> ValueType:
    """An entry for one of a few words."""
    return ValueType("choice", chooser(what, choices), choices=tuple(choices))


def parse_text(text: str) -> str:
    """Free text, tidied line by line."""
    return "\n".join(map(tidy, text.splitlines())).strip()


def parse_name(text: str) -> str:
    """A tag or another name, on one line."""
    name = tidy(text)
    if not 0 < len(name) <= LONGEST_NAME:
        raise Unreadable(f"{quoted(text)} is not a name of 1 to {LONGEST_NAME} characters")
    return name


def _parse_tie(text: str) -> str:
    # Taken for a name, `none` would make all the devices that say so share one load.
    if letters(text) in ("none", "nil"):
        raise Placeholder(text)
    return parse_name(text)


def parse_count(text: str) -> int:
    """A whole number."""
    number = quantities.parse_plain(text)
    if not number.is_integer() or abs(number) > MOST_ITEMS:
        raise Unreadable(f"{quoted(text)} is not a whole number up to {MOST_ITEMS:,}")
    return int(number)


def parse_list(typed: Any) -> list[str]:
    """A list of names. One name may stand alone."""
    if isinstance(typed, dict):
        raise Unreadable("a list of names is expected here, as in [A, B]")
    texts = typed if isinstance(typed, list) else [typed]
    return [parse_name(as_text("" if text is None else text)) for text in texts]


def _show_list(typed: Any) -> str:
    return "\n".join(typed) if isinstance(typed, list) else str(typed)


def pairs(typed: Any, example: str) -> list[tuple[str, str]]:
    """The keys and values of a small table, which may also be one text: `a: 1; b: 2`."""
    if isinstance(typed, dict):
        return [(as_text(name), as_text("" if value is None else value)) for name, value in typed.items()]
    parts = [re.split("[:=]", part) for part in re.split(r"[;\n]|, ", str(typed)) if part.strip()]
    if isinstance(typed, list) or any(len(part) != 2 for part in parts):
        raise Unreadable(f"write it as {{{example}}}")
    return [(name.strip(), value.strip()) for name, value in parts]


def show_pairs(typed: Any) -> str:
    """A small table as the one text that `pairs` reads."""
    return "; ".join(f"{name}: {text}" for name, text in typed.items()) if isinstance(typed, dict) else str(typed)


def _parse_nameplate_level(text: str) -> Level:
    try:
        return quantities.parse_level(text)
    except BareLevel as error:
        notice = "a set pressure or MAWP that says neither gauge nor absolute is read as gauge"
        raise Doubtful(str(error), f"{tidy(text)}(g)", notice) from None


def refuse_back_pressure_shorthand(text: str, zero: str) -> None:
    """Raises Doubtful, with the reading, for `Atm` or a range."""
    words = tidy(text).split(" ", 1)
    if is_open_air(text) or (is_open_air(words[0]) and is_unit(words[-1], "pressure difference")):
        raise Doubtful(f"{quoted(text)} is not a pressure; write {zero}", zero, "")
    if ends := split_range(text):
        high = f"{write_number(max(ends[:2]))} {ends[2]}"
        message = f"{quoted(text)} is a range; give its high end, {high}"
        raise Doubtful(message, high, "of a range of back pressures, the high end is taken")


def _parse_back_pressure(text: str) -> Level:
    refuse_back_pressure_shorthand(text, "0 barg")
    return quantities.parse_level(text)


def _parse_built_up(text: str) -> Any:
    refuse_back_pressure_shorthand(text, "0 bar")
    try:
        return quantities.parse_difference(text)
    except Unreadable as error:
        if "%" in text or not is_unit(split_quantity(text)[1], "pressure difference"):
            raise
        pressure, reference = quantities.parse_pressure(text)
        if reference != "gauge":
            raise
        notice = "a built-up back pressure in a gauge unit is read as the rise in pressure"
        raise Doubtful(str(error), f"{write_number(pressure)} Pa", notice) from None


def _parse_variable(text: str) -> Any:
    """It is reckoned from the constant part, so a gauge unit says the same as a plain one."""
    refuse_back_pressure_shorthand(text, "0 bar")
    if "%" in text:
        return quantities.parse_difference(text)
    pressure, reference = quantities.parse_pressure(text)
    if reference == "absolute":
        raise Unreadable(f"the variable part {quoted(text)} adds to the constant one, so it cannot be absolute")
    return pressure


LEVEL = ValueType("pressure level", quantities.parse_level, quantities.write_level, USUAL_UNITS["pressure level"])
DIFFERENCE = ValueType(
    "pressure difference",
    quantities.parse_difference,
    quantities.write_difference,
    ("%", *USUAL_UNITS["pressure difference"]),
)
NUMBER = ValueType("number", quantities.parse_plain, write_number)
SHARE = ValueType("share", quantities.parse_share, write_number)
COUNT = ValueType("count", parse_count)
NAME = ValueType("text", parse_name)
FLOW = replace(quantity("flow"), parse=quantities.parse_flow)
LENGTH = quantity("length")
TEMPERATURE = quantity("temperature").where(lambda kelvin: 0 < kelvin < 5000, "above absolute zero and under 5000 K")
STRESS = quantity("stress").above_zero()
YES_OR_NO = ValueType("yes or no", parse_yes_or_no, lambda value: str(value).lower(), choices=("true", "false"))
PART_OF_SET = DIFFERENCE.where(
    lambda value: magnitude(value) >= 0 and not (isinstance(value, dict) and value["share"] >= 1),
    "zero or more, and under 100 %",
)

Label = Annotated[str, replace(NAME, literal=True)]
Tie = Annotated[str, replace(NAME, parse=_parse_tie)]
Names = Annotated[list[str], ValueType("list", parse_list, list, compound=True, show=_show_list)]
Text = Annotated[str, ValueType("text", parse_text, literal=True)]
Words = Annotated[str, ValueType("text", parse_text)]
Destination = Annotated[str, ValueType("text", lambda text: ATMOSPHERE if is_open_air(text) else parse_name(text))]
YesOrNo = Annotated[bool, YES_OR_NO]
Count = Annotated[int, COUNT.above_zero()]
CountOrZero = Annotated[int, COUNT.not_negative()]
PositiveNumber = Annotated[float, NUMBER.above_zero()]
Resistance = Annotated[float, NUMBER.not_negative()]
Fraction = Annotated[float, SHARE.where(lambda share: 0 <= share <= 1, "from 0 to 1")]
Efficiency = Annotated[float, SHARE.where(lambda share: 0 < share <= 1, "above 0 and at most 1")]
Length = Annotated[float, LENGTH.above_zero()]
LengthOrZero = Annotated[float, LENGTH.not_negative()]
Area = Annotated[float, quantity("area").above_zero()]
Mass = Annotated[float, quantity("mass").above_zero()]
Duration = Annotated[float, quantity("time").above_zero()]
Force = Annotated[float, quantity("force").above_zero()]
Stiffness = Annotated[float, quantity("stiffness").above_zero()]
Density = Annotated[float, quantity("density").where(lambda value: 0 < value <= 25e3, "above 0, at most 25000 kg/m3")]
Speed = Annotated[float, quantity("speed").above_zero()]
Stress = Annotated[float, STRESS]
Temperature = Annotated[float, TEMPERATURE]
Flow = Annotated[Any, FLOW.above_zero()]
FlowOrZero = Annotated[Any, FLOW.not_negative()]
PressureLevel = Annotated[Level, LEVEL]
NameplateLevel = Annotated[Level, replace(LEVEL, parse=_parse_nameplate_level)]
BackPressure = Annotated[Level, replace(LEVEL, parse=_parse_back_pressure)]
PressureLoss = Annotated[Any, DIFFERENCE.not_negative()]
BuiltUp = Annotated[Any, replace(DIFFERENCE, parse=_parse_built_up).not_negative()]
PartOfSet = Annotated[Any, PART_OF_SET]
VariableBackPressure = Annotated[Any, replace(DIFFERENCE, parse=_parse_variable).not_negative()]
PressureDrop = Annotated[float, quantity("pressure difference").not_negative()]
MassFlow = Annotated[float, quantity("flow").above_zero()]
Rise = Annotated[float, LENGTH.where(lambda rise: abs(rise) <= 500, "within 500 m, up or down")]
Surface = Annotated[float, quantity("area", ("m2", "ft2")).not_negative()]
Power = Annotated[float, quantity("power").above_zero()]
LatentHeat = Annotated[
    float, quantity("specific energy").where(lambda heat: 1e3 <= heat <= 1e7, "from 1 to 10000 kJ/kg")
]
SpecificHeat = Annotated[
    float, quantity("specific heat").where(lambda heat: 100 <= heat <= 1e5, "from 0.1 to 100 kJ/kg/K")
]
Expansion = Annotated[float, quantity("expansion").where(lambda share: 0 < share <= 0.2, "above 0, at most 0.2 1/K")]
Code = Annotated[str, choice("a design code", CODES)]
