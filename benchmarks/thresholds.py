"""The yardstick: how fast zen-engine, a compiled rules engine, judges thresholds.

A call judges eight of them, each with its margin, as a check judges several rules for each scenario. One threshold a
call would mostly measure the cost of calling.
"""

import random
from typing import Any

import orjson
import zen

from benchmarks.measuring import seconds_of

CALLS = 10_000
LIMITS = {
    "inlet_loss": "0.03 * setting",
    "back_pressure": "0.1 * setting",
    "setting": "mawp",
    "required_flow": "rated_flow",
    "mach": "0.7",
    "momentum": "200000",
    "sound_power": "155",
    "inlet_length": "critical_length",
}
HIGHEST = {"inlet_loss": 5e4, "back_pressure": 2e5, "setting": 2e6, "mawp": 3e6, "required_flow": 5, "rated_flow": 9}
HIGHEST |= {"mach": 1, "momentum": 3e5, "sound_power": 170, "inlet_length": 3, "critical_length": 6}


def _decision() -> dict[str, Any]:
    expressions = [
        {"id": f"{value}-{part}", "key": f"{value}.{part}", "value": formula}
        for value, limit in LIMITS.items()
        for part, formula in (("passes", f"{value} <= {limit}"), ("margin", f"{limit} - {value}"))
    ]
    nodes = [
        {"id": "in", "type": "inputNode", "name": "request"},
        {"id": "rules", "type": "expressionNode", "name": "rules", "content": {"expressions": expressions}},
        {"id": "out", "type": "outputNode", "name": "verdicts"},
    ]
    edges = [{"id": "1", "sourceId": "in", "targetId": "rules"}, {"id": "2", "sourceId": "rules", "targetId": "out"}]
    return {"nodes": nodes, "edges": edges}


def verdicts_a_second() -> float:
    """By `decision.evaluate`."""
    chance = random.Random(4)
    cases = [{name: chance.uniform(0, most) for name, most in HIGHEST.items()} for _ in range(CALLS)]
    decision = zen.ZenEngine().create_decision(orjson.dumps(_decision()).decode())
    for case in cases[:100]:
        answer = decision.evaluate(case)["result"]
        if answer.keys() != LIMITS.keys() or answer["mach"]["passes"] != (case["mach"] <= 0.7):
            raise RuntimeError("zen-engine did not judge the thresholds as asked")
    return CALLS * len(LIMITS) / seconds_of(lambda: [decision.evaluate(case) for case in cases])
