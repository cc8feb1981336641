"""The causes of overpressure that a relief study answers, after the list in API 521."""

import re
from typing import NamedTuple


class Cause(NamedTuple):
    """`hint` completes "Credible when". `names` are the trade's other words for it."""

    label: str
    hint: str
    names: str = ""


CAUSES = {
    "blocked-outlet": Cause(
        "blocked outlet",
        "its outlet can be closed while a feed above the MAWP goes on",
        "blocked discharge, closed outlet, outlet blocked, outlet closed, blocked flow, blocked gas outlet, "
        "blocked vapour outlet, blocked vapor outlet, blocked liquid outlet, blocked liquid discharge, "
        "blocked gas discharge, deadhead, dead head",
    ),
    "overfill": Cause("overfilling", "liquid can be fed in at more than the set pressure", "over fill, over filling"),
    "control-valve": Cause(
        "control valve failure",
        "a control valve or regulator admits fluid from above the MAWP",
        "cv failure, cv fails open, pcv failure, pcv fails open, regulator failure, regulator fails open, "
        "control valve fails open, control valve failed open, control valve fail open, inlet valve fails open",
    ),
    "gas-blowby": Cause(
        "gas blow-by",
        "losing an upstream liquid level lets in gas from above the MAWP",
        "blowby, blow by, gas breakthrough, vapour breakthrough, vapor breakthrough",
    ),
    "reverse-flow": Cause(
        "reverse flow",
        "flow can return through a pump or compressor from above the MAWP",
        "backflow, back flow, check valve failure, check valve leakage",
    ),
    "cooling-failure": Cause(
        "loss of cooling or reflux",
        "heat input can go on after cooling stops, as in any column",
        "loss of cooling, cooling water failure, cw failure, loss of reflux, reflux failure, condenser failure, "
        "cooling loss, reflux loss, loss of cw, loss of condenser",
    ),
    "heat-input": Cause(
        "abnormal heat input",
        "its heating medium can boil the contents at the relieving pressure",
        "abnormal heat, excess heat, excessive heat",
    ),
    "volatile-entry": Cause(
        "entry of volatile material",
        "hot contents would flash any water or light ends that got in",
        "water into hot oil, water in hot oil",
    ),
    "tube-rupture": Cause(
        "tube rupture",
        "only a tube, coil or plate parts it from a pressure above the MAWP",
        "tube failure, tube burst, burst tube, split tube, broken tube, tube break, coil rupture",
    ),
    "thermal-expansion": Cause(
        "thermal expansion",
        "blocked-in liquid can fill it and take up heat",
        "hydraulic expansion, liquid expansion, thermal relief, solar heating",
    ),
    "fire": Cause(
        "external fire",
        "a pool fire can burn 7.62 m (25 ft) or less below it; for a sphere, at any distance below",
        "pool fire, fire case",
    ),
    "reaction": Cause(
        "chemical reaction", "a runaway reaction or an explosion can occur inside it", "runaway, runaway reaction"
    ),
    "power-failure": Cause(
        "power failure",
        "stopping a pump, fan or compressor would upset it",
        "loss of power, power loss, power outage, loss of electrical power, loss of electric power, "
        "electrical failure, blackout",
    ),
    "air-failure": Cause(
        "instrument air failure",
        "an actuated valve that loses its air would upset it",
        "loss of instrument air, loss of air, ia failure",
    ),
    "vacuum": Cause("vacuum", "draining, cooling or steam-out can draw a vacuum, and it has no full-vacuum rating"),
}

BY_SCENARIO, BY_ITEM, BY_SITE, OPEN = "by a scenario", "excluded", "excluded for the site", "open"
"""How a cause can stand for an item."""

SPELLINGS = {cause: f"{label}, {names}".rstrip(", ") for cause, (label, _, names) in CAUSES.items()}
"""Each cause with all the other words for it."""

_DOUBTFUL = re.compile(r"\b(no|non|not|without|except|excluding|excl|fire ?water|fire (pump|tube|heater)|fired)\b")
_NOT_A_CAUSE = re.compile(r"\b(vacuum (column|tower|unit|pump|system|drum)|reaction (force|section|loop|vessel))\b")
_VALVE_FAILS = re.compile(r"\b([flpt]?cv|regulator)( [0-9]\w*)? (fail(s|ed|ure)?|(stuck|wide|fully) open)\b")
_SHUTS = re.compile(r"\bfail\w* (closed?|shut)\b")


def _words(text: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", text.casefold()))


_PHRASES = {f" {_words(name)} ": cause for cause, names in SPELLINGS.items() for name in (cause, *names.split(","))}


def site_setting(cause: str) -> str:
    """The name of the profile's value that holds the site's reason to exclude a cause."""
    return f"exclude_{cause.replace('-', '_')}"


def answer_fact(cause: str) -> str:
    """The name of the logged fact that says how a cause stands."""
    return f"answer_{cause.replace('-', '_')}"


def cause_in_name(name: str) -> str:
    """The one cause that a scenario's name plainly says, as "CV failure" does; empty if it says none or several."""
    words = _NOT_A_CAUSE.sub("", _words(name))
    words = "thermal expansion" if words == "thermal" else _VALVE_FAILS.sub("cv failure", words)
    if _SHUTS.search(name.casefold()):
        words = words.replace("cv failure", "").replace("control valve", "")
    said = {cause for phrase, cause in _PHRASES.items() if phrase in f" {words} "}
    return said.pop() if len(said) == 1 and not _DOUBTFUL.search(words) else ""
