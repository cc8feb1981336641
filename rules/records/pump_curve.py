"""A centrifugal pump's curve: its head at each of several flows by volume."""

from typing import Annotated, Any

from rules.records import values as v
from rules.records.spelling import Unreadable
from rules.records.value_type import ValueType

EXAMPLE = "0 m3/h: 120 m, 70 m3/h: 112 m, 140 m3/h: 96 m"
FLOW, HEAD = v.quantity("liquid flow").not_negative(), v.LENGTH.not_negative()


def parse_curve(typed: Any) -> list[list[float]]:
    """Rows of flow and head, in rising flow."""
    curve = sorted([FLOW.parse(flow), HEAD.parse(head)] for flow, head in v.pairs(typed, EXAMPLE))
    if len({flow for flow, _ in curve}) < max(len(curve), 2):
        raise Unreadable("the curve needs at least two flows, and each only once")
    if curve[-1][1] >= max(head for _, head in curve[:-1]):
        raise Unreadable("the head must fall as the flow rises; write each point as flow: head")
    return curve


def _write_curve(curve: list[list[float]]) -> dict[str, str]:
    return {FLOW.write(flow): HEAD.write(head) for flow, head in curve}


PumpCurve = Annotated[
    Any, ValueType("pump curve", parse_curve, _write_curve, compound=True, show=v.show_pairs, example=EXAMPLE)
]
