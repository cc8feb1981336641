"""A cell is read as it shows: footnote marks, struck-out text, and what is stated to be unknown."""

import io

import openpyxl
import pytest
from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Font

from checker.intake import read_bytes
from tests.checker.sheets.files import (
    FORMS,
    IN_TONNES,
    RAISED,
    STRUCK,
    WORKBOOKS,
    Page,
    Rich,
    Shown,
    at,
    faults,
    only,
    read,
    verdicts,
)

HEADINGS = ["Tag", "Protects", "Type", "Size", "SP (barg)", "MAWP (barg)", "Relief rate (kg/h)", "MW", "k", "Temp (C)"]
HEADINGS += ["Inlet loss (bar)", "Built-up BP (bar)", "Case"]


def valve(tag, load=11000):
    """A J orifice passes about 7,900 kg/h of this gas, so that 11,000 needs two."""
    return [tag, "V-1", "Conventional", "2J3", 10, 10, load, 28, 1.4, 50, 0.1, 0.3, "Blocked outlet"]


def whole(row):
    return tuple((row, column) for column in range(len(HEADINGS)))


@pytest.mark.parametrize("form", WORKBOOKS)
@pytest.mark.parametrize(
    ("runs", "notice"),
    [
        (("10", ("1", RAISED)), "footnote"),
        (("10 barg", ("(2)", RAISED)), "footnote"),
        ((("12", STRUCK), "10"), "struck-out"),
        (("10 ", ("12", STRUCK)), "struck-out"),
    ],
)
def test_marks_and_struck_digits_are_no_part_of_a_number(form, runs, notice):
    intake = read([["Tag", "MAWP (barg)"], ["PSV-1", Rich(runs)]], form=form)
    assert intake.records[0]["mawp"] == {"gauge": 10e5} and notice in intake.notices[0]


@pytest.mark.parametrize("form", WORKBOOKS)
@pytest.mark.parametrize("runs", [("10", ("2", RAISED)), ("1", ("2", STRUCK), "0")])
def test_what_cannot_be_told_is_a_fault(form, runs):
    (fault,) = faults([["Tag", "MAWP (barg)"], ["PSV-1", Rich(runs)]], form=form)
    assert fault.place.endswith("B2")


@pytest.mark.parametrize("form", FORMS)
def test_a_raised_sign_is_a_footnote_or_part_of_a_unit(form):
    record = only([["Tag", "SP (kg/cm²g)", "MAWP (barg)"], ["PSV-1", 10, "12¹"]], form=form)
    assert (record["set_pressure"], record["mawp"]) == ({"gauge": 980665}, {"gauge": 12e5})


@pytest.mark.parametrize("form", WORKBOOKS)
def test_a_device_that_is_struck_out_lends_no_capacity(form):
    rows = [HEADINGS, valve("PSV-1"), valve("PSV-2")]
    assert verdicts(read(rows, form=form))["PSV-1", "capacity"].status == "pass"
    intake = read(Page(rows, struck=whole(2)), form=form)
    assert "row 3: struck out, so the record is probably gone" in intake.notices[0]
    verdict = verdicts(intake)["PSV-1", "capacity"]
    assert verdict.status == "incomplete" and "PSV-2, which is marked as gone" in verdict.reason


@pytest.mark.parametrize("form", WORKBOOKS)
def test_a_struck_row_gives_way_to_the_one_that_replaces_it(form):
    page = Page([HEADINGS, valve("PSV-1", 3600), valve("PSV-1", 7200)], struck=whole(1))
    assert [scenario["required_flow"] for scenario in only(page, form=form)["scenarios"]] == [2]


@pytest.mark.parametrize("form", WORKBOOKS)
def test_a_struck_value_is_not_known(form):
    assert only(Page([HEADINGS, valve("PSV-1")], struck=((1, 5),)), form=form)["unknown"] == ["mawp"]


