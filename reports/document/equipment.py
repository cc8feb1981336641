"""The protected equipment: a row for each item in a site's report, and its causes and scenarios in a dossier."""

from collections.abc import Iterator, Mapping
from typing import Any

from markupsafe import Markup

from reports.design_basis import Case, DeviceBasis
from reports.document.outline import Chapter
from reports.drawings import sketch_of
from reports.item_basis import ItemBasis, item_basis, nameplate, status_of
from reports.markup import macro
from reports.shown_state import Reading
from reports.tables import Table
from reports.units import show_usage
from reports.wording import counted, listed, marked, shortened
from rules.engine.verdict import OPEN_STATUSES
from rules.physics.causes import BY_ITEM, BY_SCENARIO, BY_SITE, CAUSES, OPEN

SIDE_BY_SIDE = 4
RANKS = (*OPEN_STATUSES, "unchecked", "pass", "exempt")


def in_site_report(reading: Reading, devices: Mapping[str, DeviceBasis]) -> Chapter:
    """Each item with its devices, and how its causes are answered."""
    rows = []
    for tag in _items(reading):
        record, basis = reading.record(tag), item_basis(reading, tag, devices)
        devices_own = [status_of(reading, device) for device in basis.devices]
        rows.append(
            [
                (tag, shortened(record.get("description") or record.get("type", ""), 48)),
                dict(nameplate(record, reading.state["site"], reading.system))["MAWP"],
                listed([f"{device} ({status_of(reading, device)})" for device in basis.devices], 4) or "none",
                ", ".join(basis.labels(BY_SCENARIO)),
                len(basis.labels(BY_ITEM, BY_SITE)),
                _open_causes(basis),
                min([reading.status(tag), *devices_own], key=RANKS.index),
            ]
        )
    columns = {"Item": "equipment", "MAWP": "day", "Devices": "word", "Causes with a scenario": "text"}
    table = Table(columns | {"Excluded": "short", "Not answered": "item", "Status": "status"}, rows, "dense")
    lead = (
        f"Each of {len(CAUSES)} causes needs a scenario or a reason to exclude it. A dossier gives the reasons. "
        "The status is the worst of the item and its devices."
    )
    return Chapter("equipment", "Protected equipment and its causes", table.pieces(macro("lead", lead)))


def in_dossier(reading: Reading) -> Chapter:
    """For each item: its sketch, its causes with their answers, and its scenarios side by side."""
    pieces = []
    for tag in _items(reading):
        basis, named = item_basis(reading, tag), tag if len(reading.tags) > 1 else ""
        lead = f"{named}: " * bool(named)
        sketch = sketch_of(reading.results[tag], "", reading.system)
        parts = [macro("figure", sketch, named)] if sketch else []
        parts += _causes(basis).pieces(macro("subheading", f"{lead}Causes of overpressure"))
        for place, table in enumerate(_side_by_side(reading, basis)):
            parts += table.pieces("" if place else macro("subheading", f"{lead}Scenarios"))
        if basis.governing:
            parts.append(
                macro("lead", "The governing scenario uses the most of its capacity. Its load need not be the largest.")
            )
        pieces.append(Markup().join(parts))
    return Chapter("equipment", "Causes and scenarios", pieces)


def on_data_sheet(reading: Reading, tag: str) -> dict[str, list[tuple[str, str]]]:
    """The boxes of an item's data sheet, by title."""
    basis = item_basis(reading, tag)
    governing = next(((device, case) for device, case in basis.cases if case is basis.governing), None)
    devices = []
    for device, own in basis.devices.items():
        record = reading.record(device)
        about = record.get("size"), f"set at {reading.show(own.set_pressure, 'Pa(g)')}", record.get("role")
        devices.append((device, f"{marked(status_of(reading, device))}: {', '.join(filter(None, about))}"))
    causes = [
        ("With a scenario", listed(basis.labels(BY_SCENARIO), 3) or "none"),
        ("Excluded", counted(len(basis.labels(BY_ITEM, BY_SITE)), "cause")),
        ("Not answered", _open_causes(basis) or "none"),
    ]
    if governing:
        device, case = governing
        causes.append((basis.mark(case).capitalize(), f"{case.name} ({device}), {show_usage(case.usage)} used"))
    return {
        "Equipment": nameplate(reading.record(tag), reading.state["site"], reading.system),
        "Relief devices": [*devices, ("Their concerns", "in each device's own dossier")]
        if devices
        else [("Devices", "none")],
        "Causes of overpressure": causes,
    }


def _items(reading: Reading) -> list[str]:
    return [tag for tag in reading.tags if reading.record(tag)["kind"] == "equipment"]


def _open_causes(basis: ItemBasis) -> str:
    labels = basis.labels(OPEN)
    return "all" if len(labels) == len(CAUSES) else listed(labels, 3)


def _causes(basis: ItemBasis) -> Table:
    rows = [
        [
            each.label.capitalize(),
            each.standing if each.in_words else "NOT ANSWERED",
            (each.in_words, f"Also excluded: {each.reason}" * bool(each.scenarios and each.reason))
            if each.in_words
            else ("", f"Credible when {each.hint}."),
        ]
        for each in basis.answers
    ]
    return Table({"Cause": "name", "Answer": "name", "Scenario or reason": "text"}, rows, "dense")


def _side_by_side(reading: Reading, basis: ItemBasis) -> Iterator[Table]:
    def column(device: str, case: Case) -> dict[str, Any]:
        return {
            "Device": device,
            "Cause": basis.cause_of(device, case) or "none of the checklist",
            "Fluid": case.fluid,
            "Relieving pressure": reading.show(case.relieving_pressure, "Pa(a)"),
            "Temperature": reading.show(case.temperature, "K"),
            "Load": (reading.show(case.load, "kg/s"), case.source),
            "Capacity": reading.show(case.capacity and case.capacity.limit, "kg/s"),
            "Required area": reading.show(case.required_area, "m2"),
            "Capacity used": (show_usage(case.usage), marked(case.capacity.status) if case.capacity else ""),
        }

    cases = list(enumerate(basis.cases, 1))
    for some in (cases[start : start + SIDE_BY_SIDE] for start in range(0, len(cases), SIDE_BY_SIDE)):
        headings = [
            f"{n}. {case.name}" + f"\n► {basis.mark(case).upper()}" * bool(basis.mark(case)) for n, (_, case) in some
        ]
        columns = [column(device, case) for _, (device, case) in some]
        rows = [[label, *(each[label] for each in columns)] for label in columns[0]]
        yield Table({"Scenario": "name"} | dict.fromkeys(headings, "text"), rows, "dense")
