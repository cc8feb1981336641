"""The workbook of verdicts."""

import openpyxl
import pytest

REGISTER = """Tag,Unit,Set Pressure (psig),MAWP (psig),Size,Kind
=1+1,@north,165,150,J,
PSV-2,U1,100,150,J,
PSV-3,U1,100,150,8J10,
L-1,,,,,line
"""


@pytest.fixture
def book(cli, tmp_path):
    (tmp_path / "register.csv").write_text(REGISTER)
    cli("check", tmp_path / "register.csv", "--skip-bad")

    def report(*options):
        cli("report", "-o", tmp_path / "verdicts.xlsx", *options)
        return openpyxl.load_workbook(tmp_path / "verdicts.xlsx")

    return report


def rows_of(sheet):
    headings, *rows = sheet.iter_rows(values_only=True)
    return [dict(zip(headings, row, strict=True)) for row in rows]


def test_the_worst_verdict_comes_first_in_the_reader_s_units(book):
    worst = rows_of(book("--units", "us")["Verdicts"])[0]
    assert (worst["Rule"], worst["Status"], worst["Unit"]) == ("set-pressure", "fail", "psig")
    assert [worst[name] for name in ("Value", "Limit", "Margin", "Limit used")] == pytest.approx([165, 150, -15, 1.1])


def test_the_verdicts_have_filters_and_text_stays_text(book):
    sheet = book()["Verdicts"]
    assert (sheet.auto_filter.ref, sheet.freeze_panes) == (sheet.dimensions, "B2")
    assert [(cell.value, cell.data_type) for cell in sheet[2][:2]] == [("=1+1", "s"), ("@north", "s")]


def test_unchecked_records_and_missing_inputs_are_listed(book):
    sheets = book()
    assert {row["Tag"]: row["Place"] for row in rows_of(sheets["Unchecked"])} == {"PSV-3": "E4", "L-1": "A5"}
    assert any("scenario" in row["Input"].lower() and row["Records"] == 2 for row in rows_of(sheets["Collect next"]))


def test_a_verdict_names_its_missing_inputs_by_label_and_by_key(book, cli, tmp_path):
    (tmp_path / "more.csv").write_text("Tag,MAWP (psig)\nPSV-4,150\n")
    cli("check", tmp_path / "more.csv")
    (row,) = (row for row in rows_of(book("--tag", "PSV-4")["Verdicts"]) if row["Rule"] == "set-pressure")
    assert (row["To enter"], row["Missing"]) == ("Set pressure", "set_pressure")


def test_every_concern_is_listed_and_the_first_sheet_leads_with_a_breach_of_code(book):
    first, *others = rows_of(book("--units", "us").worksheets[0])
    assert [first[name] for name in ("Tag", "Topic", "Severity")] == ["=1+1", "Set pressure", "code"]
    assert "165 psig against 150 psig" in first["Concern"]
    assert [(row["Tag"], row["Topic"]) for row in others] == [("=1+1", "Missing data"), ("PSV-2", "Missing data")]


def test_tags_limit_every_sheet(book):
    sheets = book("--tag", "PSV-2")
    assert {row["Tag"] for row in rows_of(sheets["Verdicts"])} == {"PSV-2"}
    assert rows_of(sheets["Unchecked"]) == []


def test_a_report_is_never_imported_as_a_register(book, cli, tmp_path):
    book()
    assert "a report of verdicts" in cli("import", tmp_path / "verdicts.xlsx", code=2).stderr
