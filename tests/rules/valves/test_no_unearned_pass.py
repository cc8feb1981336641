"""Changes that earn nothing never improve a capacity: over single valves, groups on one item, and flare networks."""

import math
import random

import pytest
from pytest import approx

from rules.engine.verdict import STATUSES
from tests.rules.judged import changed, judge
from tests.rules.valves.samples import J_AREA, NITROGEN, WATER, judged_valve, pipe, valve

SEEDS = range(45)
SIZES = {"1.5F2": (1.5, 2), "2J3": (2, 3), "4M6": (4, 6)}
PIPES = (1.5, 2, 3, 4, 6, 8, 10)
FLUIDS = (
    NITROGEN,
    {"phase": "gas", "molar_mass": 58, "k": 1.1, "z": 0.7},
    WATER,
    WATER | {"density": "870 kg/m3", "viscosity": "60 cP"},
    {"phase": "two-phase", "density": "150 kg/m3", "omega": 1.5},
)


def a_run(chance, flange):
    sizes = sorted(chance.choices(PIPES[PIPES.index(flange) :][:3], k=chance.randint(1, 2)))
    return [pipe(size, chance.choice((0.3, 1, 4, 15))) for size in sizes]


def a_device(chance, tag, item, scenario, destination):
    size = chance.choice(list(SIZES))
    return {
        "tag": tag,
        "type": chance.choice(("conventional", "bellows", "bellows", "pilot", "modulating-pilot")),
        "size": size,
        "protects": item["name"],
        "mawp": f"{item['mawp']} barg",
        "set_pressure": f"{item['mawp'] * chance.choice((1, 1, 1, 0.9, 0.6))} barg",
        "inlet": a_run(chance, SIZES[size][0]),
        "outlet": a_run(chance, SIZES[size][1]),
        "discharges_to": destination,
        "scenarios": [dict(scenario)],
    }


def a_register(seed):
    """One valve, or a group on one item, or two items on a flare."""
    chance = random.Random(seed)
    devices, fluid = [], chance.choice(FLUIDS)
    is_network = seed % 3 == 2
    for number in range(1 + is_network):
        item = {"name": f"V-{number}", "mawp": chance.choice((2, 10, 40))}
        scenario = {"name": chance.choice(("Power failure", "Blocked outlet")), "fluid": fluid, "temperature": "320 K"}
        scenario |= {"required_flow": f"{chance.choice((0.3, 1, 3, 10))} kg/s", "fire": chance.random() < 0.3}
        for place in range(chance.randint(2, 3) if seed % 3 == 1 else chance.randint(1, 1 + is_network)):
            device = a_device(chance, f"PSV-{number}{place}", item, scenario, "FLARE" if is_network else "atmosphere")
            devices.append(device | ({"role": "additional"} if place and chance.random() < 0.6 else {}))
    headers = [{"tag": "FLARE", **pipe(chance.choice((6, 10)), 60), "discharges_to": "atmosphere"}] * is_network
    return chance, {"devices": devices, "headers": headers}


def with_a_spare(chance, register):
    twin = chance.choice(register["devices"])
    spare = twin | {"tag": "SPARE", "role": "spare", "size": chance.choice(list(SIZES))}
    return register | {"devices": [*register["devices"], spare]}


def with_a_disk(chance, register):
    return changed(register, devices__0__upstream_disk=True)


def with_an_unrelated_device(chance, register):
    twin = changed(register["devices"][0], tag="OTHER", role="additional", scenarios__0__name="Sunshine")
    return register | {"devices": [*register["devices"], twin | {"discharges_to": "atmosphere"}]}


def with_a_longer_pipe(chance, register):
    side = chance.choice(("inlet", "outlet"))
    metres = float(register["devices"][0][side][-1]["length"].split()[0]) * chance.choice((1.2, 3))
    return changed(register, **{f"devices__0__{side}__{len(register['devices'][0][side]) - 1}__length": f"{metres} m"})


def with_a_lower_stamp(chance, register):
    spring_loaded = judge({"devices": [changed(register["devices"][0], type="bellows", discharges_to="atmosphere")]})
    rated = spring_loaded.fact("rated_flow") * chance.choice((0.99, 0.9, 0.6))
    return changed(register, devices__0__scenarios__0__rated_flow=f"{rated} kg/s")


