"""Quantities: from a number with its unit to SI, and back to text that gives the same number again."""

import functools
import math
import re
from collections.abc import Callable, Iterable
from typing import Any, TypeAlias

from rules.physics.constants import INCH
from rules.records.numbers import SIGNIFICANT_DIGITS, rounded, split_quantity
from rules.records.spelling import Unreadable, quoted
from rules.records.units import Unit, find_unit, is_unit, split_air

Level: TypeAlias = dict[str, float]
"""A pressure in Pa, under `gauge` or `absolute`."""

AIR_MOLAR_MASS = 28.9647
LARGEST, SMALLEST = 1e15, 1e-15
"""No quantity in a plant lies beyond these in SI, and arithmetic on those within cannot overflow."""

USUAL_UNITS: dict[str, tuple[str, ...]] = {
    "length": ("m", "mm", "ft", "in"),
    "area": ("mm2", "cm2", "in2", "m2"),
    "mass": ("kg", "lb"),
    "time": ("ms", "s"),
    "force": ("kN", "N", "lbf"),
    "stiffness": ("N/mm", "lbf/in", "N/m"),
    "density": ("kg/m3", "lb/ft3"),
    "viscosity": ("cP", "Pa.s"),
    "kinematic viscosity": ("cSt", "m2/s"),
    "speed": ("m/s", "ft/s"),
    "temperature": ("degC", "degF", "K"),
    "flow": ("kg/h", "kg/s", "lb/h"),
    "stress": ("MPa", "GPa", "ksi", "psi", "Pa"),
    "power": ("kW", "MW", "Btu/h", "MMBtu/h", "kcal/h", "W"),
    "specific energy": ("kJ/kg", "Btu/lb", "kcal/kg", "J/kg"),
    "specific heat": ("kJ/kg/K", "Btu/lb/degF", "J/kg/K"),
    "expansion": ("1/K", "1/degF"),
    "conductivity": ("W/m/K", "Btu.in/h/ft2/degF", "Btu/h/ft/degF"),
    "liquid flow": ("m3/h", "gpm", "L/min", "ft3/min", "m3/s"),
    "pressure": ("kPa", "bar", "psi", "Pa"),
    "pressure difference": ("bar", "kPa", "psi", "kg/cm2", "mmH2O", "inH2O", "Pa"),
    "pressure level": ("barg", "kPag", "psig", "kg/cm2g", "mmH2O", "inH2O", "Pa(g)"),
}
"""For messages and for writing. Each holds the SI unit, in which any stored number can be written exactly."""

ABSOLUTE_UNITS = ("bara", "kPaa", "psia", "kg/cm2a", "Pa(a)")
MEASURED_AS = {"flow": "mass flow"} | dict.fromkeys(("stress", "pressure difference", "pressure level"), "pressure")
FEET_AND_INCHES = re.compile(r"(?i)(?:['’′]|ft\.?|feet) ?-? ?([0-9].*)")
"""What follows the feet in `1'-6"` or `1 ft 6 in`."""


class BareLevel(Unreadable):
    """A pressure level that says neither gauge nor absolute."""


def parse_quantity(text: str, dimension: str) -> float:
    """A quantity in SI, for a dimension in `USUAL_UNITS` that is not a pressure level."""
    value, unit = _measure(text, dimension)
    if unit.reference in ("gauge", "absolute"):
        raise Unreadable(f"{quoted(text)} is a pressure level, but this is a {dimension}; write plain bar, kPa or psi")
    return value


def parse_level(text: str) -> Level:
    """A pressure level, gauge or absolute as it was entered."""
    value, unit = _measure(text, "pressure level")
    if unit.reference in ("", "difference"):
        error = Unreadable if unit.reference else BareLevel
        raise error(f"{quoted(text)} must say gauge or absolute, as in barg, bara, psig, psia, kPag or kPaa")
    return {"absolute" if unit.reference == "absolute" else "gauge": value}


def parse_pressure(text: str) -> tuple[float, str]:
    """A pressure in Pa, with what its unit says of it: `gauge`, `absolute`, `difference`, `column` or nothing."""
    value, unit = _measure(text, "pressure")
    return value, unit.reference


def parse_difference(text: str) -> float | dict[str, float]:
    """A pressure difference: Pa, or a percentage of the set pressure as `{"share": 0.07}`."""
    return {"share": parse_share(text)} if "%" in text else parse_quantity(text, "pressure difference")


def parse_plain(text: str) -> float:
    """A number that has no unit."""
    number, rest = split_quantity(text)
    if rest:
        raise Unreadable(f"{quoted(text)} is not a plain number")
    return stored(number, text)


def parse_share(text: str) -> float:
    """A plain number, or a percentage as a fraction of 1."""
    number, rest = split_quantity(text)
    if rest and not re.fullmatch(r"(?i)%( of set( pressure)?)?", rest):
        raise Unreadable(f"{quoted(text)} is neither a plain number nor a percentage")
    return stored(number / 100 if rest else number, text)


