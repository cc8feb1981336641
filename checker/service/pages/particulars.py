"""What the register shows of a record beside its verdicts."""

from collections.abc import Collection, Iterable
from typing import NamedTuple

from checker import api
from checker.register.settings import atmosphere_in
from checker.site import Site
from reports.units import show
from reports.wording import listed
from rules.engine.entered import level
from rules.judging import Record
from rules.judging.groups import protected_item


class Particulars(NamedTuple):
    """Each is empty where the record does not say."""

    protects: str
    size: str
    set_pressure: str
    test: api.TestDue | None


def particulars_of(site: Site, tags: Collection[str], units: str) -> dict[str, Particulars]:
    """By tag. It reads these records and those that name their devices, and no others."""
    records, atmosphere = api.read_records(site, tags), atmosphere_in(api.site_settings(site))
    tests = {line.tag: line for line in api.list_tests_due(site, tags=tags)} if tags else {}
    ties = [f"tag:{tag}" for tag, record in records.items() if record["kind"] == "device"]
    naming = api.read_records(site, set(site.index.holders(ties)) - {t for t in tags if f"tag:{t}" in ties}).values()

    def of(tag: str, record: Record) -> Particulars:
        setting = record.get("set_pressure")
        shown = show(level(setting, "Pa(g)", atmosphere), "Pa(g)", units) if setting else ""
        return Particulars(_items(record, naming), record.get("size", ""), shown, tests.get(tag))

    return {tag: of(tag, record) for tag, record in records.items()}


def _items(device: Record, others: Iterable[Record]) -> str:
    """Either record may name the other."""
    named = {protected_item(device): device["protects"]} if "protects" in device else {}
    naming = {protected_item(item): item["tag"] for item in others if device["tag"] in item.get("relieved_by", ())}
    return listed([*(named | naming).values()], 3)
