"""The yardstick: how fast zen-engine, a compiled rules engine, judges bare thresholds."""

import random
from typing import Any

import orjson
import zen

from benchmarks.measuring import seconds_of

COUNT = 30_000
DECISION: dict[str, Any] = {
    "nodes": [
        {"id": "in", "type": "inputNode", "name": "request"},
        {
            "id": "rule",
            "type": "expressionNode",
            "name": "inlet loss",
            "content": {"expressions": [{"id": "1", "key": "passes", "value": "loss <= 0.03 * setting"}]},
        },
        {"id": "out", "type": "outputNode", "name": "verdict"},
    ],
    "edges": [{"id": "1", "sourceId": "in", "targetId": "rule"}, {"id": "2", "sourceId": "rule", "targetId": "out"}],
}


def verdicts_a_second() -> tuple[float, float]:
    """By `decision.evaluate`, and by `evaluate_batch`."""
    chance = random.Random(4)
    cases = [{"loss": chance.uniform(0, 5e4), "setting": chance.uniform(5e5, 2e6)} for _ in range(COUNT)]
    engine = zen.ZenEngine({"loader": {"type": "static", "content": {"rule": DECISION}}})
    decision = engine.create_decision(orjson.dumps(DECISION).decode())
    requests: list[Any] = [{"key": "rule", "context": case} for case in cases]
    expected = [case["loss"] <= 0.03 * case["setting"] for case in cases[:100]]
    if [answer["data"]["result"]["passes"] for answer in engine.evaluate_batch(requests[:100])] != expected:
        raise RuntimeError("zen-engine did not judge the thresholds as asked")
    one_by_one = seconds_of(lambda: [decision.evaluate(case) for case in cases])
    return COUNT / one_by_one, COUNT / seconds_of(lambda: engine.evaluate_batch(requests))
