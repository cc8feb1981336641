"""The one-page data sheet that opens a record's dossier."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from markupsafe import Markup

from reports.calculation.provenance import as_entered, origin_of_record
from reports.design_basis import Case, DeviceBasis, device_bases, device_basis, per_cent
from reports.document import fitting
from reports.document.concern_list import remedy
from reports.document.equipment import on_data_sheet
from reports.document.fitting import Fields
from reports.document.outline import Chapter
from reports.item_basis import CODES
from reports.markup import macro, render
from reports.sentences import summary, topic_title
from reports.shown_state import Reading
from reports.tables import Table
from reports.units import NOT_KNOWN, number, show_usage, unit_for
from reports.wording import counted, in_words, listed, shortened
from rules.engine.entered import STANDARD_ATMOSPHERE, level
from rules.engine.verdict import verdicts_of
from rules.judging.concerns import Concern
from rules.phrases import capitalised
from rules.records.labels import label_of

MOST_CONCERNS, MOST_PARTS, MOST_FIELDS, LONGEST_FIELD = 4, 3, 12, 90
"""The chapters that follow have the rest."""
ONE_LINE = 46
FEWEST_CASES = 6
"""So many scenarios fit, whatever else the sheet holds."""
SMALL_PRINT = 8.0
"""The height of the lines that stand in no table."""
WIDTHS = {"status": 7.3, "topic": 8.0, "device": 9.6, "short": 5.3}
NOT_GIVEN = "not given"


def data_sheets(reading: Reading, sections: Mapping[str, Any]) -> Chapter:
    """A page for each record."""
    pages = [_page(reading, sections, tag, is_first=not place) for place, tag in enumerate(reading.tags)]
    return Chapter("data-sheet", "Data sheet" if len(pages) == 1 else "Data sheets", pages, new_page=True)


def every_scenario(reading: Reading) -> Chapter:
    """The table of a device that has more scenarios than a data sheet is sure to hold."""
    pieces = [
        piece
        for tag, basis in device_bases(reading).items()
        if len(basis.cases) > FEWEST_CASES
        for piece in _cases(reading, basis, len(basis.cases)).pieces(macro("subheading", tag))
    ]
    return Chapter("scenarios", "Every scenario", pieces)


def _page(reading: Reading, sections: Mapping[str, Any], tag: str, is_first: bool) -> Markup:
    record = reading.record(tag)
    basis = device_basis(reading, tag) if record["kind"] == "device" else None
    if basis:
        boxes = {"Protected equipment": _protected(reading, tag, basis), "Device": _device(reading, tag, basis)}
        below = {"Sizing and piping": _sizing(record, reading, basis), "Tests": _tests(record, basis)}
    elif record["kind"] == "equipment":
        boxes, below = on_data_sheet(reading, tag), {}
    else:
        boxes, below = _as_entered(reading, tag), {}
    below["Documents and site data"] = _documents(record, sections)
    concerns = [concern for concern in reading.concerns if tag in (concern.tag, concern.verdicts[0].tag)]
    about = shortened("  ·  ".join(record[key] for key in ("description", "plant_unit") if key in record), 150)
    count, room = len(basis.cases) if basis else 0, fitting.room(reading, sections)
    for look, longest, most_concerns, most_cases in _layouts(count):
        size = fitting.SIZES[look]
        upper, lower = _fitted(boxes, MOST_FIELDS + 6 * (not basis), longest), _fitted(below, 8, longest)
        cases = _cases(reading, basis, most_cases) if basis else None
        first = _concerns(reading, sections, tag, concerns[:most_concerns])
        height = sum(fitting.table_height(table, WIDTHS, size) for table in (cases, first) if table)
        height += fitting.boxes_height([*upper.values(), *lower.values()], size) + fitting.text_height(about, 50)
        if size * (height + SMALL_PRINT) <= room:
            break
    return render(
        "data-sheet.html",
        tag=tag,
        look=look,
        is_first=is_first,
        is_named=len(reading.tags) > 1,
        about=about,
        status=reading.status(tag),
        boxes=upper,
        cases=cases,
        more_cases=count - most_cases,
        below=lower,
        concerns=first,
        more_concerns=len(concerns) - most_concerns,
        origin=origin_of_record(reading.revisions[tag]),
    )


def _as_entered(reading: Reading, tag: str) -> dict[str, Fields]:
    """The first parts of a record, without what the sheet has elsewhere."""
    elsewhere = [capitalised(label_of(key)) for key in ("plant_unit", "description", "documents", "attributes")]
    parts = list(as_entered(reading.revisions[tag]).items())
    boxes = {title: [field for field in fields if field[0] not in elsewhere] for title, fields in parts[:MOST_PARTS]}
    rest = listed([title for title, _ in parts[MOST_PARTS:]], 3)
    return boxes | {"In the chapter on the record": _given(("Further parts", rest))}


def _layouts(cases: int) -> Iterator[tuple[str, int, int, int]]:
    """The size of type, the longest field, and how many concerns and scenarios are shown: the best first."""
    yield from ((look, LONGEST_FIELD, MOST_CONCERNS, cases) for look in fitting.SIZES)
    yield from (("smallest", ONE_LINE, concerns, cases) for concerns in range(MOST_CONCERNS, 0, -1))
    yield from (("smallest", ONE_LINE, 1, fewer) for fewer in range(min(cases, 30) - 1, FEWEST_CASES - 1, -1))


def _concerns(reading: Reading, sections: Mapping[str, Any], tag: str, concerns: Sequence[Concern]) -> Table:
    rows = [
        [
            concern.status,
            (topic_title(concern.topic), concern.severity if concern.tag == tag else f"of {concern.tag}"),
            (
                shortened(summary(concern, reading.records, reading.system), 240),
                shortened(f"Remedy: {remedy(reading, sections, concern)}", 160),
            ),
        ]
        for concern in concerns
    ]
    return Table({"Status": "status", "Topic": "topic", "Concern": "text"}, rows)


def _fitted(boxes: Mapping[str, Fields], most: int, longest: int) -> dict[str, Fields]:
    fitted = {}
    for title, fields in boxes.items():
        rest = [("Further entries", f"{len(fields) - most + 1}, in the chapter on the record")] * (len(fields) > most)
        kept = fields[: most - len(rest)]
        fitted[title] = [(shortened(label, longest // 2), shortened(text, longest)) for label, text in kept] + rest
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
    code, is_stated = CODES.get(basis.code, basis.code), any("code" in each for each in (record, *items))
    return _given(
        ("Protected item", listed(basis.items, 4) or record.get("protects", NOT_GIVEN)),
        ("Description", item.get("description") or item.get("type", "")),
        ("MAWP", NOT_GIVEN if basis.mawp is None else reading.show(basis.mawp, "Pa(g)")),
        ("Design temperature", reading.show(item["design_temperature"], "K") if "design_temperature" in item else ""),
        ("Operating pressure", _level(reading, *operating) or NOT_GIVEN),
        ("Design code", code if is_stated else f"not given{f': taken as {code}' * bool(code)}"),
        ("Review of causes", _review_of_causes(reading, basis.items)),
    )


def _review_of_causes(reading: Reading, items: Sequence[str]) -> str:
    """A sound valve says nothing of the causes that its item has left open."""
    if not items:
        return "none: there is no equipment record"
    results = [reading.results[item] for item in items if item in reading.results]
    answered = {v.tag for result in results for v in verdicts_of(result) if (v.rule, v.status) == ("causes", "pass")}
    unsettled = [item for item in items if item not in answered]
    return f"not settled: see the dossier of {listed(unsettled, 2)}" if unsettled else "every cause is answered"


def _device(reading: Reading, tag: str, basis: DeviceBasis) -> Fields:
    record = reading.record(tag)
    blowdown = record.get("blowdown", "")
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


def _cases(reading: Reading, basis: DeviceBasis, most: int) -> Table:
    flow, area = unit_for("kg/s", reading.system), unit_for("m2", reading.system)
    governing = basis.governing
    ranked = sorted(
        basis.cases, key=lambda case: (case is not governing, (case.capacity and case.capacity.severity) or ())
    )[:most]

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


def _sizing(record: Mapping[str, Any], reading: Reading, basis: DeviceBasis) -> Fields:
    def of_set(loss: str) -> str:
        return "not known" if (value := basis.largest(loss)) is None else f"{per_cent(value)} of set"

    def area(value: float | None) -> str:
        absent = "rated with its piping" if record.get("type") == "rupture-disk" else "not known"
        return absent if value is None else reading.show(value, "m2")

    case = basis.governing
    capacity = case and case.capacity and f"{reading.show(case.capacity.limit, 'kg/s')}, {show_usage(case.usage)} used"
    return [
        ("Governing case", case.name + ", of those that are known" * (not basis.is_settled) if case else "not known"),
        ("Capacity in that case", capacity or "not known"),
        ("Required area", area(case and case.required_area)),
        ("Installed area", area(basis.installed_area)),
        ("Inlet loss, at worst", of_set("inlet_loss")),
        ("Built-up back pressure", of_set("built_up")),
        ("Total back pressure", of_set("total_back_pressure")),
    ]


def _tests(record: Mapping[str, Any], basis: DeviceBasis) -> Fields:
    last, months = basis.last_test, round(record.get("test_interval", 0))
    interval = counted(months, "month") if months % 12 else counted(months // 12, "year")
    return _given(
        ("Last test", ", by ".join(last[key] for key in ("date", "by") if key in last) or "none on file"),
        ("Next test", basis.next_test or "not known"),
        ("Result", last.get("result", "")),
        ("Test interval", interval if months else ""),
    )


def _documents(record: Mapping[str, Any], sections: Mapping[str, Any]) -> Fields:
    attached: Sequence[Mapping[str, Any]] = sections.get("documents", ())
    names = [each["name"] for each in attached if each["belongs_to"] == record["tag"]]
    fields = _given(
        ("Documents", listed(record.get("documents", []), 4) or "none named"), ("Attached", listed(names, 3))
    )
    return fields + list(record.get("attributes", {}).items())
