"""What relieves together, and what a header then carries."""

import pytest
from pytest import approx

from rules.judging.events import lost_utility
from tests.rules.judged import changed, judge
from tests.rules.networks.test_headers import MAIN, feeding, sheet, site
from tests.rules.valves.samples import pipe

POWER, WATER, AIR = "power failure", "cooling water failure", "instrument air failure"


@pytest.mark.parametrize(
    ("event", "names"),
    [
        (POWER, "Power failure; Loss of power; TOTAL POWER FAILURE (case 2); Blackout; GPF; Electrical failure"),
        (POWER, "Loss of electric power; Power outage; power-failure; Partial power loss"),
        (WATER, "CW failure; Loss of cooling water; Cooling water loss; Loss of C.W.; Loss of cooling"),
        (WATER, "Loss of coolant; Cooling water pump trip; CW supply failure"),
        (AIR, "Instrument air failure; Loss of IA; Air failure; Loss of instrument air"),
        ("", "Loss of reflux; Blocked outlet; Fire; Loss of air cooler; Combustion air failure; Media failure"),
        ("", "Cooling water tube rupture; Power steam; Loss of cooling fan; Repair failure"),
    ],
)
def test_names_that_speak_of_a_lost_utility(event, names):
    assert {name: lost_utility(name) for name in names.split("; ")} == dict.fromkeys(names.split("; "), event)


def flows(judged, header="MAIN"):
    """The largest flow that the header was judged with, in each event."""
    return dict(sorted((each["scenario"], each["facts"]["pipe_flow"]) for each in judged.results[header]["sheets"]))


@pytest.mark.parametrize(
    ("other", "expected"),
    [
        ({"name": "Loss of power"}, {POWER: 3}),
        ({"cause": "power-failure"}, {POWER: 3}),
        ({"event": "Total power failure"}, {"Total power failure": 3}),
        ({"name": "Loss of power", "event": "none"}, {"single relief": 2}),
        ({"name": "Loss of power", "event": "Substation 4"}, {"Substation 4": 2, "single relief": 1}),
        ({"event": "Power failure, unit 7"}, {"Power failure, unit 7": 2, "single relief": 1}),
        ({"name": "CW failure"}, {"single relief": 2}),
    ],
)
def test_a_utility_failure_relieves_together_unless_it_names_another_event(other, expected):
    assert flows(site(feeding("A", flow=1, name="Power failure"), feeding("B", flow=2, **other))) == approx(expected)


def test_scenarios_with_no_event_are_not_one_event_called_none():
    assert flows(site(feeding("A", flow=1, event="None"), feeding("B", flow=2, event="none"))) == {"single relief": 2}


@pytest.mark.parametrize("fire", [False, True])
def test_a_load_shared_with_a_supplemental_device_counts_once(fire):
    first = feeding("A", flow=2, fire=fire) | {"protects": "V-1"}
    judged = site(first, first | {"tag": "B", "role": "supplemental"})
    assert flows(judged) == approx({"single relief": 2})


def test_a_supplemental_device_outside_a_fire_may_be_alone_in_its_branch():
    first = feeding("A", flow=2) | {"protects": "V-1"}
    second = first | {"tag": "B", "role": "supplemental", "discharges_to": "BRANCH"}
    branch = {"tag": "BRANCH", **pipe(8, 10), "discharges_to": "MAIN"}
    judged = site(first, second, feeding("C", "BRANCH", flow=1), headers=(MAIN, branch))
    assert {verdict.status for verdict in judged.all("back-pressure") + judged.all("mach")} == {"pass"}


def burning(*zones, relieved_by=(), **scenario):
    devices = [feeding(f"V{n}", flow=2**n, cause="fire", **scenario) | {"protects": f"D{n}"} for n in range(len(zones))]
    items = [
        {"tag": f"D{n}", "mawp": "10 barg"} | ({"fire_zone": zone} if zone else {}) for n, zone in enumerate(zones)
    ]
    items[-1]["relieved_by"] = list(relieved_by)
    return judge({"devices": devices, "equipment": items, "headers": [MAIN | pipe(24, 100)]})


def test_fires_in_one_zone_load_the_flare_together():
    assert flows(burning("A", "a", "B", "B", None)) == approx(
        {"fire in zone A": 3, "fire in zone B": 12, "single relief": 16}
    )
    assert flows(burning("A", "A", event="none")) == {"single relief": 2}


def test_a_device_that_protects_two_zones_joins_their_fires():
    assert flows(burning("A", "A", "B", relieved_by=["V0"])) == approx({"fire in zone A and zone B": 7})


def test_devices_that_give_an_item_different_mawps_relieve_apart():
    low, high = (feeding(tag, flow=flow) | {"protects": "Piping"} for tag, flow in (("A", 1), ("B", 2)))
    assert flows(site(low, high | {"mawp": "20 barg"})) == {"single relief": 2}


def spared(header="MAIN", spare_header="MAIN", headers=(MAIN,)):
    duty = feeding("DUTY", header, event="trip") | {"protects": "V-1"}
    spare = feeding("SPARE", spare_header, event="trip") | {"protects": "V-1", "role": "spare"}
    others = [feeding(f"N{n}", each["tag"], flow=1, event="trip") for n, each in enumerate(headers)]
    return [
        site(*devices, *others, headers=headers) for devices in ([duty], [duty, spare], [spare | {"role": "primary"}])
    ]


LATERALS = (MAIN, *({"tag": tag, **pipe(size, 50), "discharges_to": "MAIN"} for tag, size in (("L1", 8), ("L2", 6))))


@pytest.mark.parametrize("layout", [(), ("L1", "L2", LATERALS), ("L1", "MAIN", LATERALS), ("MAIN", "L2", LATERALS)])
def test_a_spare_adds_no_load_and_meets_the_pressure_that_it_would_in_service(layout):
    without, with_spare, swapped = spared(*layout)
    for rule in ("mach", "back-pressure"):
        assert [(v.key, v.value) for v in with_spare.all(rule) if v.tag != "SPARE"] == [
            (v.key, v.value) for v in without.all(rule)
        ]
    assert with_spare("back-pressure", "SPARE").value == approx(swapped("back-pressure", "SPARE").value)


def test_a_spare_leaves_a_tailpipe_a_tailpipe():
    duty = feeding("DUTY", flow=0.2) | {"protects": "V-1"}
    judged = site(duty, duty | {"tag": "SPARE", "role": "spare"})
    assert flows(judged) == {"single relief": judged.fact("rated_flow", "DUTY")}
    assert judged("back-pressure", "SPARE").value == judged("back-pressure", "DUTY").value


def test_a_header_that_only_a_spare_feeds_is_judged():
    judged = site(feeding("SPARE") | {"role": "spare"})
    assert sheet(judged, "MAIN", "single relief")["pipe_flow"] == judged.fact("rated_flow")


def test_a_spare_without_scenarios_withholds_nothing():
    assert site(feeding("A"), changed(feeding("B"), scenarios=None, role="spare"))("mach", "MAIN").status == "pass"


def test_a_tailpipe_passes_only_the_required_flow_on_to_a_shared_header():
    headers = [MAIN, {"tag": "TAIL", **pipe(6, 10), "discharges_to": "MAIN"}]
    judged = site(feeding("A", "TAIL", flow=0.5, event="trip"), feeding("B", flow=1, event="trip"), headers=headers)
    assert (flows(judged, "TAIL"), flows(judged)) == ({"trip": judged.fact("rated_flow", "A")}, {"trip": 1.5})
    assert (judged("mach", "TAIL").limit, judged("mach", "MAIN").limit) == (0.7, 0.6)
