"""Units as the trade spells them.

Letter case is ignored, since registers are often typed in capitals, except where it alone tells two units apart.
The tables hold what pint reads otherwise or not at all (`bbl`, `Mlb`, `MM`, `kg/cm2`) and the commonest units, so
that most registers never load it. A unit's full name, such as `kilogram` or `yard`, is left to pint.
"""

import functools
import math
import re
import unicodedata
from typing import Any, NamedTuple

from rules.engine.entered import STANDARD_ATMOSPHERE as ATMOSPHERE
from rules.physics.constants import BAR, GAS_CONSTANT, INCH, POUND, PSI
from rules.records.spelling import Unreadable, quoted

FOOT, GALLON, GRAVITY = 0.3048, 231 * INCH**3, 9.80665
BTU, CALORIE = 1055.05585262, 4.1868
ICE_POINT, RANKINE, SIXTY_FAHRENHEIT = 273.15, 5 / 9, 519.67 * 5 / 9
STANDARD_CUBIC_FOOT = ATMOSPHERE * FOOT**3 / (GAS_CONSTANT * SIXTY_FAHRENHEIT)
"""In kmol, like every standard volume."""


def _table(sizes: dict[str, float]) -> dict[str, float]:
    return {spelling: size for spellings, size in sizes.items() for spelling in spellings.split()}


