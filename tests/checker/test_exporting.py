"""The template, and exports that change nothing when they are imported again."""

import io
from pathlib import Path

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from checker import api
from checker.exporting.formats import register_as
from checker.exporting.template import example_tables, template_workbook
from checker.intake import read_bytes
from checker.site import Site
from reports.workbook import workbook
from rules.kinds import LISTS
from rules.records import RecordError, parse_record
from rules.records.keys import keys_of
from tests.checker.registers import header, save, valve

FORMS = ("xlsx", "yaml", "json")
PLANT = Path(__file__).parents[2] / "fixtures" / "plant.yaml"
SAMPLES = {
    "composition": ["methane: 0.9; n-Butane: 0.1"],
    "labelled texts": [{"Type": "derating", "Set pressure (old)": "spare"}, {"Remarks": "N/A", "a.b": "1: =2"}],
    "text": ["X-1", "It cannot occur"],
    "date": ["2021-04-03"],
    "interval": ["5 years", "18 months"],
    "list": [["D-1", "D, rev. 2"], []],
    "yes or no": ["yes", "no"],
    "count": ["2"],
    "number": ["1.234", "0.5", "5"],
    "share": ["0.5"],
    "molar mass": ["19.123"],
    "fittings": ["elbow-90: 2; reducer: 1"],
    "branches": ["2 in weldolet; 0.75 in; DN80 tee"],
    "expansion": ["0.0009 1/K", "0.0005 1/degF"],
    "specific energy": ["300 kJ/kg", "123.4 Btu/lb"],
    "specific heat": ["2.1 kJ/kg/K", "0.55 Btu/(lb °F)"],
    "valve size": ["1E2", "J", "0.75x1", "4 in"],
    "pipe size": ["0.75 in", "DN100"],
    "pressure level": ["1.234 bara", "150 psig"],
    "pressure difference": ["0.5 %", "7 %", "1.234 psi"],
    "strength": ["70 ksi", "300 degF: 70 ksi; 400 degF: 66.228 ksi"],
    "pump curve": ["0 m3/h: 190 m; 20.5 m3/h: 176 m", "0 gpm: 400 ft; 1250 gpm: 310.5 ft"],
    "temperature": ["-40.5 degF", "300 K"],
    "length": ["1.234 in", "0.1 mm", "3 m"],
}
AWKWARD = [
    "=1+1",
    "+A",
    "-1",
    "@SUM(A1)",
    "'quoted",
    "N/A",
    "-",
    '"',
    "Total",
    "Notes: x",
    "007",
    "1E2",
    "100",
    "no",
    "null",
    "Tag",
    "No",
    "(spare)",
    "Main flare",
    "a;b",
    "gas",
    "none",
    "<r>x</r>",
    "_x000D_",
    "a\x1bb",
    "http://a.example",
    "é²",
    "PSV-1 standby",
    "Under a rupture disk",
]


def again(records, form, site=None):
    intake = read_bytes([(f"register.{form}", register_as(form, records, site or {}))])
    assert intake.site == (site or {})
    return sorted(intake.records, key=lambda record: record["tag"])


def nested(path, value):
    for step in reversed(path.split(".")):
        value = [value] if step == "*" else {step: value}
    return value


def records_with_each_key():
    for kind in LISTS.values():
        for key in keys_of(kind)[1:]:
            found = 0
            for sample in SAMPLES.get(key.dimension) or key.choices or [f"12.345 {unit}" for unit in key.units]:
                try:
                    record = parse_record(kind, {"tag": f"{kind}-{key.path}-{found}", **nested(key.path, sample)})
                except RecordError:
                    continue
                found += 1
                yield record
            # The gas of a frozen mixture has no density, nor its liquid a molar mass.
            assert found or {"gas", "liquid"} & set(key.path.split(".")), key.path


@pytest.mark.parametrize("form", FORMS)
def test_every_key_of_every_kind_comes_back(form):
    records = sorted(records_with_each_key(), key=lambda record: record["tag"])
    assert again(records, form, {"site": "=North", "atmosphere": 95123.4}) == records


