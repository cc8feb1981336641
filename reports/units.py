"""Logged SI values as a reader sees them, in SI or US customary units."""

import math
import re
from functools import cache
from typing import Any, NamedTuple

from rules.engine.verdict import Verdict

SYSTEMS = {"si": "SI", "us": "US customary"}
NOT_KNOWN = "—"
AT_LIMIT = "at limit"
DIGITS = 4

INCH, FOOT, POUND, POUND_FORCE, BTU = 0.0254, 0.3048, 0.45359237, 4.4482216152605, 1055.05585262
PSI = POUND_FORCE / INCH**2
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


class Unit(NamedTuple):
    """A unit to show values in. `size` and `zero` are in SI; it serves values from `least` upwards."""

    name: str
    size: float = 1.0
    least: float = 0.0
    zero: float = 0.0

    def convert(self, value: float) -> float:
        """An SI value as a number of this unit."""
        return (value - self.zero) / self.size

    def label(self, digits: str) -> str:
        """A written number with this unit after it."""
        return f"{digits} {self.name}" if self.name else digits


def _pressures(mark: str) -> tuple[list[Unit], list[Unit]]:
    bracketed = f"({mark})" if mark else ""
    return [Unit(f"kPa{bracketed}", 1e3), Unit(f"MPa{bracketed}", 1e6, 1e7)], [Unit(f"psi{mark}", PSI)]


_CHOICES: dict[str, tuple[list[Unit], list[Unit]]] = {
    "Pa": _pressures(""),
    "Pa(g)": _pressures("g"),
    "Pa(a)": _pressures("a"),
    "m": ([Unit("mm", 1e-3), Unit("m", 1, 1)], [Unit("in", INCH), Unit("ft", FOOT, 1)]),
    "m²": ([Unit("mm²", 1e-6), Unit("m²", 1, 0.1)], [Unit("in²", INCH**2), Unit("ft²", FOOT**2, 1)]),
    "m³": ([Unit("m³")], [Unit("ft³", FOOT**3)]),
    "s": ([Unit("ms", 1e-3), Unit("s", 1, 0.5)],) * 2,
    "K": ([Unit("°C", zero=273.15)], [Unit("°F", 5 / 9, zero=459.67 * 5 / 9)]),
    "kg": ([Unit("kg")], [Unit("lb", POUND)]),
    "kg/s": ([Unit("kg/h", 1 / 3600)], [Unit("lb/h", POUND / 3600)]),
    "kg/m³": ([Unit("kg/m³")], [Unit("lb/ft³", POUND / FOOT**3)]),
    "kg/(m²·s)": ([Unit("kg/(m²·s)")], [Unit("lb/(ft²·s)", POUND / FOOT**2)]),
    "kg/kmol": ([Unit("kg/kmol")], [Unit("lb/lbmol")]),
    "m/s": ([Unit("m/s")], [Unit("ft/s", FOOT)]),
    "m³/s": ([Unit("m³/h", 1 / 3600)], [Unit("ft³/min", FOOT**3 / 60)]),
    "m³/kg": ([Unit("m³/kg")], [Unit("ft³/lb", FOOT**3 / POUND)]),
    "N": ([Unit("N"), Unit("kN", 1e3, 1e3)], [Unit("lbf", POUND_FORCE)]),
    "N·s": ([Unit("N·s")], [Unit("lbf·s", POUND_FORCE)]),
    "N/m": ([Unit("N/mm", 1e3)], [Unit("lbf/in", POUND_FORCE / INCH)]),
    "Pa·s": ([Unit("mPa·s", 1e-3)], [Unit("cP", 1e-3)]),
    "J/kg": ([Unit("kJ/kg", 1e3)], [Unit("Btu/lb", BTU / POUND)]),
    "J/(kg·K)": ([Unit("kJ/(kg·K)", 1e3)], [Unit("Btu/(lb·°F)", 1.8 * BTU / POUND)]),
    "W/(m·K)": ([Unit("W/(m·K)")], [Unit("Btu·in/(h·ft²·°F)", 1.8 * BTU / 3600 * INCH / FOOT**2)]),
    "1/K": ([Unit("1/K")], [Unit("1/°F", 1.8)]),
    "1/yr": ([Unit("a year")],) * 2,
    "W": ([Unit("W"), Unit("kW", 1e3, 1e3), Unit("MW", 1e6, 1e6)],) * 2,
}