WATER_COLUMNS = {
    length + water: size * 1000 * GRAVITY
    for length, size in _table({"mm": 1e-3, "cm": 0.01, "m": 1, 'in inch inches "': INCH, "ft": FOOT}).items()
    for water in ("h2o", "wc", "wg", "aq", "water", "ofwater")
}
SIMPLE: dict[str, dict[str, float]] = {
    "length": _table({"m mtr": 1, "mm": 1e-3, "cm": 0.01, "km": 1e3, "um μm": 1e-6, "ft feet '": FOOT})
    | _table({"in inch inches \" ''": INCH, "mil mils": INCH / 1000}),
    "mass": _table({"kg kgs": 1, "g": 1e-3, "t te mt": 1e3, "lb lbs lbm #": POUND, "oz": POUND / 16})
    | _table({"klb klbs mlb mlbs": 1e3 * POUND, "mmlb mmlbs": 1e6 * POUND}),
    "time": _table({"s sec secs": 1, "ms msec": 1e-3, "min mins": 60, "h hr hrs hour": 3600, "d day": 86400}),
    "force": _table({"n": 1, "dan": 10, "kn": 1e3, "mn": 1e6, "kgf kg": GRAVITY, "lbf lb lbs": POUND * GRAVITY})
    | _table({"kip kips": 1e3 * POUND * GRAVITY, "tf": 1e3 * GRAVITY}),
    "pressure": _table({"pa": 1, "hpa mbar": 100, "kpa": 1e3, "mpa": 1e6, "gpa": 1e9, "bar bars": BAR})
    | _table({"psi": PSI, "ksi": 1e3 * PSI, "osi oz/in2": PSI / 16, "atm": ATMOSPHERE, "ksc at": 1e4 * GRAVITY})
    | _table({"torr": ATMOSPHERE / 760, "mmhg": 133.322387415, "inhg": 133.322387415 * 25.4})
    | WATER_COLUMNS,
    "area": {},
    "volume": _table({"l lt ltr": 1e-3, "cc": 1e-6, "gal usgal": GALLON, "bbl": 42 * GALLON}),
    "gas volume": _table({"scf sft3": STANDARD_CUBIC_FOOT, "mscf": 1e3 * STANDARD_CUBIC_FOOT})
    | _table({"mmscf": 1e6 * STANDARD_CUBIC_FOOT, "kmol kgmol": 1, "lbmol": POUND})
    | {"sm3": ATMOSPHERE / (GAS_CONSTANT * (ICE_POINT + 15)), "nm3": ATMOSPHERE / (GAS_CONSTANT * ICE_POINT)},
    "mass flow": _table({"pph": POUND / 3600, "kpph": POUND / 3.6, "tph mtph": 1 / 3.6, "kgh kgph": 1 / 3600}),
    "liquid flow": _table({"gpm usgpm": GALLON / 60, "gph usgph": GALLON / 3600, "lpm": 1e-3 / 60})
    | _table({"bpd bpsd b/d": 42 * GALLON / 86400, "bph": 42 * GALLON / 3600, "igpm ukgpm": 4.54609e-3 / 60}),
    "gas flow": {
        f"{prefix}scf{period}": many * STANDARD_CUBIC_FOOT / seconds
        for prefix, many in (("", 1), ("m", 1e3), ("k", 1e3), ("mm", 1e6))
        for period, seconds in (("m", 60), ("h", 3600), ("d", 86400))
    },
    "density": {"pcf": POUND / FOOT**3, "g/ml": 1e3, "sg": 999.0},  # Specific gravity refers to water at 60 °F.
    "viscosity": _table({"pas kg/ms ns/m2": 1, "cp cps mpas": 1e-3, "p": 0.1, "upas μpas": 1e-6}),
    "kinematic viscosity": _table({"cst centistoke centistokes mm2/s": 1e-6, "st stokes cm2/s": 1e-4, "m2/s": 1}),
    "speed": {"fps": FOOT},
    "stiffness": {},
    "energy": _table({"j": 1, "kj": 1e3, "mj": 1e6, "gj": 1e9, "btu": BTU, "kbtu": 1e3 * BTU, "mmbtu": 1e6 * BTU})
    | _table({"cal": CALORIE, "kcal": 1e3 * CALORIE, "mcal": 1e6 * CALORIE, "gcal mmkcal": 1e9 * CALORIE}),
    "power": _table({"w": 1, "kw": 1e3, "mw": 1e6, "btuh": BTU / 3600, "mmbtuh": 1e6 * BTU / 3600}),
    "specific energy": {},
    "specific heat": {},
    "expansion": {},
    "conductivity": _table({"w/m": 1, "kcal/h/m kcal/hm kcal/mh kcal/m/h": 1e3 * CALORIE / 3600})
    | _table({"btu/h/ft btu/hft btu/hr/ft btu/hrft btu/fth btu/fthr": BTU / 3600 / FOOT})
    | _table({"btuin/h/ft2 btuin/hft2 btuin/hr/ft2 btuin/hrft2 btuin/ft2h btuin/ft2hr": BTU / 3600 / FOOT / 12}),
}
QUOTIENTS = {
    "pressure": ("force", "area"),
    "mass flow": ("mass", "time"),
    "liquid flow": ("volume", "time"),
    "gas flow": ("gas volume", "time"),
    "density": ("mass", "volume"),
    "speed": ("length", "time"),
    "stiffness": ("force", "length"),
    "power": ("energy", "time"),
    "specific energy": ("energy", "mass"),
}
POWERS = {"area": (2, "sq"), "volume": (3, "cu")}
SI = {"length": "m", "mass": "kg", "time": "s", "force": "N", "pressure": "Pa", "volume": "m**3", "viscosity": "Pa*s"}
AMBIGUOUS = {
    "pressure": (re.compile(r"^mPa"), "mPa is a millipascal; write MPa for megapascals"),
    "force": (re.compile(r"^m[Nn]\b"), "mN is a millinewton; write MN for meganewtons"),
    "volume": (re.compile(r"(?i)^(mm|km)[ ^*]*[3³]"), "its prefix may mean thousands or millions; write m3"),
    "power": (re.compile(r"^mW"), "mW is a milliwatt; write MW for megawatts"),
    "energy": (re.compile(r"(?i)^m ?btu"), "its M may mean a thousand or a million; write kBtu or MMBtu"),
    "mass": (re.compile(r"(?i)^tons?\b"), "a ton may be short, long or metric; write t for 1000 kg"),
}
TEMPERATURES = {
    spelling: scale
    for spellings, scale in {
        "k kelvin": (1.0, 0.0),
        "c celsius centigrade": (1.0, ICE_POINT),
        "f fahrenheit": (RANKINE, 459.67),
        "r rankine": (RANKINE, 0.0),
    }.items()
    for spelling in spellings.split()
}
MOLAR_MASSES = (
    "kg/kmol",
    "kg/kmole",
    "kg/kgmol",
    "kg/kgmole",
    "g/mol",
    "g/gmol",
    "lb/lbmol",
    "lb/lbmole",
    "molwt",
    "mw",
)
LEVELS = {"gauge": "g ga gauge gage ü", "absolute": "a abs absolute", "difference": "d diff"}


class Unit(NamedTuple):
    """A value in SI is `(number + offset) * size`.

    A pressure's `reference` is `gauge`, `absolute` or `difference` where it says so, and `column` for water.
    """

    size: float
    offset: float = 0.0
    reference: str = ""


@functools.lru_cache(maxsize=4096)
def find_unit(text: str, dimension: str) -> Unit | None:
    """The unit that the text spells, if it is one of this dimension."""
    for part in (dimension, *QUOTIENTS.get(dimension, ())[:1]):
        if part in AMBIGUOUS and AMBIGUOUS[part][0].search(text):
            raise Unreadable(f"the unit {quoted(text)} is unclear: {AMBIGUOUS[part][1]}")
    spelling = _bare_spelling(text)
    if dimension == "temperature":
        scale = TEMPERATURES.get(re.sub(r"^(degrees?|deg|°|o|\u030a)", "", spelling))
        return Unit(*scale) if scale else None
    if dimension == "pressure":
        return _pressure_unit(spelling)
    if dimension in ("specific heat", "expansion", "conductivity"):
        return _per_degree(spelling, dimension)
    size = _size(spelling, dimension) or _size(spelling, dimension, by_name=True)
    return Unit(size) if size else None


