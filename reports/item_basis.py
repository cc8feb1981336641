"""The design basis of an item of equipment, read from the logged results of the item and its devices."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from reports.design_basis import Case, DeviceBasis, device_basis
from reports.drawings.logged import sheets_of, worst_of
from reports.shown_state import Reading
from reports.units import show
from reports.wording import in_words
from rules.engine.entered import STANDARD_ATMOSPHERE, level
from rules.engine.verdict import verdicts_of
from rules.judging.agreement import agree
from rules.judging.checklist import Answer, logged_checklist
from rules.judging.groups import plain_name

CODES = {"asme-viii": "ASME VIII", "asme-i": "ASME I", "b31.3": "ASME B31.3", "ped": "PED"}


class ItemBasis(NamedTuple):
    """An item's checklist, and its devices by tag."""

    answers: list[Answer]
    devices: Mapping[str, DeviceBasis]

    @property
    def cases(self) -> list[tuple[str, Case]]:
        """Every scenario, after the tag of its device."""
        return [(tag, case) for tag, basis in self.devices.items() for case in basis.cases]

    @property
    def governing(self) -> Case | None:
        """The case that needs the most of its capacity, among those that could be worked out."""
        cases = filter(None, (basis.governing for basis in self.devices.values()))
        return max(cases, key=lambda case: case.usage or 0.0, default=None)

    def mark(self, case: Case) -> str:
        """What is said of the governing case. While a cause is open or a case unknown, another may yet govern."""
        is_settled = all(basis.is_settled for basis in self.devices.values()) and all(a.in_words for a in self.answers)
        worst = self.governing
        # The devices that share a load each have the scenario.
        if not worst or plain_name(case.name) != plain_name(worst.name) or not agree(case.usage, worst.usage):
            return ""
        return "governs" if is_settled else "governs so far"

    def cause_of(self, device: str, case: Case) -> str:
        """The label of the cause that a scenario answers; empty if it answers none."""
        return next((each.label for each in self.answers if (device, case.name) in each.scenarios), "")

    def labels(self, *standings: str) -> list[str]:
        """The causes that stand in one of these ways."""
        return [each.label for each in self.answers if each.standing in standings]


def item_basis(reading: Reading, tag: str, known: Mapping[str, DeviceBasis] = {}) -> ItemBasis:
    """`known` are the bases of devices that have been read already."""
    result = reading.results[tag]
    devices = (device for device in sheets_of(result)[0].tags("devices") if device in reading.results)
    return ItemBasis(
        logged_checklist(result, reading.records, reading.state["profile"]["values"]),
        {device: known.get(device) or device_basis(reading, device) for device in devices},
    )


def status_of(reading: Reading, device: str) -> str:
    """The status of a device's worst verdict, also where it lies outside the report's scope."""
    worst = worst_of(verdicts_of(reading.results[device]))
    return worst.status if worst else "unchecked"


def nameplate(item: Mapping[str, Any], site: Mapping[str, Any], system: str) -> list[tuple[str, str]]:
    """What an item's record says of its design and operation, by label."""

    def pressure(name: str) -> str:
        atmosphere = site.get("atmosphere") or STANDARD_ATMOSPHERE
        return show(level(item[name], "Pa(g)", atmosphere), "Pa(g)", system) if name in item else ""

    def temperature(name: str) -> str:
        return show(item[name], "K", system) if name in item else ""

    fields = {
        "Type": in_words(item.get("type", "")),
        "MAWP": pressure("mawp") or "not given",
        "Design temperature": temperature("design_temperature"),
        "Design code": CODES.get(item.get("code", ""), ""),
        "Operating pressure": pressure("operating_pressure"),
        "Operating temperature": temperature("operating_temperature"),
        "Highest source pressure": pressure("highest_source_pressure"),
        "Fire zone": item.get("fire_zone", ""),
    }
    return [(label, text) for label, text in fields.items() if text]