@pytest.mark.parametrize("seed", SEEDS)
def test_nothing_unearned_improves_a_capacity(seed):
    chance, register = a_register(seed)
    before = judge(register)
    for change in (with_a_spare, with_a_disk, with_an_unrelated_device, with_a_longer_pipe, with_a_lower_stamp):
        after = judge(change(chance, register))
        for was in before.all("capacity"):
            now = after("capacity", was.tag)
            assert now.limit <= was.limit * (1 + 1e-4), (change.__name__, was.tag)
            assert was.status == "pass" or now.status != "pass", (change.__name__, was.tag)


@pytest.mark.parametrize("seed", SEEDS[:15])
def test_splitting_or_renaming_pipes_changes_nothing(seed):
    _, register = a_register(seed)
    before = judge(register)
    for device in register["devices"]:
        for side in ("inlet", "outlet"):
            halves = [
                each | {"length": f"{float(each['length'].split()[0]) / 2} m"} for each in device[side] for _ in "ab"
            ]
            device[side] = [each | {"name": f"{side} spool {place}"} for place, each in enumerate(halves)]
    after = judge(register)
    for rule in ("capacity", "inlet-loss", "back-pressure", "pipe-size", "outlet-rating"):
        for was, now in zip(before.all(rule), after.all(rule), strict=True):
            assert now.status == was.status
            assert was.value is None or (now.value, now.limit) == approx((was.value, was.limit), rel=2e-3)


def pair(load, **changes):
    """Two valves on one item, each of which passes 2.23 kg/s."""
    first = valve({"required_flow": f"{load} kg/s"}, tag="A", protects="V-1", plant_unit="North", serial_number="71")
    return judge({"devices": [first, changed(first, **{"tag": "B", "serial_number": "72"} | changes)]})("capacity", "A")


@pytest.mark.parametrize(
    "slip",
    [
        {"scenarios__0__fluid": WATER},
        {"scenarios__0__fluid": NITROGEN | {"molar_mass": 44}},
        {"plant_unit": "South"},
        {"serial_number": "71"},
    ],
)
def test_devices_that_disagree_do_not_add_up_to_a_pass(slip):
    assert [pair(4).status, pair(4, **slip).status, pair(2, **slip).status] == ["pass", "review", "pass"]


DISK = {"type": "rupture-disk", "size": "3 in", "kr": 1.5, "blowdown": None}


@pytest.mark.parametrize(
    ("scenario", "changes", "rule"),
    [
        ({"fire": True, "cause": "blocked-outlet"}, {}, "capacity"),
        ({}, DISK | {"burst_tolerance": "15 %"}, "capacity"),
        ({}, {"variable_back_pressure": "1.2 bar"}, "capacity"),
        ({}, {"inlet": [pipe(2, 0.2, schedule="160", inside_diameter="52 mm")]}, "pipe-size"),
    ],
)
def test_two_keys_that_disagree_do_not_pass(scenario, changes, rule):
    worst = min((verdict.status for verdict in judged_valve(scenario, **changes).all(rule)), key=STATUSES.index)
    assert worst == "review"


def test_a_disk_passes_no_more_than_the_line_that_it_stands_on():
    line = {"tag": "L-1", **pipe(1, 10)}
    mounted = judge({"devices": [valve(mounted_on="L-1", **DISK)], "lines": [line]})("capacity")
    piped = judged_valve(**DISK, inlet=[pipe(1, 10), pipe(3, 0.4, loss_k=0.5)])("capacity")
    assert (mounted.status, mounted.limit) == ("fail", approx(piped.limit))


def test_the_resistance_of_a_disk_under_a_valve_counts_in_the_inlet_loss():
    as_fitting = judged_valve(inlet=[pipe(3, 0.4, loss_k=2.4)])("inlet-loss")
    assert judged_valve(upstream_disk=True, kr=2.4)("inlet-loss").value == approx(as_fitting.value)


def test_a_modulating_pilot_helps_another_valve_only_with_what_its_outlet_lets_through():
    # As in series: the orifice and the outlet each lose pressure with the square of the flow.
    water = {"fluid": WATER, "inlet_loss": "0 %", "required_flow": "4 kg/s"}
    first = valve(water, tag="A", protects="V-1", type="modulating-pilot", outlet=[pipe(3, 0, loss_k=50)])
    judged = judge({"devices": [first, changed(first, tag="B")]})
    resistance = 1 / (0.65 * J_AREA) ** 2 + 50 / (math.pi / 4 * 0.07792**2) ** 2
    assert judged("capacity", "A").limit == approx(2 * math.sqrt(2 * 1000 * 11e5 / resistance), rel=3e-3)
