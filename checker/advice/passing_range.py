"""The values of a missing input under which an incomplete verdict would pass."""

import itertools
import math
import re
from collections.abc import Callable
from typing import Any, NamedTuple

from checker.advice.trials import Trials
from rules.engine.verdict import Verdict
from rules.judging.asking import input_label
from rules.judging.skipped import is_withheld

GRID, HALVINGS = 16, 10
BY_UNIT = {
    "m": (0.001, 1000.0),
    "m2": (1e-5, 0.1),
    "s": (0.001, 1.0),
    "m/s": (10.0, 2000.0),
    "kg/s": (0.001, 2000.0),
    "kg/m3": (1.0, 2000.0),
    "kg/kmol": (2.0, 200.0),
    "K": (100.0, 1000.0),
    "N": (10.0, 1e7),
    "W": (10.0, 1e9),
    "J/kg": (2e4, 3e6),
    "J/(kg K)": (500.0, 1.5e4),
    "1/K": (5e-5, 2e-2),
    "Pa": (100.0, 1e9),
    "Pa(g)": (1e3, 1e8),
    "Pa(a)": (1e3, 1e8),
}
BY_NAME = {
    "blowdown": (0.005, 0.3),
    "k": (1.01, 1.67),
    "omega": (0.05, 50.0),
    "flow_coefficient": (0.01, 2e4),
    "wetted_area": (0.1, 5000.0),
    "diameter": (0.1, 30.0),
    "support_span": (0.5, 40.0),
    "kr": (0.05, 20.0),
    "recovery_factor": (0.4, 1.0),
    "joint_efficiency": (0.3, 1.0),
    "wall": (0.001, 0.06),
    "inside_diameter": (0.01, 2.0),
    "corrosion_allowance": (1e-4, 0.01),
}
"""The span that is searched, where the unit's own would be too wide or there is none."""


class PassingRange(NamedTuple):
    """`spans` are the (lowest, highest) values that pass, within the span `searched`; none means that none does."""

    path: str
    unit: str
    searched: tuple[float, float]
    spans: list[tuple[float, float]]
    label: str = ""
    """The input, as a phrase to follow "the"."""

    def as_json(self) -> dict[str, Any]:
        """Plain data."""
        return self._asdict()


def passing_range(trials: Trials, verdict: Verdict) -> PassingRange | None:
    """The range, where one number would complete the verdict."""
    wanted = {_as_number(trials, verdict, path) for path in verdict.missing}
    if len(wanted) != 1 or is_withheld(verdict):
        return None
    (named,) = wanted
    owner, _, path = named.rpartition(": ")
    tag = owner or verdict.tag
    fact = _fact_at(trials, path, trials.records[tag]["kind"])
    span = fact and (BY_NAME.get(path.rpartition(".")[2]) or BY_UNIT.get(fact["unit"]))
    if not fact or not span:
        return None

    def passes(value: float) -> bool:
        return trials.passes(verdict, {(tag, path): _stored(value, fact)})

    grid = [span[0] * (span[1] / span[0]) ** (step / GRID) for step in range(GRID + 1)]
    if all((v := trials.verdict(verdict, {(tag, path): _stored(x, fact)})) and v.status == "incomplete" for x in grid):
        return None
    edges = [span[0]] * passes(grid[0])
    edges += [_edge(passes, low, high) for low, high in itertools.pairwise(grid) if passes(low) != passes(high)]
    edges += [span[1]] * passes(grid[-1])
    spans = list(zip(edges[::2], edges[1::2], strict=True))
    return PassingRange(named, fact["unit"], span, spans, input_label(named, verdict.tag, trials.records))


def _as_number(trials: Trials, verdict: Verdict, path: str) -> str:
    """The number that can be entered in place of a missing list or name."""
    record = trials.records[verdict.tag]
    names = [scenario["name"] for scenario in record.get("scenarios", ())]
    if record["kind"] == "device" and verdict.scenario in names and not verdict.where:
        scenario = f"scenarios.{names.index(verdict.scenario) + 1}."
        if path in ("outlet", "discharges_to"):
            return f"{scenario}built_up_back_pressure"
        if path == "inlet":
            return f"{scenario}inlet_loss"
    if path == "size" and record["kind"] == "device":
        return "orifice_area"
    return re.sub(r"\b(size|schedule)$", "inside_diameter", path)


def _fact_at(trials: Trials, path: str, kind: str) -> dict[str, Any] | None:
    key = re.sub(r"^(inlet|outlet)\.\d+\.", "pipe.", re.sub(r"^scenarios\.\d+\.", "scenario.", path))
    keys = (key, f"pipe.{key}") if kind in ("line", "header") else (key,)
    return next((fact for fact in trials.judge.definitions["facts"].values() if fact["key"] in keys), None)


def _stored(value: float, fact: dict[str, Any]) -> Any:
    if fact["share_of"] and fact["unit"] == "1":
        return {"share": value}
    return {"Pa(g)": {"gauge": value}, "Pa(a)": {"absolute": value}}.get(fact["unit"], value)


def _edge(passes: Callable[[float], bool], low: float, high: float) -> float:
    """The passing value that is nearest to the edge between two values."""
    good, bad = (low, high) if passes(low) else (high, low)
    for _ in range(HALVINGS):
        middle = math.sqrt(good * bad)
        good, bad = (middle, bad) if passes(middle) else (good, middle)
    return good
