"""A centrifugal pump's curve: rows of flow by volume and head, in rising flow."""

from itertools import pairwise


def flow_at_head(curve: list[list[float]], head: float) -> float:
    """The largest flow at which the curve, read linearly, gives this head. Beyond an end it is that end's flow."""
    if head <= curve[-1][1]:
        return curve[-1][0]
    for (low_flow, low_head), (high_flow, high_head) in reversed(list(pairwise(curve))):
        if low_head >= head:
            return low_flow + (high_flow - low_flow) * (low_head - head) / (low_head - high_head)
    return curve[0][0]
