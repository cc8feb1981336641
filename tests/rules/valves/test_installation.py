"""Pipe sizes, the operating margin, the outlet's limit, block valves and telltales."""

import pytest
from pytest import approx

from tests.rules.judged import judge
from tests.rules.valves.samples import NITROGEN, PSI, judged_valve, pipe, valve


def bore(millimetres, **more):
    return {"inside_diameter": f"{millimetres} mm", "length": "1 m", **more}


@pytest.mark.parametrize(
    ("changes", "inlet", "outlet"),
    [
        ({"inlet": [pipe(2, 1, schedule="160")], "outlet": [pipe(3, 1)]}, "pass", "pass"),
        ({"inlet": [pipe(3, 1), pipe(1.5, 0.1)], "outlet": [pipe(6, 1), pipe(2, 1)]}, "review", "review"),
        ({"inlet": [bore(49.2)], "outlet": [bore(62.7)]}, "pass", "review"),
        ({"inlet": [bore(42.8, wall="8.74 mm")], "outlet": [bore(900)]}, "pass", "pass"),
        ({"outlet": [pipe(2.5, 1)], "outlets": 2}, "pass", "review"),
        ({"size": "1D2", "inlet": [bore(26.6)], "outlet": [bore(52.5)]}, "pass", "pass"),
        ({"size": "1.5F2", "inlet": [bore(38.1)], "outlet": [bore(42.7)]}, "pass", "review"),
        ({"size": "1.5F2", "inlet": [bore(35.1)]}, "review", "pass"),
        ({"inlet": [{"length": "1 m"}]}, "incomplete", "pass"),
        ({"type": "rupture-disk", "size": "4 in"}, "review", "pass"),
    ],
)
def test_no_pipe_is_narrower_than_the_flange(changes, inlet, outlet):
    verdicts = judged_valve(**changes).all("pipe-size")
    assert [(v.where, v.status) for v in verdicts] == [("inlet", inlet), ("outlet", outlet)]


@pytest.mark.parametrize("changes", [{"size": "J"}, {"size": None}, {"inlet": None, "outlet": []}])
def test_pipe_sizes_need_flanges_and_pipes(changes):
    assert judged_valve(**changes).all("pipe-size") == []


@pytest.mark.parametrize(
    ("changes", "psig"),
    [
        ({}, 90),
        ({"set_pressure": "30 psig"}, 25),
        ({"set_pressure": "4 psig"}, 2),
        ({"set_pressure": "2000 psig"}, 1860),
        ({"type": "pilot"}, 95),
        ({"type": "bellows", "cold_set_pressure": "80 psig"}, 72),
        ({"upstream_disk": True}, 70),
        ({"type": "rupture-disk", "size": "2 in"}, 70),
        ({"type": "rupture-disk", "size": "2 in", "reverse_buckling": True}, 90),
    ],
)
def test_the_highest_operating_pressure(changes, psig):
    judged = judged_valve(**{"set_pressure": "100 psig", "operating_pressure": "1 psig"} | changes)
    assert judged("operating-margin").limit == approx(psig * PSI)


@pytest.mark.parametrize(("barg", "status"), [(9, "pass"), (9.1, "review"), (10, "fail")])
@pytest.mark.parametrize("stated_on", ["device", "item", "line"])
def test_the_highest_of_the_stated_operating_pressures_is_judged(stated_on, barg, status):
    pressures = dict.fromkeys(("device", "item", "line"), "5 barg") | {stated_on: f"{barg} barg"}
    flowing = {"name": "normal", "flow": "1 kg/s", "fluid": NITROGEN, "temperature": "300 K"}
    register = {
        "devices": [valve(protects="V-1", mounted_on="L-1", operating_pressure=pressures["device"])],
        "equipment": [{"tag": "V-1", "operating_pressure": pressures["item"]}],
        "lines": [{"tag": "L-1", **pipe(12, 20), "scenarios": [flowing | {"pressure": pressures["line"]}]}],
    }
    verdict = judge(register)("operating-margin")
    assert (verdict.status, verdict.value) == (status, approx(barg * 1e5))


def test_without_an_operating_pressure_there_is_no_margin_to_judge():
    assert judged_valve().all("operating-margin") == []


@pytest.mark.parametrize(
    ("kind", "size", "psig"),
    [("conventional", "2J3", 285), ("conventional", "6R8", 60), ("bellows", "2J3", 230), ("bellows", "4N6", 80)],
)
def test_without_the_makers_limit_the_outlet_is_screened(kind, size, psig):
    def status(share):
        opposed = {"built_up_back_pressure": f"{share * psig} psi"}
        return judged_valve(opposed, type=kind, size=size, set_pressure="60 barg", mawp="60 barg")(
            "outlet-rating"
        ).status

    assert (status(1), status(1.01)) == ("pass", "review")


@pytest.mark.parametrize(
    ("changes", "scenario", "status"),
    [
        ({}, {"built_up_back_pressure": "1 bar"}, "pass"),
        ({}, {"built_up_back_pressure": "1.1 bar"}, "fail"),
        ({}, {"built_up_back_pressure": "0.95 bar", "fire": True}, "fail"),
        ({"variable_back_pressure": "0.5 bar"}, {"built_up_back_pressure": "0.6 bar"}, "fail"),
        ({"outlet": None}, {}, "incomplete"),
        ({"outlet": None, "outlet_rating": "0.5 barg"}, {}, "fail"),
    ],
)
def test_the_makers_limit_holds_the_total_back_pressure(changes, scenario, status):
    rated = {"type": "bellows", "superimposed_back_pressure": "1 barg", "outlet_rating": "2 barg"}
    assert judged_valve(scenario, **rated | changes)("outlet-rating").status == status


@pytest.mark.parametrize(
    ("changes", "statuses"),
    [
        ({}, []),
        ({"block_valves": "none"}, ["pass"]),
        ({"block_valves": "CSO"}, ["pass"]),
        ({"block_valves": "unsecured"}, ["fail"]),
        ({"upstream_disk": True}, ["incomplete"]),
        ({"combination_factor": 0.97}, ["incomplete"]),
        ({"upstream_disk": True, "telltale": True}, ["pass"]),
        ({"upstream_disk": True, "telltale": False, "block_valves": "none"}, ["fail"]),
        ({"upstream_disk": True, "block_valves": "unsecured"}, ["fail"]),
    ],
)
def test_nothing_shuts_a_device_off_unnoticed(changes, statuses):
    assert [verdict.status for verdict in judged_valve(**changes).all("block-valves")] == statuses
