"""Streams that the flow calculation follows too roughly for a pass: mixed phases, a dense gas, and a solid."""

from rules.engine import Case, Fact, by_subject, count, first, one, solver, when
from rules.facts import fluid
from rules.facts.device import constant_back_pressure, flare_pressure
from rules.facts.discharge import has_back_pressure
from rules.facts.header_loads import header_medium
from rules.facts.site import atmosphere
from rules.physics.media import Medium

DENSE_Z = 0.5
"""A gas by properties keeps its Z to the exit. Below this, that understates the pressure by a third or more."""

MIXED_PHASES = "Unlike phases mix in the header. They are taken as homogeneous, but may separate and slug."
TOO_DENSE = (
    "The gas is so dense (Z below 0.5) that it expands far more in the piping than its entered properties say. "
    "Name the fluid, or give its composition."
)
FREEZING = "The fluid could freeze as it expands. A solid is not modelled, and can block the piping."


@solver(
    version=1,
    answer={"mixed": ("Unlike phases have met", ""), "freezes_below": ("A solid could form below", "Pa(a)")},
)
def stream_traits(medium: Medium) -> dict[str, float]:
    """Whether unlike phases have met in the stream, whether it is a gas with Z below 0.5, and where it could freeze."""
    return {
        "mixed": bool(medium.get("mixed")),
        "dense": medium["phase"] == "gas" and medium.get("z", 1.0) < DENSE_Z,
        "freezes_below": medium.get("freezes_below", 0.0),
    }


traits = Fact(
    "stream_traits",
    "stream",
    "",
    "Traits of the stream",
    stream_traits(by_subject(header=header_medium, other=fluid.medium)),
)
_mixed_here = by_subject(header=traits["mixed"], other=False)
phases_mix = Fact(
    "phases_mix",
    "phases mix",
    "",
    "Unlike phases mix in a header here or downstream",
    when(count("header") > 0, one("header", "phases_mix"), _mixed_here),
)
_lowest_pressure = by_subject(header=flare_pressure, other=constant_back_pressure) + atmosphere
may_freeze = Fact(
    "may_freeze",
    "may freeze",
    "",
    "A solid could form on the way to the exit",
    when(count("header") > 0, one("header", "may_freeze"), traits["freezes_below"] > _lowest_pressure),
)
is_too_dense = by_subject(line=False, other=traits["dense"])

back_pressure_in_doubt = ~has_back_pressure & phases_mix
BACK_PRESSURE_DOUBTS = [
    Case(back_pressure_in_doubt, "review", MIXED_PHASES),
    Case(~has_back_pressure & is_too_dense, "review", TOO_DENSE),
    Case(first(may_freeze, False), "review", FREEZING),
]
MIXED_HEADER = Case(_mixed_here, "review", MIXED_PHASES)
"""The homogeneous mixture is too rough a picture either to clear a header or to condemn it."""
PIPE_DOUBTS = [MIXED_HEADER, Case(is_too_dense, "review", TOO_DENSE)]
