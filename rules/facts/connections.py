"""A device's own connections: their sizes against those of its pipes, and the pressure that its outlet can take."""

import re

from rules.engine import Fact, PipeFact, first, known, solver, when
from rules.facts import pipe
from rules.facts.device import device_size, is_bellows, is_unbalanced
from rules.facts.site import inch, psi
from rules.facts.stub import pipe_inches
from rules.physics import piping, valves
from rules.physics.constants import INCH

COMMON_SIZES = (0.125, 0.25, 0.375, 0.5, 0.75, 1, 1.25, 1.5, 2, 2.5, 3, 4, 6, 8, 10, 12, 14, 16, 18, 20, 24)
"""Nominal sizes in inches, without the 3½ and 5 that plants avoid."""
LIGHT_WALL = 0.1 * INCH
"""Without it, the bore of a standard 1 in or 1½ in pipe would fit inside the next size down."""
CLASS_150 = 285.0
"""The rating in psig of a class 150 flange at 38 °C."""
CONVENTIONAL_LIMITS = {"Q": 115.0, "R": 60.0, "T": 30.0}
BELLOWS_LIMITS = dict.fromkeys("DEFGHJ", 230.0) | {"K": 150.0, "L": 100.0, "M": 80.0, "N": 80.0, "P": 80.0}
BELLOWS_LIMITS |= {"Q": 70.0, "R": 60.0, "T": 30.0}
"""In psig, by orifice letter, where they are below the flange's."""


@solver(version=1, answer={"inlet": ("Inlet, in inches", "1"), "outlet": ("Outlet, in inches", "1")})
def connection_sizes(size: str) -> dict[str, float]:
    """The nominal sizes of the inlet and the outlet in a device's size; 0 where it gives only the orifice."""
    numbers = [float(number) for number in re.findall(r"[0-9.]+", size)] or [0.0]
    return {"inlet": numbers[0], "outlet": numbers[-1]}


@solver(version=1)
def inches_of_bore(bore: float, wall: float) -> float:
    """The smallest common nominal size, in inches, that can have this bore and wall; with no wall, a light one."""
    across = 0.99 * (bore + 2 * (wall or LIGHT_WALL))
    return next((size for size in COMMON_SIZES if piping.outside_diameter(f"{size:g} in") > across), across / INCH)


@solver(version=1)
def typical_outlet_limit(size: str, kind: str) -> float:
    """API 526's limit in psig for that orifice and kind of valve, with a class 150 outlet at 38 °C."""
    limits = {"bellows": BELLOWS_LIMITS, "conventional": CONVENTIONAL_LIMITS}.get(kind, {})
    return limits.get(valves.orifice_letter(size), CLASS_150)


connections = Fact("connections", "ends", "", "Connections of the device", connection_sizes(device_size))
nominal_diameter = PipeFact(
    "nominal_diameter",
    "D_nom",
    "m",
    "Nominal size, as a length",
    inch
    * when(known(pipe.size), pipe_inches(pipe.size, 0.0), inches_of_bore(pipe.inside_diameter, first(pipe.wall, 0.0))),
)
bore_excess = PipeFact(
    "bore_excess",
    "D/D_sch",
    "1",
    "Inside diameter over that of the pipe's size and schedule",
    first(pipe.inside_diameter / pipe.standard_bore(pipe.size, pipe.schedule), 1.0),
)

outlet_rating = Fact("outlet_rating", "P_outlet", "Pa(g)", "The maker's outlet pressure limit", key="outlet_rating")
typical_outlet_rating = Fact(
    "typical_outlet_rating",
    "P_typical",
    "Pa(g)",
    "Typical outlet pressure limit",
    psi * typical_outlet_limit(device_size, when(is_bellows, "bellows", is_unbalanced, "conventional", "pilot")),
    origin="estimated",
    source="API 526, from secondary sources",
)
