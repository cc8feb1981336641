"""Which scenarios relieve together: those of a named event, of one utility's failure, or of a fire in one zone."""

import functools
import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from rules.engine.entered import NO_EVENT
from rules.judging.groups import Record, plain_name
from rules.judging.protection import Protection
from rules.physics.causes import cause_in_name

UTILITIES = {
    "power failure": ("power-failure", r"(electric(al)? )?power( supply)?|electric(al|ity)?", "black ?out|[gt]pf"),
    "cooling water failure": ("cooling-failure", r"(cooling( water| medium)?|coolant|c ?w)( supply| pumps?)?", "t?cwf"),
    "instrument air failure": ("air-failure", r"(instrument |inst |instr )?air( supply)?|i ?a", "iaf"),
}
"""Each utility's event: the cause that states it, the words for the utility, and other words for its loss."""
_WHOLE = r"((total|general|global|site|plant|wide) )*"
_FAILS = r"fail(ure|s|ed)?|loss|lost|outage|cut|dip|trip|interruption"
_LOSS_OF = rf"(loss|failure|lack) of (all )?{_WHOLE}"
_LOSSES = {
    event: re.compile(rf"{_WHOLE}\b({_LOSS_OF}({utility})|({utility}) ?({_FAILS})|{other})\b")
    for event, (_, utility, other) in UTILITIES.items()
}
_NO_UTILITY = re.compile(r"\b((combustion|process|cooling) air|air (cooler|fan|fin|blower)|cooling fan)s?\b")


class Event(NamedTuple):
    """Scenarios with the same `key` relieve together. One that `is_named` by the record keeps that `label`."""

    key: str
    label: str
    is_named: bool


@functools.lru_cache(maxsize=4096)
def lost_utility(name: str, is_whole_name: bool = False) -> str:
    """The event of the utility whose loss a name speaks of, as "Loss of CW" does; empty if there is none."""
    words = _NO_UTILITY.sub("other", " ".join(re.findall(r"[^\W_]+", name.casefold())))
    found = (event for event, loss in _LOSSES.items() if (loss.fullmatch if is_whole_name else loss.search)(words))
    return next(found, "")


class Events:
    """The events of the scenarios in one group of records."""

    def __init__(self, records: Sequence[Record], protection: Protection) -> None:
        zones = {record["tag"]: record["fire_zone"] for record in records if "fire_zone" in record}
        self._zones: dict[str, set[str]] = {}
        """For each device, the zones that burn with its items. A fire under two of them spans both their zones."""
        spans: dict[str, set[str]] = {}
        for record in records if zones else ():
            if record["kind"] == "device" and any(map(_is_fire, record.get("scenarios", ()))):
                own = {zones[item] for item in protection.linked(record["tag"]) if item in zones}
                joined = own.union(*(spans.get(plain_name(zone), ()) for zone in own))
                spans |= dict.fromkeys(map(plain_name, joined), joined)
                self._zones[record["tag"]] = own
        self._zones = {tag: spans[plain_name(min(own))] for tag, own in self._zones.items() if own}

    def of(self, tag: str, scenario: Mapping[str, Any]) -> Event | None:
        """The event of a device's scenario; None if it relieves alone."""
        if named := scenario.get("event"):
            return None if named == NO_EVENT else Event(lost_utility(named, True) or plain_name(named), named, True)
        if tag in self._zones and _is_fire(scenario):
            names = {plain_name(zone): zone for zone in sorted(self._zones[tag], reverse=True)}
            label = f"fire in {' and '.join(map(_as_zone, sorted(names.values())))}"
            return Event(plain_name(label), label, False)
        stated = (event for event, (cause, _, _) in UTILITIES.items() if cause == scenario.get("cause"))
        utility = next(stated, "") or lost_utility(scenario["name"])
        return Event(utility, utility, False) if utility else None


def _is_fire(scenario: Mapping[str, Any]) -> bool:
    return bool(scenario.get("fire")) or (scenario.get("cause") or cause_in_name(scenario["name"])) == "fire"


def _as_zone(name: str) -> str:
    return name if "zone" in name.casefold() else f"zone {name}"
