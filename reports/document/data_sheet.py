"""The one-page data sheet that opens a record's dossier."""

from collections.abc import Mapping, Sequence
from typing import Any

from markupsafe import Markup

from reports.calculation.provenance import as_entered, origin_of_record
from reports.design_basis import Case, DeviceBasis, device_basis, per_cent
from reports.document.concern_list import remedy
from reports.document.equipment import on_data_sheet
from reports.document.outline import Chapter
from reports.item_basis import CODES
from reports.markup import render
from reports.sentences import summary, topic_title
from reports.shown_state import Reading
from reports.tables import Table
from reports.units import NOT_KNOWN, number, show_usage, unit_for
from reports.wording import counted, in_words, listed, shortened
from rules.engine.entered import STANDARD_ATMOSPHERE, level

Fields = list[tuple[str, str]]

MOST_CASES, MOST_CONCERNS, MOST_FIELDS, LONGEST_FIELD = 6, 4, 12, 64
"""More would not fit on the page. The chapters that follow have it all."""
NOT_GIVEN = "not given"


def data_sheets(reading: Reading, sections: Mapping[str, Any]) -> Chapter:
    """A page for each record."""
    pages = [_page(reading, sections, tag, is_first=not place) for place, tag in enumerate(reading.tags)]
    return Chapter("data-sheet", "Data sheet" if len(pages) == 1 else "Data sheets", pages, new_page=True)


