"""Computed loads. Each vessel has dimensions of its own, so that none finds its wetted area already computed."""

import random
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from benchmarks.measuring import Row, seconds_of
from rules.engine.sheet import Desk
from rules.judging import Record
from rules.judging.judge import programs_for
from rules.judging.sheets import Layout
from rules.profiles import make_profile
from rules.records import parse_record

COUNT, ROUNDS = 100, 3
GAS = {"fluid": {"phase": "gas", "molar_mass": 44, "k": 1.13, "z": 0.8}, "temperature": "340 K"}
OIL: dict[str, Any] = {"phase": "liquid", "density": "800 kg/m3", "sound_speed": "1200 m/s"}
SWELLING = OIL | {"expansion_coefficient": "0.001 1/K", "specific_heat": "2 kJ/kg/K"}
CURVE = {"0 m3/h": "190 m", "20 m3/h": "176 m", "40 m3/h": "90 m"}
SCENARIOS: dict[str, dict[str, Any]] = {
    "wetted fire": GAS | {"cause": "fire", "latent_heat": "280 kJ/kg"},
    "gas-filled fire": GAS | {"cause": "fire"},
    "abnormal heat": GAS | {"cause": "heat-input", "heat_input": "1 MW", "latent_heat": "280 kJ/kg"},
    "thermal expansion": {"cause": "thermal-expansion", "fluid": SWELLING, "heat_input": "1 MW"},
    "open valve": GAS | {"cause": "control-valve", "source_pressure": "40 barg", "flow_coefficient": 10},
    "pump": {"cause": "blocked-outlet", "fluid": OIL, "suction_pressure": "2 barg", "pump_curve": CURVE},
    "broken tube": GAS | {"cause": "tube-rupture", "source_pressure": "40 barg", "tube_bore": "15 mm"},
}


def _site(chance: random.Random, name: str) -> list[Record]:
    records = []
    for n in range(COUNT):
        diameter = chance.uniform(1, 4)
        vessel = {
            "tag": f"V-{n}",
            "mawp": "10 barg",
            "operating_temperature": "300 K",
            "shape": chance.choice(["horizontal", "vertical"]),
            "heads": chance.choice(["ellipsoidal", "ellipsoidal", "torispherical", "hemispherical"]),
            "diameter": f"{diameter:.4f} m",
            "length": f"{3 * diameter:.4f} m",
            "liquid_level": "0 m" if name == "gas-filled fire" else f"{chance.uniform(0.2, 0.8) * diameter:.4f} m",
        }
        valve = {"tag": f"PSV-{n}", "protects": f"V-{n}", "type": "bellows", "size": "3K4", "set_pressure": "10 barg"}
        scenario = {"name": "s", "temperature": "300 K"} | SCENARIOS[name]
        records += [parse_record("equipment", vessel), parse_record("device", valve | {"scenarios": [scenario]})]
    return records


def computed_loads(folder: Path) -> Iterator[Row]:
    """The sheets of a valve and its vessel, and every fact beneath the load, with the relieving pressure."""
    programs, chance = programs_for(make_profile()), random.Random(14)

    def compute(records: list[Record]) -> None:
        for pair in zip(records[::2], records[1::2], strict=True):
            sheets = Layout(Desk({}, programs), pair).judged[pair[1]["tag"]]
            if not all(sheet["required_flow"] > 0 for sheet in sheets if sheet.subject == "relief"):
                raise RuntimeError("a load was not computed")

    def milliseconds(name: str) -> float:
        sites = iter([_site(chance, name) for _ in range(ROUNDS + 1)])
        compute(next(sites))
        return 1000 * seconds_of(lambda: compute(next(sites)), ROUNDS) / COUNT

    each = {name: milliseconds(name) for name in SCENARIOS}
    slowest = max(each, key=each.__getitem__)
    figure = f"{sum(each.values()) / len(each):.2f} ms on average; {each[slowest]:.2f} ms for the slowest, {slowest}"
    yield Row("A load from entered properties, by seven methods", "under 1 ms", figure, each[slowest] < 1)
