"""The equipment of a register: an item with its devices, and drafts for the items that devices only name."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from checker.register.revisions import read_records, require_tags
from checker.register.settings import site_settings
from checker.site import Site
from reports.wording import listed
from rules.engine.entered import STANDARD_ATMOSPHERE, level
from rules.errors import BadInput
from rules.judging.groups import Record, protected_item, ties
from rules.judging.protection import Protection
from rules.kinds import KINDS
from rules.records.spelling import letters, quoted

_BETWEEN_TAGS = re.compile(r"\s*(?:[,;&+/]|\band\b)\s*")
_TAG = re.compile(r"(?i)(\d+-?)?[a-z]{1,4}[- ]?\d[\w-]*")


class Drafts(NamedTuple):
    """Equipment records that are not stored yet, and what their reviewer must know."""

    records: list[Record]
    notices: list[str]


def item_with_devices(site: Site, tag: str) -> list[Record]:
    """An item's record, and then those of its devices. It reads no more of the item's group."""
    with site.reading():
        require_tags(site, [tag])
        item = read_records(site, [tag])[tag]
        if item["kind"] != "equipment":
            raise BadInput(f"{tag} is {KINDS[item['kind']].one}. Only an item of equipment has a cause checklist.")
        near = read_records(site, site.index.holders(ties(item)))
    return [item, *(near[device] for device in sorted(Protection(list(near.values())).devices[tag]))]


def draft_equipment(site: Site) -> Drafts:
    """A record for each item that devices name and the register lacks, with what those devices state of it."""
    with site.reading():
        records, atmosphere = read_records(site), site_settings(site).get("atmosphere", STANDARD_ATMOSPHERE)
    protection = Protection(list(records.values()))
    unlinked = [r for tag, r in sorted(records.items()) if r["kind"] == "device" and not protection.linked(tag)]
    named: dict[str, list[Record]] = {}
    for device in unlinked:
        named.setdefault(protected_item(device), []).append(device)
    drafter = _Drafter(records, atmosphere)
    if nameless := named.pop("", None):
        drafter.notices.append(f"Nothing is drafted for devices that name no protected item: {_tags(nameless)}.")
    for devices in named.values():
        drafter.add(devices)
    return Drafts(list(drafter.drafts.values()), drafter.notices)


class _Drafter:
    """Tags that differ only in case or punctuation are taken for one item."""

    def __init__(self, records: Mapping[str, Record], atmosphere: float) -> None:
        self.atmosphere = atmosphere
        self.stored = {letters(tag): record for tag, record in records.items()}
        self.drafts: dict[str, Record] = {}
        self.notices: list[str] = []
        self._describing: dict[str, list[Record]] = {}

    def add(self, devices: list[Record]) -> None:
        """Takes the devices that have one `protects`."""
        text = devices[0]["protects"]
        parts = _BETWEEN_TAGS.split(text)
        names = parts if all(map(_TAG.fullmatch, parts)) else [text]
        if len(names) > 1:
            self.notices.append(f"{quoted(text)} is taken for {len(names)} items. Enter the MAWP of each.")
        for name in names:
            self._draft(name, devices, is_described=len(names) == 1)

    def _draft(self, name: str, devices: list[Record], is_described: bool) -> None:
        if (other := self.stored.get(letters(name))) and other["kind"] != "equipment":
            self.notices.append(f"{name} is the tag of {KINDS[other['kind']].one}, so its draft is {name} (equipment).")
            name = f"{name} (equipment)"
        key = letters(name) or name
        if other := self.stored.get(key):
            self.notices.append(f"{other['tag']} has a record already. If it is meant, link it to {_tags(devices)}.")
            return
        draft = self.drafts.setdefault(key, {"kind": "equipment", "tag": name})
        if protected_item(draft) != protected_item(devices[0]):
            draft["relieved_by"] = list(dict.fromkeys((*draft.get("relieved_by", ()), *(d["tag"] for d in devices))))
        if is_described:
            if earlier := self._describing.setdefault(key, []):
                self.notices.append(f"{quoted(devices[0]['protects'])} is taken to be {draft['tag']}.")
            earlier += devices
            self._describe(draft, earlier)

    def _describe(self, draft: Record, devices: Sequence[Record]) -> None:
        for name in ("plant_unit", "code"):
            stated = {device[name] for device in devices if name in device}
            draft.pop(name, None)
            if len(stated) == 1:
                draft[name] = stated.pop()
        if pressures := self._ascending(devices, "operating_pressure"):
            draft["operating_pressure"] = pressures[-1]
        if mawps := self._ascending(devices, "mawp"):
            draft["mawp"] = mawps[0]
            if mawps[0] != mawps[-1]:
                self.notices.append(f"The devices on {draft['tag']} give it different MAWPs. The lowest is drafted.")

    def _ascending(self, devices: Sequence[Record], name: str) -> list[Any]:
        levels = (device[name] for device in devices if name in device)
        return sorted(levels, key=lambda stated: level(stated, "Pa(g)", self.atmosphere))


def _tags(devices: Iterable[Record]) -> str:
    return listed([device["tag"] for device in devices], most=8)
