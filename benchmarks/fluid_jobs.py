"""Named gases and mixtures. Each valve has a set pressure of its own, so that none finds a state already computed."""

import random
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from benchmarks.measuring import Row, seconds_of
from rules.engine.verdict import verdicts_of
from rules.judging import Judge, Record
from rules.records import parse_record

NAMED_GASES: list[tuple[float, dict[str, Any]]] = [
    (10, {"fluid": "nitrogen", "temperature": "300 K"}),
    (8, {"fluid": "air", "temperature": "320 K"}),
    (70, {"fluid": "methane", "temperature": "290 K"}),
    (40, {"fluid": "hydrogen", "temperature": "400 K"}),
    (17, {"fluid": "propane", "quality": 1, "fire": True}),
    (20, {"fluid": "n-butane", "quality": 1, "fire": True}),
    (5, {"fluid": "n-hexane", "quality": 1}),
    (16, {"fluid": "ammonia", "quality": 1}),
    (150, {"fluid": "ethylene", "temperature": "310 K"}),
    (100, {"fluid": "CO2", "temperature": "340 K"}),
]
"""Each with a typical set pressure, in barg."""
LIQUIDS = [
    (15, {"propane": 0.5, "n-butane": 0.5}),
    (19, {"ethane": 0.1, "propane": 0.4, "isobutane": 0.15, "n-butane": 0.2, "n-pentane": 0.15}),
    (4, {"methanol": 0.4, "water": 0.6}),
    (7, {"propylene": 0.5, "n-octane": 0.5}),
]


def _valve(tag: str, barg: float, scenario: dict[str, Any]) -> Record:
    valve = {"tag": tag, "type": "bellows", "size": "3K4", "set_pressure": f"{barg:.4f} barg", "blowdown": "7 %"}
    piping = {
        "inlet": [{"size": "4 in", "schedule": "40", "length": "0.8 m"}],
        "outlet": [{"size": size, "schedule": "40", "length": "6 m"} for size in ("6 in", "8 in")],
        "discharges_to": "atmosphere",
    }
    return parse_record("device", valve | piping | {"protects": f"V-{tag}", "scenarios": [{"name": "s", **scenario}]})


def _judge_all(judge: Judge, records: list[Record]) -> None:
    verdicts = [verdict for result in judge.judge(records) for verdict in verdicts_of(result)]
    if any(None in (v.value, v.limit) for v in verdicts if v.rule in ("capacity", "back-pressure")):
        raise RuntimeError("a valve was not calculated")


def real_fluids(folder: Path) -> Iterator[Row]:
    """All rules for one valve and scenario, once CoolProp is loaded."""
    judge, chance = Judge(), random.Random(12)

    def near(barg: float) -> float:
        return barg * chance.uniform(0.9, 1.1)

    def gases() -> list[Record]:
        load = {"required_flow": "1 kg/s"}
        return [_valve(f"{n}", near(barg), load | gas) for n, (barg, gas) in enumerate(NAMED_GASES * 10)]

    sites = [gases() for _ in range(4)]
    _judge_all(judge, sites.pop())
    each = 1000 * seconds_of(lambda: _judge_all(judge, sites.pop())) / (10 * len(NAMED_GASES))
    yield Row("A named gas in one scenario, all rules: mean of ten gases", "under 5 ms", f"{each:.1f} ms", each < 5)

    def fire_case(barg: float, composition: dict[str, float]) -> None:
        barg = near(barg)
        vessel = {"tag": "V-1", "type": "vessel", "mawp": f"{barg:.4f} barg", "wetted_area": "30 m2", "drainage": True}
        scenario = {"cause": "fire", "fluid": {"composition": composition}}
        _judge_all(judge, [_valve("1", barg, scenario), parse_record("equipment", vessel)])

    slowest = max(seconds_of(lambda: fire_case(*liquid)) for liquid in LIQUIDS)  # noqa: B023
    yield Row("A mixture's fire case, all rules: slowest of four", "under 2 s", f"{slowest:.2f} s", slowest < 2)