def _page(reading: Reading, sections: Mapping[str, Any], tag: str, is_first: bool) -> Markup:
    record = reading.record(tag)
    basis = device_basis(reading, tag) if record["kind"] == "device" else None
    if basis:
        boxes = {"Protected equipment": _protected(reading, tag, basis), "Device": _device(reading, tag, basis)}
        below = {"Sizing and piping": _sizing(reading, basis), "Tests": _tests(record, basis)}
    elif record["kind"] == "equipment":
        boxes, below = on_data_sheet(reading, tag), {}
    else:
        boxes, below = dict(list(as_entered(reading.revisions[tag]).items())[:3]), {}
    below["Documents and site data"] = _documents(record, sections)
    concerns = [concern for concern in reading.concerns if tag in (concern.tag, concern.verdicts[0].tag)]
    rows = [
        [
            concern.status,
            (topic_title(concern.topic), concern.severity if concern.tag == tag else f"of {concern.tag}"),
            (
                shortened(summary(concern, reading.records, reading.system), 200),
                shortened(f"Remedy: {remedy(reading, sections, concern)}", 110),
            ),
        ]
        for concern in concerns[:MOST_CONCERNS]
    ]
    return render(
        "data-sheet.html",
        tag=tag,
        is_first=is_first,
        is_named=len(reading.tags) > 1,
        about=shortened("  ·  ".join(record[key] for key in ("description", "plant_unit") if key in record), 150),
        status=reading.status(tag),
        boxes=_fitted(boxes, MOST_FIELDS + 6 * (not basis)),
        cases=_cases(reading, basis) if basis else None,
        more_cases=len(basis.cases) - MOST_CASES if basis else 0,
        below=_fitted(below, MOST_FIELDS // 2),
        concerns=Table({"Status": "status", "Topic": "topic", "Concern": "text"}, rows),
        more_concerns=len(concerns) - MOST_CONCERNS,
        origin=origin_of_record(reading.revisions[tag]),
    )


def _fitted(boxes: Mapping[str, Fields], most: int) -> dict[str, Fields]:
    fitted = {}
    for title, fields in boxes.items():
        rest = [("Further entries", f"{len(fields) - most + 1}, in the chapter on the record")] * (len(fields) > most)
        kept = fields[: most - len(rest)]
        fitted[title] = [(shortened(label, 44), shortened(text, LONGEST_FIELD)) for label, text in kept] + rest
    return {title: fields for title, fields in fitted.items() if fields}


def _level(reading: Reading, *entered: Any) -> str:
    """The first of the pressure levels that is entered."""
    atmosphere = reading.state["site"].get("atmosphere") or STANDARD_ATMOSPHERE
    return next((reading.show(level(each, "Pa(g)", atmosphere), "Pa(g)") for each in entered if each), "")


def _given(*fields: tuple[str, str]) -> Fields:
    return [(label, text) for label, text in fields if text]


def _protected(reading: Reading, tag: str, basis: DeviceBasis) -> Fields:
    record, items = reading.record(tag), [reading.records[item] for item in basis.items if item in reading.records]
    item = items[0] if len(items) == 1 else {}
    operating = (each.get("operating_pressure") for each in (record, item))
    return _given(
        ("Protected item", listed(basis.items, 4) or record.get("protects", NOT_GIVEN)),
        ("Description", item.get("description") or item.get("type", "")),
        ("MAWP", NOT_GIVEN if basis.mawp is None else reading.show(basis.mawp, "Pa(g)")),
        ("Design temperature", reading.show(item["design_temperature"], "K") if "design_temperature" in item else ""),
        ("Operating pressure", _level(reading, *operating) or NOT_GIVEN),
        ("Design code", CODES.get(basis.code, basis.code) or "not given, so ASME VIII"),
        ("Review of causes", "on the equipment record" if basis.items else "none: there is no equipment record"),
    )


def _device(reading: Reading, tag: str, basis: DeviceBasis) -> Fields:
    record = reading.record(tag)
    blowdown = record.get("blowdown")
    return _given(
        ("Type", in_words(record.get("type", NOT_GIVEN))),
        ("Size", record.get("size", NOT_GIVEN)),
        ("Set pressure", NOT_GIVEN if basis.set_pressure is None else reading.show(basis.set_pressure, "Pa(g)")),
        ("Cold set pressure", _level(reading, record.get("cold_set_pressure"))),
        ("Make and model", " ".join(record[key] for key in ("make", "model") if key in record)),
        ("Serial number", record.get("serial_number", "")),
        ("Role", record.get("role", "primary")),
        (
            "Blowdown",
            per_cent(blowdown["share"]) if isinstance(blowdown, dict) else blowdown and reading.show(blowdown, "Pa"),
        ),
        ("Discharges to", record.get("discharges_to", NOT_GIVEN)),
        ("Constant back pressure", _level(reading, record.get("superimposed_back_pressure"))),
        ("Rupture disk under it", "yes" if record.get("upstream_disk") else ""),
        ("Block valves", in_words(record.get("block_valves", ""))),
    )


def _cases(reading: Reading, basis: DeviceBasis) -> Table:
    flow, area = unit_for("kg/s", reading.system), unit_for("m2", reading.system)
    governing = basis.governing
    ranked = sorted(basis.cases, key=lambda case: case is not governing)[:MOST_CASES]

    def row(case: Case) -> list[Any]:
        state = reading.show(case.relieving_pressure, "Pa(a)"), reading.show(case.temperature, "K")
        return [
            (shortened(case.name, 40), "governs" * (case is governing)),
            (shortened(case.fluid, 40), ", ".join(part for part in state if part != NOT_KNOWN)),
            NOT_KNOWN if case.load is None else number(flow.convert(case.load)),
            shortened(case.source, 56),
            NOT_KNOWN if case.required_area is None else number(area.convert(case.required_area)),
            per_cent(case.inlet_loss),
            per_cent(case.total_back_pressure),
            case.capacity.status if case.capacity else "",
        ]

    columns = {
        "Scenario": "device",
        "Fluid\nRelieving at": "text",
        f"Load\n{flow.name}": "short",
        "Source of the load": "text",
    }
    columns |= {f"Required\n{area.name}": "short", "Inlet\nloss": "short", "Total back\npressure": "short"}
    return Table(columns | {"Capacity": "status"}, [row(case) for case in basis.cases if case in ranked], "dense")


def _sizing(reading: Reading, basis: DeviceBasis) -> Fields:
    def of_set(loss: str) -> str:
        return "not known" if (value := basis.largest(loss)) is None else f"{per_cent(value)} of set"

    case = basis.governing
    installed = (case and case.installed_area) or next(
        (c.installed_area for c in basis.cases if c.installed_area), None
    )
    areas = f"{reading.show(case and case.required_area, 'm2')} of {reading.show(installed, 'm2')}"
    capacity = case and case.capacity and f"{reading.show(case.capacity.limit, 'kg/s')}, {show_usage(case.usage)} used"
    return [
        ("Governing case", case.name + ", of those that are known" * (not basis.is_settled) if case else "not known"),
        ("Required area, of installed", areas if installed else "not rated by an area"),
        ("Capacity in that case", capacity or "not known"),
        ("Inlet loss, at worst", of_set("inlet_loss")),
        ("Built-up back pressure", of_set("built_up")),
        ("Total back pressure", of_set("total_back_pressure")),
    ]


def _tests(record: Mapping[str, Any], basis: DeviceBasis) -> Fields:
    last = basis.last_test
    return _given(
        ("Last test", ", by ".join(last[key] for key in ("date", "by") if key in last) or "none on file"),
        ("Next test", basis.next_test or "not known"),
        ("Result", last.get("result", "")),
        ("Test interval", counted(round(record["test_interval"]), "month") if "test_interval" in record else ""),
    )


def _documents(record: Mapping[str, Any], sections: Mapping[str, Any]) -> Fields:
    attached: Sequence[Mapping[str, Any]] = sections.get("documents", ())
    names = [each["name"] for each in attached if each["belongs_to"] == record["tag"]]
    fields = _given(
        ("Documents", listed(record.get("documents", []), 4) or "none named"), ("Attached", listed(names, 3))
    )
    return fields + list(record.get("attributes", {}).items())
