import math
import random

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from pytest import approx

from rules.judging import groups, link_faults
from rules.judging.replay import replay
from tests.rules.judged import changed, judge
from tests.rules.valves.samples import ATMOSPHERE, WATER, pipe, valve

seeded = settings(max_examples=25, derandomize=True, deadline=None, database=None, phases=[Phase.generate])
MAIN = {"tag": "MAIN", **pipe(12, 100), "outlet_pressure": "0.2 barg"}


def feeding(tag, header="MAIN", flow=1.5, molar_mass=28, **scenario):
    fluid = {"phase": "gas", "molar_mass": molar_mass, "k": 1.3}
    return valve(
        {"required_flow": flow and f"{flow} kg/s", "fluid": fluid} | scenario,
        tag=tag,
        type="bellows",
        discharges_to=header,
    )


def site(*devices, headers=(MAIN,)):
    return judge({"devices": list(devices), "headers": list(headers)})


def sheet(judged, tag, scenario):
    return next(sheet["facts"] for sheet in judged.results[tag]["sheets"] if sheet["scenario"] == scenario)


@st.composite
def networks(draw):
    headers = [MAIN | pipe(20, 80)]
    for number in range(draw(st.integers(1, 6))):
        shape = pipe(draw(st.sampled_from([8, 12, 16])), draw(st.integers(2, 90)))
        headers.append({"tag": f"H{number}", **shape, "discharges_to": draw(st.sampled_from(headers))["tag"]})
    return {
        "headers": headers,
        "devices": [
            feeding(
                f"V{n}",
                draw(st.sampled_from(headers))["tag"],
                draw(st.integers(1, 20)) / 10,
                draw(st.integers(4, 60)),
                event="trip",
            )
            for n in range(draw(st.integers(1, 6)))
        ],
    }


@seeded
@given(networks())
def test_mass_is_conserved_at_every_junction(network):
    judged = judge(network)
    flows = {device["tag"]: float(device["scenarios"][0]["required_flow"].split()[0]) for device in network["devices"]}
    flows |= {
        tag: sheet(judged, tag, "trip")["summed_load"] for tag in {v.tag for v in judged.all("mach", scenario="trip")}
    }
    for header in network["headers"]:
        feeders = [
            record for record in network["devices"] + network["headers"] if record.get("discharges_to") == header["tag"]
        ]
        assert flows.get(header["tag"], 0) == approx(sum(flows.get(record["tag"], 0) for record in feeders))
    assert sum(load["share"] for load in sheet(judged, "MAIN", "trip")["loads"]) == approx(1)


@seeded
@given(networks(), st.integers())
def test_the_order_of_records_changes_nothing(network, seed):
    shuffled = {kind: random.Random(seed).sample(records, len(records)) for kind, records in network.items()}
    assert judge(shuffled).results == judge(network).results


@seeded
@given(networks(), st.floats(0.1, 0.9))
def test_cutting_a_header_in_two_changes_no_pressure(network, share):
    whole = network["headers"][1]
    length = float(whole["length"].split()[0])
    upper = whole | {"length": f"{share * length} m", "discharges_to": "LOWER"}
    lower = whole | {"length": f"{(1 - share) * length} m", "tag": "LOWER"}
    cut = network | {"headers": [network["headers"][0], upper, lower, *network["headers"][2:]]}
    assert [v.value for v in judge(cut).all("back-pressure")] == approx(
        [v.value for v in judge(network).all("back-pressure")]
    )


def test_a_chain_of_2000_headers_is_one_long_pipe():
    chain = [
        {"tag": f"H{n}", **pipe(12, 0.5), "discharges_to": f"H{n + 1}" if n < 1999 else "MAIN"} for n in range(2000)
    ]
    long = site(feeding("V", "H0"), headers=[*chain, MAIN])
    assert long("back-pressure").value == approx(
        site(feeding("V"), headers=[MAIN | pipe(12, 1100)])("back-pressure").value
    )


def test_gases_mix_by_moles_and_their_temperatures_by_mass():
    judged = site(
        feeding("A", flow=1, molar_mass=2, event="trip"),
        feeding("B", flow=3, molar_mass=44, event="Trip", temperature="400 K"),
    )
    mixture = sheet(judged, "MAIN", "Trip")["header_medium"]
    assert (mixture["molar_mass"], mixture["temperature"]) == approx((4 / (1 / 2 + 3 / 44), 375))


def test_only_scenarios_of_one_event_add():
    alone = site(feeding("A"), feeding("B"))("back-pressure", "A").value
    assert site(feeding("A", event="x"), feeding("B", event="y"))("back-pressure", "A").value == alone
    assert site(feeding("A", event="x"), feeding("B", event="x"))("back-pressure", "A").value > alone


def test_the_worst_single_relief_is_not_always_the_largest():
    judged = site(feeding("HEAVY", flow=2, molar_mass=80), feeding("LIGHT", flow=1, molar_mass=2))
    verdict = judged("mach", "MAIN")
    assert verdict.scenario == "single relief"
    assert "LIGHT (design)" in verdict.reason
    assert (
        verdict.value == site(feeding("LIGHT", flow=1, molar_mass=2), feeding("IDLE", flow=0.01))("mach", "MAIN").value
    )


def test_a_header_carries_the_rated_flow_where_none_is_required():
    judged = site(feeding("A", flow=None))
    assert sheet(judged, "MAIN", "single relief")["pipe_flow"] == judged.fact("rated_flow", "A")


def test_devices_that_share_a_load_send_it_down_the_header_once():
    judged = site(*(feeding(tag, flow=3) | {"protects": "V-1"} for tag in "AB"))
    assert sheet(judged, "MAIN", "single relief")["pipe_flow"] == approx(3)