@cache
def spelled(si_unit: str) -> str:
    """A logged unit as it is printed: `kg/m3` is `kg/m³`, `Pa s` is `Pa·s`, and a ratio's `1` is nothing."""
    raised = re.sub(r"(?<=[A-Za-z])\^?(\d)", lambda power: power[1].translate(_RAISED), si_unit)
    return "" if raised == "1" else re.sub(r"[ *]", "·", raised).replace("kg/m²/s", "kg/(m²·s)")


def unit_for(si_unit: str, system: str = "si", size: float = 0.0) -> Unit:
    """The unit in which a reader of `si` or `us` expects values of about this size, such as an axis's largest."""
    name = spelled(si_unit)
    if name not in _CHOICES:
        return Unit(name)
    return [unit for unit in _CHOICES[name][system == "us"] if unit.least <= abs(size)][-1]


def number(value: float, digits: int = DIGITS, *, sign: bool = False) -> str:
    """A number to so many significant digits, though whole numbers keep all theirs up to a thousand million."""
    if value == 0 or not math.isfinite(value):
        return "0" if value == 0 else NOT_KNOWN
    mark, size = "−" if value < 0 else "+" * sign, abs(value)
    mantissa, exponent = f"{size:.{digits - 1}e}".split("e")
    if not -5 < int(exponent) < 9:
        return f"{mark}{_trimmed(mantissa)}×10{str(int(exponent)).translate(_RAISED)}"
    # A comma is a decimal mark to half of the readers, so a narrow space parts the thousands.
    written = f"{size:{',' if int(exponent) > 3 else ''}.{max(digits - 1 - int(exponent), 0)}f}"
    return mark + _trimmed(written).replace(",", "\N{NARROW NO-BREAK SPACE}")


def _trimmed(written: str) -> str:
    return written.rstrip("0").rstrip(".") if "." in written else written


def show(value: Any, si_unit: str, system: str = "si") -> str:
    """A logged value with its unit, such as `50 psig`. Words, yes and no, lists and None are shown too."""
    if value is None:
        return NOT_KNOWN
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list | tuple):
        return ", ".join(show(part, si_unit, system) for part in value) or "none"
    if not isinstance(value, int | float):
        return str(value)
    unit = unit_for(si_unit, system, value)
    return unit.label(number(round(unit.convert(value), 9) if unit.zero else unit.convert(value)))


class Comparison(NamedTuple):
    """A verdict's three numbers, written in one unit."""

    value: str
    limit: str
    margin: str


def show_comparison(value: float | None, limit: float | None, si_unit: str, system: str = "si") -> Comparison:
    """Value, limit and margin, with as many digits as it takes to tell a value from a limit that it is not on."""
    if value is None or limit is None:
        return Comparison(show(value, si_unit, system), show(limit, si_unit, system), NOT_KNOWN)
    unit = unit_for(si_unit, system, max(abs(value), abs(limit)))
    on_limit = math.isclose(value, limit, rel_tol=1e-9)
    digits = DIGITS
    while not on_limit and digits < 17 and number(unit.convert(value), digits) == number(unit.convert(limit), digits):
        digits += 1
    # A margin is a difference: it is neither gauge nor absolute, and has no zero point.
    plain = unit._replace(name=re.sub(r"(?<=Pa)\([ga]\)|(?<=psi)[ga]", "", unit.name).replace("°C", "K"), zero=0.0)
    return Comparison(
        unit.label(number(unit.convert(value), digits)),
        unit.label(number(unit.convert(limit), digits)),
        plain.label(number(0 if on_limit else plain.convert(limit - value), sign=True)),
    )


def show_usage(usage: float | None) -> str:
    """The share of a limit that is used, in per cent. It reads `100 %` only on the limit."""
    if usage is None:
        return NOT_KNOWN
    if usage >= 100:
        return "> 9999 %"
    places = 0
    while not math.isclose(usage, 1, rel_tol=1e-9) and round(100 * usage, places) == 100:
        places += 1
    return f"{round(100 * usage, places) + 0:.{places}f} %".replace("-0 ", "0 ").replace("-", "−")


def show_use(verdict: Verdict) -> str:
    """How much of its limit a verdict uses. A pass that was put on its limit has used up no margin, and says so."""
    if verdict.limit == 0:
        return NOT_KNOWN
    return AT_LIMIT if verdict.is_at_limit else show_usage(verdict.usage)
