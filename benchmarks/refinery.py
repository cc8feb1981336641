"""A troubled refinery, seeded: an old register with gaps, uprated loads, long inlets and crowded flares."""

import math
import random
from typing import NamedTuple

from benchmarks.sites import VALVES, Register, Typed, header_tree, pipe
from rules.physics.causes import CAUSES

NAMED = {
    "methane": (16, 300),
    "ethane": (30, 320),
    "ethylene": (28, 300),
    "propane": (44, 375),
    "n-butane": (58, 430),
    "hydrogen": (2, 310),
    "nitrogen": (28, 300),
    "steam": (18, 520),
}
"""Molar mass, and a temperature in K at which the fluid is a gas at every relieving pressure here."""
BOILING = ("propane", "n-butane", "isobutane", "n-pentane")
UTILITIES = {"power-failure": "power failure", "cooling-failure": "cooling water failure", "air-failure": "air failure"}
ON_NAMED_FLUIDS, ON_FLARES, HEADERS_TO_A_FLARE, VALVES_TO_A_FIRE_ZONE, UNITS = 1 / 3, 0.7, 60, 20, 20


class Habits(NamedTuple):
    """How a valve was sized. Bores are multiples of the root of the orifice's area; loads, fractions of capacity."""

    types: tuple[str, ...]
    inlet_bore: float
    inlet_metres: tuple[float, float]
    outlet_bore: float
    largest_load: float
    blowdown_percent: tuple[int, int]
    gaps: float


CARELESS = Habits(("conventional", "conventional", "bellows"), 1.25, (1, 16), 0.5, 1.5, (3, 8), 0.04)
CAREFUL = Habits(("bellows",), 3.4, (0.15, 0.3), 2.2, 0.85, (5, 10), 0)


def _gas(chance: random.Random, is_named: bool) -> tuple[float, float, Typed | str]:
    if is_named:
        name = chance.choice(list(NAMED))
        molar_mass, coldest = NAMED[name]
        return molar_mass, coldest + chance.randint(0, 60), name
    molar_mass = chance.randint(16, 72)
    fluid = {"phase": "gas", "molar_mass": molar_mass, "k": round(chance.uniform(1.08, 1.4), 2)}
    return molar_mass, chance.randint(300, 480), fluid | {"z": round(chance.uniform(0.8, 1), 2)}


def _scenarios(chance: random.Random, area: float, barg: float, habits: Habits) -> list[Typed]:
    """A blocked outlet and a utility failure with entered loads, and a fire whose load is computed."""
    is_named = chance.random() < ON_NAMED_FLUIDS
    molar_mass, kelvin, fluid = _gas(chance, is_named)
    capacity = 0.65 * area * 6.45e-4 * (1.1 * barg + 1) * 1e5 * math.sqrt(molar_mass / (8314 * kelvin))
    cause = chance.choice(list(UTILITIES))

    def entered(least: float, most: float) -> Typed:
        load = f"{capacity * chance.uniform(least, most) * 3600:.0f} kg/h"
        return {"required_flow": load, "fluid": fluid, "temperature": f"{kelvin + chance.randint(0, 15)} K"}

    fire: Typed = {"fluid": chance.choice(BOILING)}
    if not is_named:
        fire = {"fluid": fluid, "temperature": f"{kelvin + 60} K", "latent_heat": f"{chance.randint(200, 400)} kJ/kg"}
    return [
        {"name": "blocked outlet", "cause": "blocked-outlet", **entered(0.5, habits.largest_load)},
        {"name": UTILITIES[cause], "cause": cause, "event": UTILITIES[cause], **entered(0.05, habits.largest_load / 4)},
        {"name": "fire", "cause": "fire", **fire},
    ]


def _valve(chance: random.Random, number: int, destination: str, habits: Habits) -> Typed:
    size, area = chance.choice(VALVES)
    barg = chance.randint(30, 300) / 10
    metres = chance.uniform(*habits.inlet_metres)
    inlet = pipe(habits.inlet_bore * math.sqrt(area), metres, fittings={"elbow-90-lr": 1 + int(metres / 3)})
    outlet = habits.outlet_bore * math.sqrt(area * barg)
    valve = {
        "tag": f"PSV-{number}",
        "protects": f"V-{number}",
        "type": chance.choice(habits.types),
        "size": size,
        "set_pressure": f"{barg} barg",
        "blowdown": f"{chance.randint(*habits.blowdown_percent)} %",
        "inlet": [inlet],
        "outlet": [pipe(outlet + 2 * n, chance.uniform(2, 20)) for n in range(chance.randint(1, 2))],
        "discharges_to": destination,
        "scenarios": _scenarios(chance, area, barg, habits),
    }
    if (gap := chance.random()) < 2 * habits.gaps:
        del inlet["length"]
    elif gap < 3 * habits.gaps:
        del valve["blowdown"]
    return valve


def _vessel(chance: random.Random, valve: Typed, fire_zone: str) -> Typed:
    metres = chance.uniform(0.6, 2.2)
    answered = {scenario["cause"] for scenario in valve["scenarios"]}
    excluded = [cause for cause in CAUSES if cause not in answered and chance.random() < 0.97]
    return {
        "tag": valve["protects"],
        "type": "vessel",
        "mawp": valve["set_pressure"],
        "operating_pressure": f"{float(valve['set_pressure'].split()[0]) * chance.uniform(0.6, 0.93):.1f} barg",
        "shape": chance.choice(["horizontal", "vertical"]),
        "heads": "ellipsoidal",
        "diameter": f"{metres:.2f} m",
        "length": f"{metres * chance.uniform(2, 4):.2f} m",
        "liquid_level": f"{metres * chance.uniform(0.3, 0.8):.2f} m",
        "elevation": f"{chance.uniform(0.5, 4):.1f} m",
        "drainage": chance.random() < 0.7,
        "fire_zone": fire_zone,
        "not_credible": {cause: f"Ruled out in hazard study {chance.randint(1, 40)}" for cause in excluded},
    }


def refinery(valves: int = 2_000, troubled: float = 1) -> Register:
    """Valves with three scenarios each, a third on named fluids and 70 % on two flares, each on its own vessel.

    `troubled` is the fraction of them that were sized carelessly.
    """
    chance = random.Random(6)
    headers = [
        each
        for flare in ("FH-A", "FH-B")
        for each in header_tree(chance, flare, HEADERS_TO_A_FLARE, 30 if troubled == 1 else 42)
    ]
    site: Register = {"equipment": [], "devices": [], "headers": headers}
    for number in range(valves):
        destination = chance.choice(headers)["tag"] if chance.random() < ON_FLARES else "atmosphere"
        unit = {"plant_unit": f"Unit {number * UNITS // valves + 1}"}
        valve = _valve(chance, number, destination, CARELESS if chance.random() < troubled else CAREFUL)
        site["devices"].append(valve | unit)
        site["equipment"].append(_vessel(chance, valve, f"Zone {number // VALVES_TO_A_FIRE_ZONE + 1}") | unit)
    return site