def test_a_valve_with_unknown_flow_makes_all_that_depends_on_it_incomplete():
    thin = changed(feeding("THIN", flow=None, event="trip"), size=None)
    judged = site(feeding("A", event="trip"), thin, feeding("APART"))
    for rule, tag, scenario in [
        ("mach", "MAIN", "trip"),
        ("back-pressure", "A", None),
        ("capacity", "A", None),
        ("stability", "A", None),
    ]:
        verdict = judged(rule, tag, scenario)
        assert (verdict.status, verdict.missing) == ("incomplete", ["THIN: size"])
        assert "THIN" in verdict.reason
    assert judged("inlet-loss", "A").status == judged("back-pressure", "APART").status == "pass"


def test_the_worst_single_relief_is_unknown_while_a_device_has_no_scenario():
    verdict = site(feeding("A"), changed(feeding("BARE"), scenarios=None))("mach", "MAIN")
    assert (verdict.status, verdict.missing) == ("incomplete", ["BARE: scenarios"])


def test_a_header_that_ends_nowhere_gives_no_back_pressure():
    assert site(feeding("A"), headers=[changed(MAIN, outlet_pressure=None)])("back-pressure").missing == [
        "MAIN: outlet_pressure"
    ]


def test_the_flares_own_pressure_is_constant_not_built_up():
    conventional, bellows = site(feeding("A") | {"type": "conventional"}), site(feeding("A"))
    assert bellows("back-pressure").value - conventional("back-pressure").value == approx(0.2e5)
    assert conventional("set-pressure").status == "review"


def test_mixed_phases_are_homogeneous_and_never_pass():
    judged = site(feeding("GAS", event="trip"), feeding("WET", event="trip", fluid=WATER))
    pressure = 0.2e5 + ATMOSPHERE
    volume = 0.5 * 8314.46 * 300 / (28 * pressure) + 0.5 / 1000
    assert judged("momentum", "MAIN").value == approx((3 / (math.pi / 4 * 0.30318**2)) ** 2 * volume, rel=1e-3)
    assert {
        judged(rule, tag).status for rule, tag in [("momentum", "MAIN"), ("mach", "MAIN"), ("back-pressure", "GAS")]
    } == {"review"}


def test_mixed_phases_over_a_limit_are_a_review_too():
    judged = site(feeding("GAS", flow=14, event="trip"), feeding("WET", flow=14, event="trip", fluid=WATER))
    # ρu² = (28 kg/s over 0.0722 m²)² × 0.368 m³/kg.
    assert (judged("momentum", "MAIN").status, judged("momentum", "MAIN").value) == ("review", approx(55.3e3, rel=5e-3))


@pytest.mark.parametrize("liquid_flow", [0, 2])
def test_a_gas_valve_with_no_load_may_join_a_liquid(liquid_flow):
    gas, liquid = {"required_flow": "0 kg/s"}, {"required_flow": f"{liquid_flow} kg/s", "fluid": WATER}
    judged = site(feeding("A", event="trip", **liquid), feeding("B", event="trip", **gas))
    flux = liquid_flow / (math.pi / 4 * 0.30318**2)
    assert judged("momentum", "MAIN").value == approx(flux**2 / 1000, rel=1e-3)


def test_a_dense_gas_by_properties_clears_no_discharge_piping():
    # Carbon dioxide at 144 bara and 40 °C has Z = 0.32, and about three times that once it is let down.
    fluid = {"phase": "gas", "molar_mass": 44, "k": 1.28, "z": 0.32}
    dense = changed(feeding("A", fluid=fluid, temperature="40 degC"), size="1D2", set_pressure="130 barg", mawp=None)
    judged = site(dense)
    doubted = [judged("back-pressure"), *judged.all("mach"), *judged.all("momentum")]
    assert [(verdict.status, "dense" in verdict.reason) for verdict in doubted] == [("review", True)] * 5
    assert judged("capacity").status == "pass"


def test_one_header_replays_from_its_group():
    judged = site(feeding("A", event="trip"), feeding("B", event="trip"), feeding("C"))
    replayed = replay(judged.judge.definitions, judged.judge.profile, {}, judged.records, [judged.results["MAIN"]])
    assert (replayed.faults, replayed.recomputed) == ([], len(judged.all(tag="MAIN")))


def header(tag, onward):
    return {"kind": "header", "tag": tag, "discharges_to": onward}


@pytest.mark.parametrize(
    ("records", "message"),
    [
        ([header("A", "B"), header("B", "C"), header("C", "B")], "the headers form a loop: B -> C -> B"),
        ([header("A", "A")], "the headers form a loop: A -> A"),
        ([header("A", "X")], "there is no header X; name a header or atmosphere"),
        ([header("A", "L"), {"kind": "line", "tag": "L"}], "L is a line, not a header"),
    ],
)
def test_references_that_cannot_be_followed(records, message):
    assert [fault.message for fault in link_faults({record["tag"]: record for record in records})] == [message]


def test_records_are_grouped_by_what_ties_them():
    records = [
        header("H", "atmosphere"),
        {"kind": "device", "tag": "A", "discharges_to": "H", "protects": "V-1"},
        {"kind": "device", "tag": "B", "discharges_to": "atmosphere", "protects": "v-1"},
        {"kind": "device", "tag": "C", "discharges_to": "atmosphere"},
        {"kind": "exchanger", "tag": "E", "relieved_by": ["C"]},
        {"kind": "line", "tag": "L"},
    ]
    assert [[record["tag"] for record in group] for group in groups(records)] == [["A", "B", "H"], ["C", "E"], ["L"]]