def parse_molar_mass(text: str) -> float:
    """A molar mass in kg/kmol, which needs no unit; or a gas's specific gravity, as in `0.65 SG`."""
    number, unit = split_quantity(text)
    if unit.casefold() == "sg":
        return stored(number * AIR_MOLAR_MASS, text)
    if unit and not is_unit(unit, "molar mass"):
        raise Unreadable(f"{quoted(text)} is not a molar mass; write a plain number, in kg/kmol")
    return stored(number, text)


def parse_flow(text: str) -> float | dict[str, float]:
    """A mass flow in kg/s. A volume flow still needs its fluid, and comes under a key that tells its kind.

    `gas` is in kmol/s, `air` the same as an air equivalent, and `liquid` in m³/s.
    """
    number, spelling = split_quantity(text)
    spelling, of_air = split_air(spelling)
    if unit := find_unit(spelling, "gas flow"):
        return {"air" if of_air else "gas": stored(number * unit.size, text)}
    if unit := find_unit(spelling, "liquid flow") if not of_air else None:
        return {"liquid": stored(number * unit.size, text)}
    if unit := find_unit(spelling, "mass flow") if of_air else None:
        return {"air": stored(number * unit.size / AIR_MOLAR_MASS, text)}
    return parse_quantity(text, "flow")


def parse_viscosity(text: str) -> float | dict[str, float]:
    """A dynamic viscosity in Pa·s. One in m²/s still needs its fluid's density, and comes under `kinematic`."""
    if find_unit(split_quantity(text)[1], "kinematic viscosity"):
        return {"kinematic": parse_quantity(text, "kinematic viscosity")}
    return parse_quantity(text, "viscosity")


def write_number(value: float) -> str:
    """A number as text. It has no comma, and an exponent only if very large or small."""
    return f"{value:.{SIGNIFICANT_DIGITS}g}"


@functools.lru_cache(maxsize=65536)
def write_quantity(value: float, dimension: str, units: tuple[str, ...] = ()) -> str:
    """The shortest text in a usual unit that reads as this very number: most likely what the user typed."""

    def spellings() -> Iterable[tuple[float, str]]:
        for spelling in units or USUAL_UNITS[dimension]:
            unit = find_unit(spelling, MEASURED_AS.get(dimension, dimension))
            assert unit
            yield value / unit.size - unit.offset, spelling

    return _shortest(spellings(), value, lambda text: _measure(text, dimension)[0])


def write_level(level: Level) -> str:
    """A pressure level as text, gauge or absolute as it is stored."""
    if "gauge" in level:
        return write_quantity(level["gauge"], "pressure level")
    return write_quantity(level["absolute"], "pressure level", ABSOLUTE_UNITS)


def write_difference(value: Any) -> str:
    """A pressure difference as text, as a percentage if it is stored as a share."""
    if isinstance(value, dict):
        return f"{write_number(value['share'] * 100)} %"
    return write_quantity(value, "pressure difference")


def _shortest(spellings: Iterable[tuple[float, str]], value: float, read: Callable[[str], float]) -> str:
    exact: list[tuple[int, int, str]] = []
    for number, spelling in spellings:
        for digits in (f"{number:.9g}", write_number(number)):
            try:
                if read(f"{digits} {spelling}") == rounded(value):
                    exact.append((_length(digits), len(exact), f"{digits} {spelling}"))
                    break
            except Unreadable:
                continue
    return min(exact)[2]


def _length(digits: str) -> int:
    """How long a number looks. Zeros that only place the point count, so that `9.5 mm` beats `0.0095 m`."""
    figures = digits.lstrip("-").removeprefix("0").replace(".", "")
    return max(len(figures), 3) + (SIGNIFICANT_DIGITS if "e" in digits else 0)


def _measure(text: str, dimension: str) -> tuple[float, Unit]:
    number, spelling = split_quantity(text)
    if unit := find_unit(spelling, MEASURED_AS.get(dimension, dimension)):
        return stored((number + unit.offset) * unit.size, text), unit
    if dimension == "length" and (feet := FEET_AND_INCHES.fullmatch(spelling)) and number.is_integer():
        inches, mark = split_quantity(feet[1])
        if 0 <= inches < 12 and (not mark or find_unit(mark, "length") == Unit(INCH)):
            return stored(math.copysign(12 * abs(number) + inches, number) * INCH, text), Unit(INCH)
    usual = ", ".join(USUAL_UNITS[dimension][:3]) + (" or %" if dimension == "pressure difference" else "")
    if not spelling:
        raise Unreadable(f"{quoted(text)} has no unit; add one, such as {usual}")
    if dimension != "expansion" and re.search(r"^\W*[0-9]|^(?i:to|or|and) | [0-9]", spelling):
        raise Unreadable(f"{quoted(text)} is not one number with a unit; give a single value")
    raise Unreadable(f"{quoted(spelling)} is not a unit of {dimension}; use one such as {usual}")


def stored(value: float, text: str) -> float:
    """The number as it is stored, unless it is absurd. `text` is what a message calls it."""
    if not math.isfinite(value) or abs(value) > LARGEST or 0 < abs(value) < SMALLEST:
        raise Unreadable(f"{quoted(text)} is beyond any real value")
    return rounded(value)
