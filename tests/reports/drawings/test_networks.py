"""The tree of a flare network, and the worst path through it."""

import random
from itertools import pairwise

import pytest
from pytest import approx

from reports.drawings import network_figures
from reports.drawings.tree import networks, rows_of
from tests.checker.registers import header, valve
from tests.reports.drawings.shapes import Drawing, by_tag, drawn
from tests.rules.judged import changed, judge


def relieving(tag, to, event, **changes):
    return changed(valve(tag, discharges_to=to, **changes), scenarios__0__event=event)


@pytest.fixture(scope="module")
def judged():
    """PSV-2 is set so low that the header's pressure is too much for it."""
    devices = [
        relieving("PSV-1", "LATERAL", "power"),
        relieving("PSV-2", "LATERAL", "power", set_pressure="1 barg", mawp="1 barg"),
        relieving("PSV-3", "FLARE", "cooling"),
    ]
    lateral = header("LATERAL", discharges_to="FLARE", size="6 in")
    return judge({"devices": devices, "headers": [header("FLARE"), lateral, header("IDLE", discharges_to="FLARE")]})


def test_a_site_gets_its_tree_and_a_path_for_each_event_worst_first(judged):
    titles = [figure.title for figure in network_figures(judged.results, "si", by_tag(judged))]
    assert titles[:3] == ["Network to FLARE", "Worst path to FLARE: power", "Worst path to FLARE: cooling"]


def test_the_tree_names_every_record_and_marks_the_failing_one(judged):
    drawing = drawn(judged, "LATERAL", "Network")
    assert set(by_tag(judged)) <= set(drawing.texts)
    assert len(drawing.shapes("record not judged")) == 1
    (focus,) = drawing.shapes("focus")
    rows = {element.text: float(element.get("y")) for element in drawing.elements if element.text in by_tag(judged)}
    assert 0 < rows["LATERAL"] - float(focus.get("y")) < float(focus.get("height"))
    limit = drawing.points("limit")[0][0]
    beyond = [y for x, y in drawing.points("usage") if x > limit]
    failing = {verdict.tag for verdict in judged.all("back-pressure") if verdict.status == "fail"}
    assert failing == {"PSV-2"}
    assert {min(rows, key=lambda tag: abs(rows[tag] - y)) for y in beyond} == failing


def test_the_worst_path_starts_at_the_worst_valve_and_shows_the_logged_numbers(judged):
    drawing = drawn(judged, "FLARE", "Worst path to FLARE: power")
    assert drawing.figure.caption.startswith("From PSV-2 ")
    pressures = drawing.heights("pressure")
    assert [pressures[0], pressures[-1]] == approx([10 + judged("back-pressure", "PSV-2").value / 1e3, 10], abs=0.05)
    assert all(before >= after for before, after in pairwise(pressures[1:]))
    assert drawing.heights("level") == approx([10 + 0.1 * 100] * 2, abs=0.05)
    for panel, rule, tolerance in ((1, "mach", 0.001), (2, "sound-power", 0.02)):
        verdicts = [judged(rule, "PSV-2"), judged(rule, "LATERAL", "power"), judged(rule, "FLARE", "power")]
        assert drawing.heights(rule, panel)[::2] == approx([each.value for each in verdicts], abs=tolerance)
        assert drawing.heights(f"{rule} limit", panel)[::2] == approx([each.limit for each in verdicts], abs=tolerance)


def test_a_valves_dossier_shows_its_own_path(judged):
    assert drawn(judged, "PSV-1", "Worst path").figure.caption.startswith("From PSV-1 ")


def test_neighbours_without_results_are_not_shown_as_passing(judged):
    (figure, *_) = network_figures({"FLARE": judged.results["FLARE"]}, "si", by_tag(judged))
    assert Drawing(figure).texts.count("not in this report") == 5


def tree_of(size, downstream_of):
    records = {"H0": {"kind": "header"}}
    for number in range(1, size):
        records[f"H{number}"] = {"kind": "header", "discharges_to": f"H{downstream_of(number)}"}
        records[f"V{number}"] = {"kind": "device", "discharges_to": f"H{number}"}
    return records


SHAPES = {
    "small": tree_of(12, lambda number: number // 3),
    "chain": tree_of(2000, lambda number: number - 1),
    "star": tree_of(2000, lambda number: 0),
    "binary": tree_of(2000, lambda number: (number - 1) // 2),
    "random": tree_of(300, random.Random(4).randrange),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_any_tree_fits_a_few_pages_and_loses_no_record(shape):
    records = SHAPES[shape]
    (onward,) = networks(records)
    worst_first = random.Random(5).sample(sorted(records), len(records))
    rows = rows_of(onward, {tag for tag in records if tag.startswith("H")}, worst_first)
    assert len(rows) <= 80
    assert max(row.lane for row in rows) <= 6
    assert sorted(tag for row in rows for tag in row.folded or [row.tag]) == sorted(records)
    named = {row.tag for row in rows}
    assert named >= set(worst_first[:20])
    for place, row in enumerate(rows[1:], 1):
        assert row.joins < place
        for tag in row.folded[:3] or [row.tag]:
            header = records[tag]["discharges_to"]
            assert row.folded or row.is_direct == (header in named)
            while header not in named:
                header = records[header]["discharges_to"]
            assert rows[row.joins].tag == header
