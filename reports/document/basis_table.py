"""The design basis of a site: a row for every device."""

from collections.abc import Mapping
from typing import Any

from reports.design_basis import DeviceBasis, per_cent
from reports.document.outline import Chapter
from reports.markup import macro
from reports.shown_state import Reading
from reports.tables import Table
from reports.units import NOT_KNOWN, number, unit_for
from reports.wording import in_words, listed

LEAD = (
    "The governing case is the scenario that needs the most of the device's capacity. A question mark follows it where "
    "another scenario could not be worked out. Inlet loss and total back pressure are those of the worst scenario, in "
    "percent of the set pressure. A dash is a value that is not known, or does not apply. The status is that of the "
    "device's worst verdict. Its dossier has every scenario."
)


def design_basis(reading: Reading, devices: Mapping[str, DeviceBasis]) -> Chapter:
    """The table that 29 CFR 1910.119(d)(3)(i)(D) asks to have on file."""
    pressure, flow, area = (unit_for(unit, reading.system).name for unit in ("Pa(g)", "kg/s", "m2"))
    has_tests = any(basis.last_test or basis.next_test for basis in devices.values())
    columns = {
        "Device\nSize and type": "device",
        "Protects": "item",
        f"Set\nMAWP\n{pressure}": "short",
        "Governing case\nFluid": "text",
        f"Load, {flow}\nSource": "load",
        f"Required\nInstalled\n{area}": "short",
        "Inlet loss\nBack pr.": "short",
        **({"Last test\nNext test": "day"} if has_tests else {}),
        "Status": "status",
    }
    rows = [_row(reading, tag, basis, has_tests) for tag, basis in devices.items()]
    return Chapter("design-basis", "Design basis", Table(columns, rows, "dense").pieces(macro("lead", LEAD)))


def _row(reading: Reading, tag: str, basis: DeviceBasis, has_tests: bool) -> list[Any]:
    def figure(value: float | None, unit: str) -> str:
        return NOT_KNOWN if value is None else number(unit_for(unit, reading.system).convert(value))

    record, case = reading.record(tag), basis.governing
    shown = case or next(iter(basis.cases), None)
    name = f"{shown.name}{' ?' * (not basis.is_settled)}\n{shown.fluid}" if shown else "no scenario"
    return [
        (tag, " ".join(filter(None, (record.get("size"), in_words(record.get("type", "")))))),
        listed(basis.items, 3) or record.get("protects", NOT_KNOWN),
        f"{figure(basis.set_pressure, 'Pa(g)')}\n{figure(basis.mawp, 'Pa(g)')}",
        name,
        f"{figure(shown.load, 'kg/s')}\n{shown.source.partition(':')[0].partition(',')[0]}" if shown else NOT_KNOWN,
        f"{figure(case and case.required_area, 'm2')}\n{figure(basis.installed_area, 'm2')}",
        f"{per_cent(basis.largest('inlet_loss'))}\n{per_cent(basis.largest('total_back_pressure'))}",
        *[f"{basis.last_test.get('date', NOT_KNOWN)}\n{basis.next_test or NOT_KNOWN}"] * has_tests,
        reading.status(tag),
    ]
