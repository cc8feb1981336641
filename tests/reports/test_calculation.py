import math
import re
from pathlib import Path

import pytest

from checker.issuing import run_evidence
from checker.issuing.explaining import explain
from checker.runs.checking import check
from checker.site import Site
from reports.calculation import Html, Text, as_text, calculation_sheets
from reports.markup import macro
from reports.shown_state import reading_of
from rules.catalogue import definitions
from tests.reports.registers import NETWORK, PERF_VALVE, one_line, saved

PLANT = Path(__file__).parents[2] / "fixtures" / "plant.yaml"
KEYS = {"sqrt": math.sqrt, "log": math.log10, "ln": math.log, "exp": math.exp, "pi": math.pi, "abs": abs}
KEYS |= {"min": lambda *x: min(x), "max": lambda *x: max(x), "total": lambda *x: sum(x)}
SIGNS = {"×": "*", "−": "-", "^": "**", "²": "**2", "³": "**3", "√": "sqrt", "π": "pi", "Σ": "total"}


def calculator(numbers):
    """What a reader gets by typing the line in; None if it names a solver or a quantity."""
    typed = numbers.translate(str.maketrans(SIGNS))
    if set(re.findall(r"(?<![\d.])[^\W\d]+", typed)) - set(KEYS) or re.search(r"[“\[]", typed):
        return None
    return eval(typed, {"__builtins__": {}}, KEYS)


def checked_lines(sheets):
    for sheet in sheets:
        for line in (line for lines in sheet.steps.values() for line in lines if line.numbers):
            numbers, result = re.fullmatch(r"= (.*) =\s(\S+).*", line.numbers).groups()
            if (worked := calculator(numbers)) is not None:
                yield line, worked, calculator(result)


def test_the_numbers_put_in_give_the_result_on_every_sheet_of_the_demo_plant(site):
    check(site, [PLANT])
    reading = reading_of(run_evidence(site), "us")
    sheets = [
        s for verdicts in reading.by_tag.values() for s in calculation_sheets(reading, verdicts, Text, first_number=1)
    ]
    lines = list(checked_lines(sheets))
    assert len(lines) > 500
    assert [line for line, worked, printed in lines if not math.isclose(worked, printed, rel_tol=2e-4)] == []


def test_a_small_difference_of_large_numbers_gets_more_digits(site, tmp_path):
    trickle = PERF_VALVE.replace("0.94 kg/s", "0.003 kg/s").replace("    built_up_back_pressure: 4.182 psi\n", "")
    check(site, [saved(tmp_path, trickle)])
    lines = checked_lines(explain(site, "PSV-1", "back-pressure").sheets)
    ((worked, printed),) = [
        pair for line, *pair in lines if "back pressure" in line.title.lower() and "101325" in line.numbers
    ]
    assert 0 < printed < 1
    assert worked == pytest.approx(printed, rel=2e-4)


@pytest.fixture(scope="module")
def rig(tmp_path_factory):
    folder = tmp_path_factory.mktemp("rig")
    with Site(folder / "home", actor="engineer") as site:
        check(site, [saved(folder, PERF_VALVE), saved(folder, NETWORK, "network.yaml")])
        yield site


def test_a_sheet_gives_source_formula_numbers_result_limit_and_margin(rig):
    (sheet,) = explain(rig, "PSV-1", "inlet-loss", units="us").sheets
    assert (sheet.source, sheet.verdict.status) == ("API 520 Part II", "fail")
    assert sheet.comparison == ("2.045 psi", "1.5 psi", "−0.545 psi")
    assert sheet.requirement == "ΔP_f ≤ s_in·P_s"
    assert one_line(sheet.numbers) == "14100 Pa > 0.03 × 344738 = 10342 Pa"


def test_an_input_shows_its_origin_and_how_it_was_typed(rig):
    text = one_line(as_text(explain(rig, "PSV-1", "force-balance", units="us").sheets[0], 200))
    assert "P_s = 50 psig = 344738 Pa(g) [entered: line 6 “50 psig”]" in text
    assert "Z = 1 [default]" in text
    assert re.search(r"register\.yaml, SHA-256 [0-9a-f]{12}", text)
    assert "margin −1.2" in text


def test_a_missing_input_is_named_and_a_key_that_is_not_needed_is_not(rig):
    (sheet,) = explain(rig, "PSV-A", "set-pressure").sheets
    assert [line.origin for line in sheet.inputs].count("missing") == 1
    assert "Enter the MAWP." in sheet.sentences[0]
    assert sheet.numbers == ""


def test_a_header_sheet_names_the_valves_that_load_it_and_their_shares(rig):
    (sheet,) = explain(rig, "MAIN", "mach", scenario="power failure").sheets
    (table,) = [line.table for line in sheet.steps["For information"] if line.table]
    assert [[one_line(cell) for cell in row] for row in table.rows] == [
        ["PSV-A", "power", "32 400 kg/h", "75 %"],
        ["PSV-B", "power", "10 800 kg/h", "25 %"],
    ]


def test_a_solver_is_named_with_its_version_and_its_answer(rig):
    (sheet,) = explain(rig, "PSV-A", "back-pressure").sheets
    (line,) = [line for line in sheet.steps["Working"] if "“pipe in flow”" in line.note]
    assert f"version {definitions()['solvers']['pipe_in_flow']['version']}" in line.note
    assert dict(line.parts)["Pressure at the exit"].endswith("kPa(a)")


def test_numbered_sheets_work_each_step_once_and_together_leave_none_out(rig):
    reading, numbered, _ = explain(rig, "PSV-1")
    alone = calculation_sheets(reading, reading.by_tag["PSV-1"], Text)

    def worked(sheets):
        return [
            (line.numbers, line.value) for s in sheets for lines in s.steps.values() for line in lines if line.numbers
        ]

    titles = [line.title for sheet in numbered for line in sheet.inputs]
    assert titles.count("Set pressure") == 1
    assert set(worked(numbered)) == set(worked(alone))
    assert any("P_s = 344.7 kPa(g)" in sheet.carried for sheet in numbered)


def test_html_stacks_fractions_and_lowers_subscripts_but_keeps_an_exponent_on_one_line():
    k, density = ["fact", "k"], ["fact", "set_pressure"]
    html = Html(definitions())(["lt", ["div", density, k], ["pow", k, ["div", ["const", 1], k]]])
    assert html == '<span class="fraction"><span class="over">P<sub>s</sub></span>k</span> &lt; k<sup>1/k</sup>'


def test_a_sheet_for_a_page_needs_no_inline_style(rig):
    html = "".join(macro("calculation_sheet", sheet) for sheet in explain(rig, "PSV-1", notation=Html).sheets)
    assert 'class="fraction"' in html
    assert "style=" not in html
    assert "&lt;su" not in html
