"""Every drawing is inert, stays on its canvas, and survives hostile names and unknown numbers."""

import copy
import random
from pathlib import Path

import pytest

from reports.drawings import figures_for, margin_chart, network_figures
from reports.drawings.canvas import WIDTH, fitted, spread, text_width
from reports.drawings.graph import Axis
from tests.checker.registers import header, valve
from tests.reports.drawings.shapes import Drawing, by_tag, points_of
from tests.rules.judged import changed, judge

PLANT = Path(__file__).parents[3] / "fixtures/plant.yaml"
INERT = {"title", "text", "polyline", "polygon", "rect", "circle"}


def all_figures(results, records, system="si"):
    dossiers = [figure for tag in results for figure in figures_for(tag, results, system, records)]
    return dossiers + network_figures(results, system, records)


def assert_sound(figure):
    drawing = Drawing(figure)
    height = float(drawing.root.get("viewBox").split()[-1])
    assert drawing.elements[0].text == figure.title
    for element in drawing.elements:
        assert element.tag.partition("}")[2] in INERT
        assert not [name for name in element.attrib if name.startswith(("style", "on")) or "href" in name]
        assert all(0 <= x <= WIDTH and 0 <= y <= height for x, y in points_of(element)), figure.title


@pytest.fixture(scope="module")
def plant():
    return judge(PLANT.read_text(encoding="utf-8"))


@pytest.mark.parametrize("system", ["si", "us"])
def test_every_kind_of_drawing_is_made_of_the_demo_plant(plant, system):
    figures = [*all_figures(plant.results, by_tag(plant), system), margin_chart(plant.verdicts)]
    kinds = {figure.title.split()[0].rstrip(":") for figure in figures}
    assert kinds == {
        "Piping",
        "Force",
        "Inlet",
        "Network",
        "Worst",
        "Noise",
        "Pressure",
        "Exit",
        "Margins",
        "Fatigue",
        "The",
    }
    for figure in figures:
        assert_sound(figure)
        assert ("kPa" if system == "us" else "psi") not in figure.svg


@pytest.mark.parametrize("seed", range(2))
def test_any_fact_may_be_unknown_or_absent(plant, seed):
    results, chance = copy.deepcopy(plant.results), random.Random(seed)
    for sheet in (sheet for result in results.values() for sheet in result["sheets"]):
        for name in chance.sample(sorted(sheet["facts"]), len(sheet["facts"]) // 5):
            del sheet["facts"][name]
            if seed % 2:
                sheet["facts"][name] = {"unknown": {"missing": ["length"], "causes": []}}
    for figure in all_figures(results, by_tag(plant)):
        assert_sound(figure)


def test_names_stay_text():
    hostile = '</text><script>"{{7*7}}&'
    device = changed(
        valve(hostile, discharges_to="<b>"), scenarios__0__name=hostile, scenarios__0__event="<i>", inlet__0__name="<u>"
    )
    judged = judge({"devices": [device], "headers": [header("<b>")]})
    figures = [*all_figures(judged.results, by_tag(judged)), margin_chart(judged.verdicts)]
    for figure in figures:
        assert_sound(figure)
    assert {hostile, "<b>", "<u>"} <= {text for figure in figures for text in Drawing(figure).texts}


def test_a_valve_with_very_many_pipes_still_fits():
    pipes = [{"size": "6 in", "schedule": "40", "length": "0.1 m"}] * 40
    judged = judge({"devices": [valve("P" * 60, inlet=pipes, outlet=pipes)]})
    figures = all_figures(judged.results, by_tag(judged))
    for figure in figures:
        assert_sound(figure)
    assert "40 inlet pipes" in Drawing(figures[0]).texts


def test_a_long_name_keeps_both_its_ends():
    short = fitted("PSV-" + "0" * 500 + "-B", 80)
    assert short.startswith("PSV-")
    assert short.endswith("-B")
    assert text_width(short) <= 80


def test_labels_move_apart_in_their_order():
    assert spread([50, 100, 49, 99], 12, 0, 100) == [61, 100, 49, 88]


@pytest.mark.parametrize("values", [[], [0.0], [7.0, 7.0], [-3.0, 5.0], [0.0, 1e-9], [0.0, 1e12], [0.3, 0.1 + 0.2]])
def test_an_axis_spans_any_values_with_a_few_ticks(values):
    axis = Axis(values, "1", "si", 0, 100)
    assert 2 <= len(axis.ticks()) <= 8
    assert all(-1e-6 <= axis(value) <= 100 + 1e-6 for value in values)
