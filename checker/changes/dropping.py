"""What a change takes out of the checks while the need for it stays: scenarios, pipe, and an item's protection."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from typing import Any

from checker.register.revisions import neighbourhood, read_records
from checker.site import Site
from reports.wording import listed
from rules.judging import Record
from rules.judging.groups import plain_name, protected_item
from rules.judging.moves import Move, alike
from rules.judging.sheets import UNNAMED

Scenario = dict[str, Any]

CALLING_KEYS = {
    "reaction-force": ("support_rating",),
    "outlet-rating": ("outlet_rating",),
    "operating-margin": ("operating_pressure",),
    "block-valves": ("block_valves",),
    "test-due": ("test_interval", "tests"),
    "pop-test": ("tests",),
}
"""For the rules that judge only a record which states something, the keys that state it."""


def dropped_by(before: Mapping[str, Record], after: Mapping[str, Record], retired_items: Collection[str]) -> list[str]:
    """A sentence for each loss. `retired_items` go out of service, and are known only from a device's `protects`."""
    kept = {tag for tag in before.keys() & after.keys() if before[tag]["kind"] == after[tag]["kind"]}
    gone_items = {*map(plain_name, retired_items), *map(plain_name, before.keys() - after.keys())}
    found: list[str] = []
    for tag, old in before.items():
        if tag in kept:
            found += _dropped_from(old, after[tag]) if old != after[tag] else ()
        elif old["kind"] == "device":
            found += _left_unprotected(old, before, after, gone_items)
    return found


def blanked_by(before: Mapping[str, Record], after: Mapping[str, Record], moves: Iterable[Move]) -> list[str]:
    """A sentence for each `fail` or `review` that ends because a value is left out of a record that stays."""
    from rules.records.labels import label_of

    found = {}
    for old, new in moves:
        if old and old.status in ("fail", "review") and not (new and new.status != "pass") and old.tag in after:
            was, now = before.get(old.tag, {}), after[old.tag]
            keys = (key for key in CALLING_KEYS.get(old.rule, ()) if key in was and key not in now)
            if key := next(keys, None):
                found[old.tag, key] = f"{old.tag} stays in service, and a finding ends without its {label_of(key)}."
    return list(found.values())


def left_behind(before: Mapping[str, Record], after: Mapping[str, Record]) -> Iterator[str]:
    """Notices of items that no device names any more. One that has a record fails `protection` instead."""
    named = {plain_name(tag) for tag in after} | {protected_item(record) for record in after.values()}
    for tag, old in before.items():
        if tag in after and old["kind"] == "device" and (item := protected_item(old)) and item not in named:
            yield (
                f"{tag} no longer protects {old['protects']}, and no other device does. "
                "Unless that item is renamed or gone, it is left unprotected."
            )


def item_and_devices(site: Site, tag: str) -> list[str]:
    """The item that a device protects, and then all the devices on it. Without one such item, only the tag itself."""
    records = read_records(site, neighbourhood(site, [tag]))
    is_device = records.get(tag, {}).get("kind") == "device"
    if len(items := _items_of(records[tag], records) if is_device else {}) != 1:
        return [tag]
    ((item, name),) = items.items()
    devices = [own for own, each in records.items() if each["kind"] == "device" and item in _items_of(each, records)]
    return [next((own for own in records if plain_name(own) == item), name), *devices]


def _dropped_from(old: Record, new: Record) -> Iterator[str]:
    lost, spare = list(old.get("scenarios", ())), list(new.get("scenarios", ()))
    ways: tuple[Callable[[Scenario, Scenario], bool], ...] = (_is_same_case, _has_same_name)
    for is_match in ways:
        for scenario in list(lost):
            if match := next((each for each in spare if is_match(scenario, each)), None):
                lost.remove(scenario)
                spare.remove(match)
    if lost:
        yield f"{old['tag']} stays in service, but is no longer checked for {_named(lost)}."
    if old.get("inlet") and not new.get("inlet"):
        yield f"{old['tag']} stays in service, but its inlet pipe is dropped."
    if (left := len(new.get("outlet", ()))) < len(old.get("outlet", ())):
        yield f"{old['tag']} stays in service, but {'part of ' * bool(left)}its outlet pipe is dropped."


def _left_unprotected(
    device: Record, before: Mapping[str, Record], after: Mapping[str, Record], gone_items: set[str]
) -> Iterator[str]:
    is_spare = _is_spare(device)
    # A device that names no item may still protect one, and only a new device can be its replacement.
    for item, name in (_items_of(device, before) or {"": "its item"}).items():
        if item in gone_items:
            continue
        others = (each for each in after.values() if each["kind"] == "device" and (is_spare or not _is_spare(each)))
        takers = [each for each in others if (item in _items_of(each, after) if item else each["tag"] not in before)]
        lost = [
            scenario
            for scenario in device.get("scenarios", ())
            if not any(_takes_over(taker, scenario, taker != before.get(taker["tag"])) for taker in takers)
        ]
        if lost:
            yield f"{device['tag']} is retired, and nothing on {name} takes over {_named(lost)}."


def _is_spare(device: Record) -> bool:
    return device.get("role") == "spare"


def _items_of(device: Record, records: Mapping[str, Record]) -> dict[str, str]:
    """What it protects, by plain name: the item that it names, and those that name it."""
    naming = [tag for tag, each in records.items() if device["tag"] in each.get("relieved_by", ())]
    return {plain_name(name): name for name in (*naming, *([device["protects"]] if protected_item(device) else []))}


def _takes_over(taker: Record, lost: Scenario, is_part_of_change: bool) -> bool:
    """Devices on one item share the largest load that any states, so one that stays as it is must state as much."""
    load = lost.get("required_flow", 0.0)
    return any(
        _is_same_case(lost, own)
        or (_has_same_name(lost, own) and (is_part_of_change or not UNNAMED.fullmatch(own["name"])))
        or (is_part_of_change and "cause" in lost and lost["cause"] == own.get("cause"))
        for own in taker.get("scenarios", ())
        if is_part_of_change or own.get("required_flow", 0.0) >= load
    )


def _is_same_case(first: Scenario, second: Scenario) -> bool:
    return len(first) > 1 and alike(first | {"name": ""}, second | {"name": ""})


def _has_same_name(first: Scenario, second: Scenario) -> bool:
    return plain_name(first["name"]) == plain_name(second["name"])


def _named(scenarios: list[Scenario]) -> str:
    return listed([f'"{each["name"]}"' for each in scenarios], 4)