def record_with(text):
    typed = {
        **dict.fromkeys(("tag", "plant_unit", "description", "make"), text),
        "documents": [text, "D-1"],
        "inlet": [],
        "outlet": [{}, {"name": text}],
        "scenarios": [{"name": text, "fluid": text}],
    }
    return parse_record("device", typed)


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("text", AWKWARD)
def test_awkward_text_comes_back_as_it_was(text, form):
    for record in (record_with(text), parse_record("header", {"tag": text})):
        assert again([record], form) == [record]


@settings(derandomize=True, max_examples=15, deadline=None, database=None)
@given(st.text(st.characters(exclude_categories=["Cs"], exclude_characters="\0"), min_size=1, max_size=12))
def test_any_text_comes_back_as_it_was(text):
    record = record_with(f"{text}x")
    assert again([record], "xlsx") == again([record], "yaml") == [record]


def test_tags_that_differ_only_in_case_stay_two_records():
    records = [parse_record("device", valve("PSV-1a")), parse_record("line", {"tag": "psv-1A", "scenarios": [{}]})]
    assert again(records, "xlsx") == records


def test_text_is_never_written_as_a_formula():
    book = openpyxl.load_workbook(io.BytesIO(register_as("xlsx", [record_with("=1+1")], {})))
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row if cell.value == "=1+1"]
    assert len(cells) > 5 and {cell.data_type for cell in cells} == {"s"}


def test_the_demo_plant_as_a_workbook_gives_the_same_verdicts(tmp_path):
    with Site(tmp_path / "first", actor="engineer") as first, Site(tmp_path / "second", actor="engineer") as second:
        verdicts = list(api.check(first, [PLANT]).run.verdicts())
        api.export_register(first, tmp_path / "plant.xlsx")
        assert list(api.check(second, [tmp_path / "plant.xlsx"]).run.verdicts()) == verdicts
        assert verdicts and api.read_records(second) == api.read_records(first)


@pytest.mark.parametrize("form", FORMS)
def test_importing_an_export_changes_nothing(cli, tmp_path, form):
    cli("import", save(tmp_path / "first.json", valve(discharges_to="FLARE"), headers=[header()], site="North"))
    assert "2 records" in cli("export", "-o", tmp_path / f"out.{form}").stdout
    assert "0 new, 0 changed, 2 unchanged" in cli("import", tmp_path / f"out.{form}").stdout


def test_an_export_that_cannot_be_made_leaves_no_file(cli, tmp_path):
    assert "empty" in cli("export", tmp_path / "out.xlsx", code=2).stderr
    cli("import", save(tmp_path / "first.json", valve()))
    assert ".xlsx, .yaml or .json" in cli("export", tmp_path / "out.doc", code=2).stderr
    assert not list(tmp_path.glob("out*"))


@pytest.mark.parametrize(("system", "heading"), [("si", "Set pressure (barg)"), ("us", "Set pressure (psig)")])
def test_the_template_has_units_lists_and_examples_but_no_records(system, heading):
    content = template_workbook(system, every_key=True)
    book = openpyxl.load_workbook(io.BytesIO(content))
    assert heading in [cell.value for cell in book["Devices"][1]]
    assert any("bellows" in (offer.formula1 or "") for offer in book["Devices"].data_validations.dataValidation)
    assert book["Examples"]["B3"].value == "EXAMPLE-PSV-1"
    assert read_bytes([("template.xlsx", content)]).records == []


def test_a_filled_template_is_read():
    book, content = openpyxl.load_workbook(io.BytesIO(template_workbook("us"))), io.BytesIO()
    headings = [cell.value for cell in book["Devices"][1]]
    book["Devices"].append([{"Tag": "PSV-1", "Blowdown (%)": 7}.get(heading) for heading in headings])
    book.save(content)
    assert read_bytes([("filled.xlsx", content.getvalue())]).records == [
        {"kind": "device", "tag": "PSV-1", "blowdown": {"share": 0.07}}
    ]


def test_the_examples_are_sound_records():
    intake = read_bytes([("examples.xlsx", workbook("", example_tables()))], known={})
    assert {record["kind"] for record in intake.records} == set(LISTS.values())
    assert intake.notices == []


def test_the_template_never_replaces_a_file(cli, tmp_path):
    cli("template", tmp_path / "register.xlsx")
    assert "exists already" in cli("template", "-o", tmp_path / "register.xlsx", code=2).stderr
