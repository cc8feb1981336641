"""Keys that take one of a few words, and the trade's other words for each."""

import re
from collections.abc import Callable, Iterable, Mapping

from rules.records.spelling import Unreadable, letters, quoted, suggestion

DEVICE_TYPES = {
    "conventional": "conv, convl, spring loaded conventional, conventional spring loaded, non balanced, unbalanced",
    "bellows": "bellow, balanced, balanced bellow, balanced bellows, bal bellow, bal bellows, bellows balanced, bb",
    "pilot": "pilot operated, pilot op, posv, porv, posrv, poprv, pop pilot, pop action pilot, snap acting pilot",
    "modulating-pilot": "mod pilot, pilot modulating, modulating pilot operated, pilot operated modulating",
    "remote-sense-pilot": "remote sensing pilot, pilot remote sense, pilot with remote sense, remote sense",
    "thermal": "trv, tsv, terv, thermal relief, thermal expansion",
    "rupture-disk": "rd, pse, rupture disc, bursting disc, bursting disk, burst disc, burst disk, disk, disc",
}
ROLES = {
    "primary": "main, first, duty",
    "additional": "add",
    "supplemental": "supplementary",
    "spare": "standby, installed spare, backup",
}
CODES = {
    "asme-viii": "viii, asme 8, section viii, asme section viii, asme sec viii, asme viii div 1, asme viii div 2, "
    "asme section viii div 1, asme sec viii div 1, asme viii-1, asme xiii, uv, "
    "sec viii, sec viii div 1, section viii div 1, viii div 1, viii-1",
    "asme-i": "i, asme 1, section i, asme section i, asme sec i, sec i",
    "b31.3": "asme b31.3, ansi b31.3",
    "ped": "iso 4126, en iso 4126, 2014/68/eu, ped 2014/68/eu, en 13445",
}
BLOCK_VALVES = {
    "none": "no",
    "sealed-open": "cso, car sealed open, car sealed, lo, locked open, locked, sealed",
    "unsecured": "not sealed, not locked, unsealed, unlocked",
}
BRANCH_FITTINGS = {"weldolet": "olet, wol", "tee": "forged tee, welding tee"}
SERVICES = {"process": "", "vent": "", "tailpipe": "", "header": "flare header"}
PHASES = {
    "gas": "g, v, vap, vapor, vapour, gas/vapor, gas/vapour, vapor/gas, vapour/gas, gaseous, "
    "vapor (mass), vapor (volume), vapour (mass), vapour (volume), gas (mass), gas (volume)",
    "liquid": "l, liq, liquid (mass), liquid (volume)",
    "two-phase": "2-phase, 2ph, mixed, mixed phase, multiphase, gas/liquid, liquid/gas, vapor/liquid, vapour/liquid, "
    "liquid/vapor, liquid/vapour, v/l, l/v, g/l",
}
BEARINGS = (
    "back pressure",
    "derating",
    "rated capacity",
    "overpressure",
    "inlet loss",
    "piping",
    "quantity",
    "spare",
    "out of service",
)
"""What a left-over column may look like. See `rules.judging.unmapped`."""
ANCHORINGS = {"expansion-joints": "", "throughout": "", "upper-end": "", "rigid": ""}
BREAK_FLOWS = {"nozzle": "", "pipe": ""}
YES_OR_NO = {"true": "yes, y, on, 1, x", "false": "no, n, off, 0"}
OPEN_AIR = re.compile(
    r"(vent)?(to)?((at)?(atm|atmos|atmosphere|atmospheric|openair|grade|ground|safe(location|area))){1,3}"
)


def chooser(what: str, choices: Mapping[str, str] | Iterable[str]) -> Callable[[str], str]:
    """A parser that gives the choice which a text names, whatever its letter case and punctuation."""
    others = dict(choices) if isinstance(choices, Mapping) else dict.fromkeys(choices, "")
    spellings = {letters(word): choice for choice, words in others.items() for word in [choice, *words.split(",")]}
    spellings.pop("", None)

    def choose(text: str) -> str:
        word = letters(text)
        choice = spellings.get(word) or spellings.get(re.sub("(safety|relief|valve|type|psv|prv)+$", "", word[:60]))
        if not choice:
            raise Unreadable(f"{quoted(text)} is not {what}; {suggestion(text, others)}")
        return choice

    return choose


_choose_yes_or_no = chooser("yes or no", YES_OR_NO)


def parse_yes_or_no(text: str) -> bool:
    """True for `true`, `yes` and the like."""
    return _choose_yes_or_no(text) == "true"


def is_open_air(text: str) -> bool:
    """Whether a destination is the atmosphere, as `Atm`, `Grade` and `Safe location` are."""
    return OPEN_AIR.fullmatch(letters(text)) is not None
