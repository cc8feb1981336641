"""A heading reduced to its words, so that `Set Press.`, `SET_PRESSURE` and `Pressure, set` are one."""

import re
import unicodedata
from functools import lru_cache
from itertools import product

Words = tuple[str, ...]

SPELLINGS = {
    "no": "# nr num number nos",
    "pressure": "press pres pr prs pressures",
    "temperature": "temp tempr",
    "relief": "relieving rel relv relieve",
    "required": "req reqd requirement",
    "design": "des dsgn",
    "capacity": "cap",
    "flow": "flowrate",
    "valve": "psv prv srv rv sv prd psd device valves",
    "equipment": "equip eqpt eqp equipt",
    "protected": "protects protecting protect",
    "pipe": "piping line pipework pipes pipeline",
    "outlet": "discharge discharges discharging disch",
    "schedule": "sch sched",
    "length": "len lgth",
    "diameter": "dia diam",
    "inside": "internal inner",
    "outside": "outer",
    "thickness": "thk thick",
    "molecular": "mol molar molec",
    "weight": "wt",
    "specific": "spec",
    "gravity": "gr grav",
    "coefficient": "coeff coef",
    "differential": "diff",
    "viscosity": "visc",
    "density": "dens",
    "description": "desc descr",
    "designation": "desig",
    "orifice": "orif",
    "scenario": "scenarios case cases contingency",
    "tube": "tubes",
    "vapour": "vapor vap",
    "liquid": "liq",
    "maximum": "max",
    "minimum": "min",
    "nominal": "nom",
    "heat": "heats",
    "elbow": "elbows bends bend",
    "loss": "losses",
    "fittings": "fitting",
    "drawing": "dwg drawings",
    "reference": "ref references",
    "exchanger": "hx exchangers",
    "superimposed": "superimp",
    "disk": "disc disks discs",
    "operating": "op oper operation",
    "allowable": "allow allowed",
    "accumulation": "accum",
    "quantity": "qty",
    "constant": "const",
    "variable": "var",
    "correction": "corr",
    "rupture": "rupt",
    "elevation": "elev",
    "inspection": "insp",
    "frequency": "freq",
    "received": "rcvd recd",
    "vaporization": "vaporisation vaporizing",
    "over pressure": "overpressure overpress",
    "back pressure": "backpressure bp backpress",
    "built up": "builtup",
    "set point": "setpoint",
    "blow down": "blowdown",
    "outlet pipe": "tailpipe",
    "tube side": "tubeside",
    "shell side": "shellside",
    "": "of the at value values data details conditions condition properties information info",
}
"""Each word with the other ways of writing it."""

UNIT_WORDS = frozenset(("unit", "units", "uom", "measure", "measurement", "eng"))

_USUAL = {other: usual for usual, others in SPELLINGS.items() for other in others.split()}
_CAMEL = re.compile(r"(?<=[a-z]{2})(?=[A-Z0-9])|(?<=[A-Z]{2})(?=[A-Z][a-z])")
_SHORT_PRESSURE = re.compile(r"\b(back|test|set|design|operating|over|vapour|critical|burst|pop|source) p\b")
_VALVE = re.compile(r"\b(pressure )?(safety relief|safety|relief) valve\b")


@lru_cache(maxsize=8192)
def in_order(heading: str) -> Words:
    """The heading's words in their usual spelling, as they stand."""
    spaced = _CAMEL.sub(" ", unicodedata.normalize("NFKC", heading).replace("'", "").replace("’", "")).casefold()
    usual = " ".join(_USUAL.get(word, word) for word in re.findall(r'[^\W_]+|[#%"”]', spaced))
    usual = _SHORT_PRESSURE.sub(r"\1 pressure", usual)
    return tuple(_VALVE.sub("valve", usual).replace("tail pipe", "outlet pipe").split())


def words_of(heading: str) -> Words:
    """The heading's words in any order."""
    return tuple(sorted(in_order(heading)))


def phrases(patterns: str) -> list[str]:
    """All that the patterns stand for. Commas part them, `a|b` is either word, and `a?` may be left out."""
    found = []
    for pattern in filter(str.strip, patterns.split(",")):
        choices = [word.rstrip("?").split("|") + [""] * word.endswith("?") for word in pattern.split()]
        found += [" ".join(filter(None, choice)) for choice in product(*choices)]
    return found
