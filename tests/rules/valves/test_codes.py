"""Several devices on one item, and the settings and accumulations of the four codes."""

import pytest
from pytest import approx

from tests.rules.judged import changed, judge
from tests.rules.valves.samples import ATMOSPHERE, FREE, PSI, WATER, gas_flow, judged_valve, valve


def at(barg):
    return gas_flow(barg * 1e5 + ATMOSPHERE)


def on_item(*others, load=1.0, scenario=None, **shared):
    """A primary valve A, and like valves B, C and so on with the changes given."""
    main = valve(FREE | {"required_flow": f"{load} kg/s"} | (scenario or {}), tag="A", protects="V-1", **shared)
    return judge(
        {"devices": [main, *(changed(main, tag=tag, **each) for tag, each in zip("BCD", others, strict=False))]}
    )


ADDITIONAL, SPARE = {"role": "additional"}, {"role": "spare"}


@pytest.mark.parametrize(
    ("code", "fire", "others", "barg"),
    [
        ("asme-viii", False, [ADDITIONAL], 11.6),
        ("asme-viii", False, [ADDITIONAL | {"scenarios__0__name": "another"}], 11.0),
        ("asme-viii", False, [SPARE], 11.0),
        ("asme-viii", False, [{"role": "supplemental"}], 11.0),
        ("asme-viii", True, [], 12.1),
        ("b31.3", False, [ADDITIONAL], 11.6),
        ("asme-i", False, [ADDITIONAL], 10.6),
        ("asme-i", True, [], 10.6),
        ("ped", False, [ADDITIONAL], 11.0),
        ("ped", True, [], 11.0),
    ],
)
def test_the_accumulation(code, fire, others, barg):
    judged = on_item(*others, scenario={"fire": fire}, code=code)
    assert judged.fact("relieving_pressure", "A") == approx(barg * 1e5 + ATMOSPHERE)


def test_several_devices_have_at_least_4_psi():
    judged = on_item(ADDITIONAL, set_pressure="20 psig", mawp="20 psig")
    assert judged.fact("relieving_pressure", "A") == approx(24 * PSI + ATMOSPHERE)


def test_a_boiler_rises_only_6_percent_over_its_highest_setting():
    assert judged_valve(FREE, code="asme-i", set_pressure="8 barg")("capacity").limit == approx(at(8.48))


def test_the_code_comes_from_the_item_then_the_device_then_the_profile():
    device, item = valve(FREE, protects="V-1"), {"tag": "V-1", "code": "asme-i"}
    assert judge({"devices": [device], "equipment": [item]})("capacity").limit == approx(at(10.6))
    assert judge({"devices": [device]}, code="asme-i")("capacity").limit == approx(at(10.6))
    assert judge({"devices": [device | {"code": "ped"}]}, code="asme-i")("capacity").limit == approx(at(11))
    assert "ASME VIII is assumed" in judge({"devices": [device]})("set-pressure").reason
    disagreeing = judge({"devices": [device | {"code": "asme-viii"}], "equipment": [item]})
    assert (disagreeing("set-pressure").status, disagreeing("capacity").limit) == ("pass", approx(at(10.6)))
    assert "the equipment's is taken" in disagreeing("set-pressure").reason
    assert on_item({"code": "ped"}, code="asme-viii")("set-pressure", "A").status == "review"


@pytest.mark.parametrize(("load", "status"), [(0.9 * at(11), "pass"), (1.1 * at(11), "review")])
def test_a_doubt_about_another_device_counts_only_where_that_device_is_needed(load, status):
    judged = on_item(ADDITIONAL | {"set_pressure": "10.5 barg"}, load=load, code="ped")
    assert [verdict.status for verdict in judged.all("capacity")] == [status, "review"]


@pytest.mark.parametrize(("barg", "status"), [(10.9, "pass"), (12.0, "review"), (12.2, "fail")])
def test_a_fire_under_the_ped_is_reviewed_as_far_as_asme_would_go(barg, status):
    assert on_item(load=at(barg), scenario={"fire": True}, code="ped")("capacity").status == status


@pytest.mark.parametrize(("barg", "status"), [(10.9, "review"), (11.9, "review"), (12.1, "fail")])
def test_an_accumulation_above_the_codes_is_never_a_pass(barg, status):
    verdict = on_item(load=at(barg), scenario={"accumulation": "20 %"})("capacity")
    assert (verdict.status, verdict.limit) == (status, approx(at(11)))


def test_the_lowest_accumulation_of_the_devices_holds_for_all():
    judged = on_item({"scenarios__0__fire": False}, scenario={"fire": True})
    assert [verdict.limit for verdict in judged.all("capacity")] == approx([2 * at(11)] * 2)


@pytest.mark.parametrize(("barg", "status"), [(10.9, "pass"), (11.5, "review"), (11.7, "fail")])
def test_two_primary_devices_must_claim_their_16_percent(barg, status):
    assert on_item({}, load=2 * at(barg))("capacity", "A").status == status


