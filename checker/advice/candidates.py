"""A change to try against a finding, and what is known of the finding when changes are drawn up."""

import math
from collections.abc import Callable, Iterator, Mapping
from typing import Any, NamedTuple

from checker.advice.trials import Edits, Trials
from reports.units import show
from rules.engine.trace import Trace
from rules.engine.verdict import Verdict
from rules.judging import Record
from rules.judging.protection import Protection

ENTERED_RESULTS = ("rated_flow", "inlet_loss", "built_up_back_pressure")


class Candidate(NamedTuple):
    """A change, and its name as a phrase that starts in lower case."""

    title: str
    edits: Edits


Ladder = Iterator[Candidate]
"""One kind of change, from the least to the most."""


class Finding:
    """A verdict that is to be put right, with its record."""

    def __init__(self, trials: Trials, verdict: Verdict, units: str) -> None:
        self.trials, self.verdict, self.units = trials, verdict, units
        self.tag, self.record = verdict.tag, trials.records[verdict.tag]

    def show(self, value: float, unit: str) -> str:
        """A value in the reader's units."""
        return show(value, unit, self.units)

    def change(self, title: str, **keys: Any) -> Candidate:
        """A change to keys of the record itself."""
        return Candidate(title, at(self.tag, "", keys))

    def fact(self, name: str) -> float:
        """A number that the verdict's sheet holds as the records stand; 0 if it has none."""
        sheets = self.trials.result(self.verdict, {})["sheets"]
        own = sheets[self.verdict.sheet]
        value = own["facts"].get(name, sheets[own["main"]]["facts"].get(name))
        return value if isinstance(value, float) else 0.0

    def origin(self, name: str) -> str:
        """Where a fact comes from, such as `estimated`; empty if the verdict did not read it."""
        judge = self.trials.judge
        trace = Trace(judge.definitions, judge.profile["values"], self.trials.result(self.verdict, {}))
        return next((step.origin for step in trace.steps(self.verdict) if step.name == name), "")

    def scenario(self) -> tuple[str, Record]:
        """The path of the verdict's scenario, such as `scenarios.2.`, and the scenario. Both may be empty."""
        listed = enumerate(self.record.get("scenarios", ()), 1)
        return next(((f"scenarios.{place}.", s) for place, s in listed if s["name"] == self.verdict.scenario), ("", {}))

    def items(self) -> list[Record]:
        """The equipment that the device protects."""
        linked = Protection(list(self.trials.records.values())).linked(self.tag)
        return [self.trials.records[tag] for tag in linked]


def at(tag: str, prefix: str, keys: Mapping[str, Any]) -> dict[tuple[str, str], Any]:
    """The edits that put these keys into one part of a record."""
    return {(tag, prefix + key): value for key, value in keys.items()}


def without(device: Record, *keys: str) -> dict[tuple[str, str], Any]:
    """The edits that take keys out of each scenario. A study's result goes with the equipment that it was made for."""
    listed = enumerate(device.get("scenarios", ()), 1)
    return {(device["tag"], f"scenarios.{place}.{key}"): None for place, s in listed for key in keys if key in s}


def rounded(value: float, towards: Callable[[float], int], digits: int = 4) -> float:
    """A positive value to so many figures, rounded by `math.floor` or `math.ceil`."""
    if value <= 0:
        return 0.0
    step = 10.0 ** (math.floor(math.log10(value)) - digits + 1)
    return float(f"{towards(round(value / step, 6)) * step:.{digits}g}")
