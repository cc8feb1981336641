"""The stub of a valve's own outlet size, on which the wider tailpipe is bolted."""

import re

from rules.engine import PipeFact, by_subject, count, first, largest, one, solver, when
from rules.facts import pipe
from rules.facts.device import device_size
from rules.facts.site import inch
from rules.physics import piping

LONGEST_STUB = 3
"""In diameters."""
WIDER = 1.1
"""The next size up is wider by more than this; another schedule of the same size is not."""


@solver(version=1)
def outlet_inches(size: str) -> float | None:
    """The nominal size of the valve's outlet, in inches, if its size says it."""
    connections = re.fullmatch(r"[\d.]+[A-Zx]([\d.]+)", size)
    return float(connections[1]) if connections else None


@solver(version=1)
def pipe_inches(size: str | None, inside_diameter: float) -> float:
    """The pipe's nominal size, in inches; without one, the size whose standard bore is nearest."""
    return piping.nominal_inches(size) if size else piping.nearest_size(WIDER * inside_diameter)


_nominal = pipe_inches(first(pipe.size, None), pipe.inside_diameter)
_follows = count("previous") > 0
is_at_flange = PipeFact(
    "is_at_flange",
    "flange size",
    "",
    "This pipe and all before it are of the valve's outlet size",
    when(_follows, one("previous", "is_at_flange"), True) & (_nominal == outlet_inches(device_size)),
)
stub_length = PipeFact(
    "stub_length",
    "L_stub",
    "m",
    "Length from the valve to the end of this pipe",
    when(_follows, one("previous", "stub_length") + pipe.length, pipe.length),
)
following_bore = PipeFact(
    "following_bore",
    "D_next",
    "m",
    "Inside diameter of the pipe that follows, or 0 at an open end",
    when(
        count("next") > 0,
        one("next", pipe.inside_diameter),
        count("header") > 0,
        one("header", pipe.inside_diameter),
        0.0,
    ),
)
_is_short = stub_length <= LONGEST_STUB * largest(pipe.inside_diameter, _nominal * inch)
_is_stub = PipeFact(
    "is_flange_stub",
    "stub",
    "",
    "The pipe is a short stub at the valve's flange, and a wider pipe follows",
    is_at_flange
    & when(
        (count("next") > 0) & one("next", is_at_flange),
        one("next", "is_flange_stub"),
        _is_short & (following_bore > WIDER * pipe.inside_diameter),
    ),
    source="Company practice",
)
FLANGE_STUB = (
    by_subject(outlet=_is_stub, other=False),
    "This short stub has the size of the valve's outlet flange, which cannot be widened.",
)