@pytest.mark.parametrize(("percent", "status"), [(10, "pass"), (9.9, "review")])
def test_a_valve_is_fully_open_at_10_percent_over_its_setting(percent, status):
    assert on_item(scenario={"accumulation": f"{percent} %"})("capacity").status == status


@pytest.mark.parametrize(("others", "barg", "correction"), [([], 11.0, 0.78), ([ADDITIONAL], 11.6, 0.943)])
def test_the_bellows_curves_at_45_percent_back_pressure(others, barg, correction):
    # Read from API 520's figure, as the fluids library has digitised it.
    judged = on_item(*others, scenario={"built_up_back_pressure": "45 %"}, type="bellows")
    assert judged("capacity", "A").limit == approx((1 + len(others)) * correction * at(barg), rel=2e-3)


def test_a_spare_adds_nothing_and_stands_in_for_the_largest():
    small, letters = {"size": "1.5H3"}, 0.785 / 1.287
    judged = on_item(small, SPARE | small)
    assert judged("capacity", "A").limit == approx((1 + letters) * at(11))
    assert judged("capacity", "C").limit == approx(2 * letters * at(11))


def test_a_spare_without_data_holds_up_no_other_device():
    judged = on_item(SPARE | {"size": None})
    assert [verdict.status for verdict in judged.all("capacity")] == ["pass", "incomplete"]


def test_a_scenario_that_only_a_spare_has_is_not_covered():
    assert on_item(SPARE | {"scenarios__0__name": "another"})("capacity", "B").status == "review"


@pytest.mark.parametrize(("fire", "capacity"), [(False, at(11)), (True, 2 * at(12.1))])
def test_a_supplemental_device_counts_only_in_a_fire(fire, capacity):
    judged = on_item({"role": "supplemental", "set_pressure": "11 barg"}, scenario={"fire": fire})
    assert [(v.status, v.limit) for v in judged.all("capacity")] == [("pass", approx(capacity))] * 2


def test_devices_that_disagree_on_the_mawp_share_nothing():
    judged = on_item({"mawp": "40 barg"})
    assert judged("capacity", "A").limit == approx(at(11))
    assert {verdict.status for verdict in judged.all("set-pressure")} == {"review"}
    assert on_item({"mawp": "145.1 psig"})("capacity", "A").limit == approx(2 * at(11))


@pytest.mark.parametrize(
    ("code", "role", "barg", "status"),
    [
        ("asme-viii", "additional", 10.5, "pass"),
        ("asme-viii", "additional", 10.51, "fail"),
        ("asme-viii", "supplemental", 11, "pass"),
        ("asme-viii", "supplemental", 11.01, "fail"),
        ("asme-viii", "spare", 10.01, "fail"),
        ("b31.3", "additional", 10.5, "pass"),
        ("asme-i", "additional", 10.3, "pass"),
        ("asme-i", "additional", 10.31, "fail"),
        ("asme-i", "primary", 9.0, "pass"),
        ("asme-i", "primary", 8.9, "fail"),
        ("ped", "additional", 10.5, "pass"),
        ("ped", "additional", 10.6, "fail"),
        ("ped", "supplemental", 11, "review"),
        ("ped", "supplemental", 11.1, "fail"),
    ],
)
def test_the_highest_setting_beside_a_primary_device(code, role, barg, status):
    assert on_item({"role": role, "set_pressure": f"{barg} barg"}, code=code)("set-pressure", "B").status == status


@pytest.mark.parametrize("first", [{"set_pressure": "10.2 barg"}, SPARE, ADDITIONAL])
def test_a_higher_setting_needs_a_primary_device_at_or_below_the_mawp(first):
    second = {"role": "additional", "set_pressure": "10.4 barg"}
    assert on_item(second, **first)("set-pressure", "B").status == "fail"


@pytest.mark.parametrize(
    ("size", "barg", "status"),
    [("1D2", 12, "pass"), ("1D2", 12.1, "review"), ("1D2", 14, "review"), ("2J3", 11, "fail")],
)
def test_thermal_relief_of_piping_may_be_set_at_120_percent(size, barg, status):
    judged = judged_valve({"fluid": WATER}, type="thermal", code="b31.3", size=size, set_pressure=f"{barg} barg")
    assert judged("set-pressure").status == status


@pytest.mark.parametrize(
    ("changes", "status"),
    [
        ({"type": "bellows", "cold_set_pressure": "10.4 barg"}, "review"),
        ({"type": "pilot", "cold_set_pressure": "10.6 barg"}, "fail"),
        ({"variable_back_pressure": "0.3 bar"}, "fail"),
        ({"variable_back_pressure": "0.3 bar", "set_pressure": "9.7 barg"}, "pass"),
        ({"variable_back_pressure": "0.3 bar", "type": "bellows"}, "pass"),
    ],
)
def test_the_pressure_at_which_a_valve_opens(changes, status):
    assert judged_valve(**changes)("set-pressure").status == status