def is_unit(text: str, dimension: str) -> bool:
    """Whether the text spells a unit for a key of this dimension, as `rules.records.keys` names them."""
    if text.strip() == "%":
        return dimension in ("share", "pressure difference")
    if dimension == "flow":
        return any(is_unit(split_air(text)[0], kind) for kind in ("mass flow", "gas flow", "liquid flow"))
    if dimension == "molar mass":
        return _bare_spelling(text) in MOLAR_MASSES
    if dimension == "viscosity" and is_unit(text, "kinematic viscosity"):
        return True
    kind = "pressure" if dimension.startswith(("pressure", "stress", "strength")) else dimension
    try:
        return (kind in SIMPLE or kind == "temperature") and find_unit(text, kind) is not None
    except Unreadable:
        return False


def split_air(text: str) -> tuple[str, bool]:
    """A flow's unit without a closing `air`, and whether there was one."""
    unit = re.sub(r"(?i)[ ,(]+(of )?air( eq(uiv(alent)?)?\.?)?\)?$", "", text)
    return unit, unit != text


def _bare_spelling(text: str) -> str:
    spelling = unicodedata.normalize("NFKC", re.sub("[”“″]", '"', re.sub("[’′]", "'", text))).casefold()
    return re.sub(r"[\s.·⋅*^_()\[\]]|(?<=[a-z2])-(?=[a-z])", "", re.sub(r"\bper\b", "/", spelling))


def _per_degree(spelling: str, dimension: str) -> Unit | None:
    """`kJ/kg/K`, `Btu/(lb °F)`, `1/K` or `K-1`."""
    spelling = re.sub(r"^(.+)[-−]1$", r"/\1", spelling.removeprefix("per"))
    found = re.fullmatch(r"(.*?)/?(?:degrees?|deg|°|o)?([kcfr])", spelling)
    if not found:
        return None
    if dimension == "expansion":
        above = 1.0 if found[1] in ("", "1") and "/" in spelling else None
    else:
        above = _size(found[1], "specific energy" if dimension == "specific heat" else dimension)
    return Unit(above / TEMPERATURES[found[2]][0]) if above else None


def _pressure_unit(spelling: str) -> Unit | None:
    readings = [(spelling, "")]
    for reference, suffixes in LEVELS.items():
        ends = [suffix for suffix in suffixes.split() if spelling.endswith(suffix)]
        readings += [(spelling.removesuffix(suffix).rstrip(","), reference) for suffix in ends]
    for by_name in (False, True):
        for stem, reference in readings:
            if size := _size(stem, "pressure", by_name):
                # A water column is read against the air on its open end.
                return Unit(size, 0.0, reference or ("column" if stem in WATER_COLUMNS else ""))
    return None


def _size(spelling: str, dimension: str, by_name: bool = False) -> float | None:
    if spelling in SIMPLE[dimension]:
        return SIMPLE[dimension][spelling]
    if dimension in QUOTIENTS and spelling.count("/") == 1:
        above, below = spelling.split("/")
        top = _size(above, QUOTIENTS[dimension][0], by_name)
        bottom = top and _size(below, QUOTIENTS[dimension][1], by_name)
        return top / bottom if top and bottom else None
    if dimension in POWERS:
        power, word = POWERS[dimension]
        side = re.fullmatch(rf"(.+){power}|(?:square|cubic|{word})(.+)", spelling)
        if length := side and _size(side[1] or side[2], "length", by_name):
            return float(length**power)
    return _named_size(spelling, SI[dimension]) if by_name and dimension in SI else None


def _named_size(name: str, si_unit: str) -> float | None:
    # pint's barrel holds 31.5 gallons, where the trade's holds 42, and its ton is the short one.
    if not re.fullmatch("[a-z]{4,30}", name) or re.search("(barrel|(?<!new)ton)s?$", name):
        return None
    import pint

    try:
        # Only a full name counts: with its letter case gone, a symbol could take the wrong prefix.
        full_name = _registry().get_name(name)
        if full_name not in (name, name.removesuffix("s"), re.sub("tres?$", "ter", name), "metric_ton", "micron"):
            return None
        size = float(_registry().Quantity(1.0, full_name).to(si_unit).magnitude)
    except pint.PintError:
        return None
    return size if math.isfinite(size) and size > 0 else None


@functools.cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()
