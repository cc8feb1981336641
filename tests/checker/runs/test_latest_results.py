from collections import Counter

import pytest

from checker.api import BadInput, check, import_files, list_standing, missing_inputs, overview
from checker.runs.latest_results import plant_units, read_placings, verdicts_at
from rules.engine.verdict import Verdict
from rules.judging.missing import rank_missing
from tests.checker.registers import header, line, upload, valve


@pytest.fixture
def plant(either_site):
    """Judged in two runs, with one record that never was."""
    sound = valve("SOUND", plant_unit="Crude", description="Kühler, 50% duty")
    check(either_site, upload(sound, valve("HIGH", plant_unit="Crude", mawp="9 barg"), lines=[line(plant_unit="Gas")]))
    check(either_site, upload(valve("WORST", mawp="5 barg"), valve("THIN", mawp=None), headers=[header()]))
    import_files(either_site, upload(valve("NEW")))
    return either_site


def test_the_register_is_searched_filtered_ordered_and_paged(plant):
    def tags(**asked):
        return [row.tag for row in list_standing(plant, **asked).rows]

    assert tags(order="worst")[:3] == ["WORST", "HIGH", "THIN"]
    assert tags(status="fail") == tags(rule="set-pressure", status="fail") == ["HIGH", "WORST"]
    assert tags(rule="inlet-loss", status="fail") == tags(rule="set") == []
    assert tags(rule="norsok-velocity") == tags(kind="line") == tags(plant_unit="Gas") == ["L-1"]
    assert tags(status="unchecked") == ["FLARE", "NEW"]
    assert tags(search="KÜHLER crude") == tags(search="%") == tags(tag="SOUND") == ["SOUND"]
    assert tags(search="_") == tags(search="' OR 1=1 --") == tags(search="\x00") == tags(offset=10**30) == []
    page = list_standing(plant, offset=2, limit=2)
    assert ([(row.tag, row.run, row.stale) for row in page.rows], page.total) == (
        [("L-1", 1, False), ("NEW", None, True)],
        7,
    )
    with pytest.raises(BadInput):
        list_standing(plant, order="tag; DROP TABLE records")


def test_the_overview_agrees_with_the_verdicts(plant):
    placings = read_placings(plant).values()
    verdicts, found = list(verdicts_at(plant, placings)), overview(plant)
    assert found.verdicts == Counter(verdict.status for verdict in verdicts)
    assert found.verdicts_by_rule["set-pressure"] == {"pass": 1, "fail": 2, "incomplete": 1}
    assert found.records_by_unit["Crude"] == {"pass": 1, "fail": 1}
    assert (found.records.total(), found.stale, plant_units(plant)) == (7, 1, ["Crude", "Gas"])
    assert missing_inputs(plant) == [("mawp", 1, 1, ["THIN"])]


def test_missing_inputs_are_ranked_by_the_verdicts_that_each_would_complete():
    def waiting(tag, *missing, status="incomplete"):
        return Verdict(tag, "", "", "rule", 1, status, "", "", None, None, "", list(missing), 0)

    verdicts = [
        waiting("A", "inlet.1.length", "inlet.2.length"),
        waiting("B", "inlet.1.length"),
        waiting("B", "inlet.1.length", "blowdown"),
        *(waiting(tag, "blowdown", "FLARE: size") for tag in "ABC"),
        waiting("D", "mawp", status="review"),
    ]
    assert rank_missing(verdicts) == [
        ("inlet.*.length", 2, 3, ["B", "A"]),
        ("blowdown", 0, 4, ["B", "A", "C"]),
        ("size", 0, 3, ["FLARE"]),
    ]
