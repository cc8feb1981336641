"""The JSON form of many results' verdicts.

Tracing a verdict takes far longer than judging it. But most records of a site are calculated along the same lines as
another, so what was traced for one serves each later one whose sheets are alike and whose conditions turn alike.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

import orjson

from rules.engine.definitions import Definitions
from rules.engine.formula import Tree
from rules.engine.grading import Grading
from rules.engine.trace import Slot, Trace
from rules.engine.verdict import Result, Verdict, verdicts_of

MOST_SHAPES = 2000


class _Traced(NamedTuple):
    turns: list[tuple[int, Tree, bool | str]]
    slots: list[list[Slot]]


class Listing:
    """Gives what `Trace.as_json` gives, for all the verdicts of each result of one run."""

    def __init__(self, definitions: Definitions, settings: Mapping[str, Any]) -> None:
        self.definitions, self.settings = definitions, settings
        self._grading = Grading(definitions["rules"])
        self._traced: dict[bytes, list[_Traced]] = {}

    def as_json(self, result: Result) -> list[dict[str, Any]]:
        """The result's verdicts with their inputs."""
        trace, verdicts = Trace(self.definitions, self.settings, result), verdicts_of(result)
        if len(self._traced) > MOST_SHAPES:
            self._traced.clear()
        alike = self._traced.setdefault(_shape(result, verdicts), [])
        for traced in alike:
            if all(trace.turn(sheet, condition) == turn for sheet, condition, turn in traced.turns):
                break
        else:
            slots = list(map(trace.slots, verdicts))
            traced = _Traced(list({orjson.dumps(turn): turn for turn in trace.turns}.values()), slots)
            alike.append(traced)
        return [
            verdict.as_json(self._grading) | {"inputs": trace.filled(slots)}
            for verdict, slots in zip(verdicts, traced.slots, strict=True)
        ]


def _shape(result: Result, verdicts: list[Verdict]) -> bytes:
    """All that a trace depends on, but for the turns of its conditions."""
    sheets = [
        [
            [sheet["subject"], sheet["main"], sheet["paths"], bool(sheet["where"]), sheet["origins"], *sheet["facts"]],
            {link: [isinstance(at, str) or at for at in places] for link, places in sheet["links"].items()},
        ]
        for sheet in result["sheets"]
    ]
    return orjson.dumps([sheets, [(v.rule, v.sheet, v.where, v.status, (v.margin or 0) < 0) for v in verdicts]])