@pytest.mark.parametrize("form", FORMS)
def test_an_unknown_value_takes_no_default_and_an_absent_one_does(form):
    unknown = ["TBD", "HOLD", "Hold 3", "By Vendor", "#NAME?", "?", "Note 4", "TBD barg", "*"]
    absent = ["", "-", "N/A", "- barg"]
    rows = [[f"PSV-{n}", "", *valve("", 5000)[2:], cell] for n, cell in enumerate(unknown + absent)]
    found = verdicts(read([[*HEADINGS, "Superimposed BP (barg)"], *rows], form=form))
    statuses = [found[f"PSV-{n}", "back-pressure"].status for n in range(len(rows))]
    assert statuses == ["incomplete"] * len(unknown) + ["pass"] * len(absent)


def test_a_property_that_the_fluid_has_no_use_for_may_be_unknown():
    rows = [["Tag", "Phase", "MW", "k", "Z", "Density (kg/m3)"], ["PSV-1", "Gas", 28, 1.4, "TBD", "TBD"]]
    assert at(only(rows), "scenarios.1.fluid.unknown") == ["z"]


@pytest.mark.parametrize("form", FORMS)
def test_us_spellings_and_a_kinematic_viscosity(form):
    headings = ["Tag", "Inlet length", "Relief rate (lb/hr)", "Rated capacity", "Phase", "Density", "Viscosity (cSt)"]
    record = only([headings, ["PSV-1", "1'-6\"", "90,000", "100,000 lb/hr", "Liquid", "800 kg/m3", 5]], form=form)
    assert at(record, "inlet.1.length") == pytest.approx(18 * 0.0254)
    assert at(record, "scenarios.1.required_flow") == pytest.approx(90000 * 0.45359237 / 3600)
    assert at(record, "scenarios.1.rated_flow") == pytest.approx(100000 * 0.45359237 / 3600)
    assert at(record, "scenarios.1.fluid.viscosity") == pytest.approx(0.004)


def test_a_us_unit_and_decimal_commas_leave_a_comma_in_doubt():
    rows = [["Tag", "MW", "Relief rate (lb/hr)"], ["PSV-1", "44,1", "12,500"]]
    assert "could be 12500 or 12.500" in faults(rows)[0].message
    assert at(only(rows, mapping="decimal_mark: ','"), "scenarios.1.required_flow") == pytest.approx(
        12.5 * 0.45359237 / 3600
    )


def test_a_date_that_lost_its_format_and_full_width_signs():
    record = only([["Tag", "SP （barg）", "Last test"], ["PSV-1", "１０", 43538]])
    assert (record["set_pressure"], record["tests"]) == ({"gauge": 10e5}, [{"date": "2019-03-14"}])


@pytest.mark.parametrize("form", FORMS)
def test_a_number_that_its_format_scales_is_read_as_shown(form):
    rows = [["Tag", "Rated flow (kg/h)"], ["PSV-1", Shown(7200, IN_TONNES, "7.2 t/h")]]
    assert at(only(rows, form=form), "scenarios.1.rated_flow") == 2


@pytest.mark.parametrize("form", ["xlsx", "xls"])
@pytest.mark.parametrize("number", [720, 7200])
def test_each_section_of_a_format_has_its_own_unit(form, number):
    rows = [["Tag", "Rated flow"], ["PSV-1", Shown(number, '[>=1000]0.0," t/h";0" kg/h"', "")]]
    assert at(only(rows, form=form), "scenarios.1.rated_flow") == pytest.approx(number / 3600)


@pytest.mark.parametrize(("formula", "notice"), [('$C2="gone"', "probably gone"), ("ISEVEN(ROW())", "may strike")])
def test_a_conditional_format_that_strikes_a_row_out_is_followed_or_pointed_out(formula, notice):
    book = openpyxl.Workbook()
    for row in (["Tag", "SP (barg)", "Note"], ["PSV-1", 10, "gone"], ["PSV-2", 10, ""]):
        book.active.append(row)
    book.active.conditional_formatting.add("A2:C3", FormulaRule(formula=[formula], font=Font(strike=True)))
    book.save(content := io.BytesIO())
    assert any("2" in each and notice in each for each in read_bytes([("a.xlsx", content.getvalue())]).notices)
