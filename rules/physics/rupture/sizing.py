"""Tries standard disks and valves, to find the least whose venting peak meets a limit."""

import bisect
import functools
from collections.abc import Sequence

from rules.physics.piping import Shape, outside_diameter, pipe_dimensions
from rules.physics.rupture.forms import Break, Vent, Vessel
from rules.physics.rupture.lineups import in_service
from rules.physics.rupture.mixtures import Mixtures, mixtures_of
from rules.physics.rupture.transient import ROUGH_TOLERANCE
from rules.physics.rupture.venting import Course
from rules.physics.valves import ORIFICE_AREAS

PIPE_SIZES = [f"{inches:g} in" for inches in (0.375, 0.5, 0.75, 1, 1.5, 2, 3, 4, 6, 8, 10, 12, 14, 16, 18, 20, 24)]
DISK_SIZES = PIPE_SIZES[1:]
VALVE_SIZES = {
    "D": (1, 2),
    "E": (1, 2),
    "F": (1.5, 2),
    "G": (1.5, 3),
    "H": (1.5, 3),
    "J": (2, 3),
    "K": (3, 4),
    "L": (3, 4),
    "M": (4, 6),
    "N": (4, 6),
    "P": (4, 6),
    "Q": (6, 8),
    "R": (6, 8),
    "T": (8, 10),
}
"""The smallest inlet and outlet, in inches, that go with each API 526 orifice."""
UNCERTIFIED_KR = 2.4
"""The customary resistance of a disk that has no certified one."""


def smallest_devices(
    broken: Break, vessel: Vessel, vents: Sequence[Vent], design: float | None, limits: Sequence[float | None]
) -> list[str | None]:
    """For each gauge limit, what to put in the place of the device that opens first. The others stay.

    Where there is no device, a bare disk is tried that is marked for the design pressure.
    """
    vents = in_service(vents)
    if vents:
        replaced = min(vents, key=lambda vent: vent["full_opening_pressure"])
    elif design is not None:
        replaced = _bare_disk(design, vessel["atmosphere"])
    else:
        return [None] * len(limits)
    others = [vent for vent in vents if vent is not replaced]
    sizes = list(VALVE_SIZES) if replaced["valve"] else DISK_SIZES
    ways, source = mixtures_of(broken, vessel), broken["source"]["pressure"]

    @functools.cache
    def peak(mixtures: Mixtures, size: str) -> float:
        return Course(mixtures, [_resized(replaced, size), *others], ROUGH_TOLERANCE).peak

    def smallest(limit: float) -> str:
        if source <= limit:
            return "any, as the source's pressure is no higher"
        if replaced["full_opening_pressure"] > limit:
            return "none, unless it is set lower"
        place = 0
        # Heat most often decides, and then one trial without it confirms the size.
        for mixtures in reversed(ways):

            def holds(size: str, mixtures: Mixtures = mixtures) -> bool:
                return peak(mixtures, size) <= limit * (1 + 1e-9)

            if mixtures is ways[-1] or (place < len(sizes) and not holds(sizes[place])):
                place = bisect.bisect_left(sizes, True, place, key=holds)
        if place == len(sizes):
            return f"none up to {_named(replaced, sizes[-1])}"
        found = _resized(replaced, sizes[place])
        widened = (found["inlet"], found["outlet"]) != (replaced["inlet"], replaced["outlet"])
        if not vents:
            return f"{_named(replaced, sizes[place])} at the design pressure, if it has no outlet piping"
        instead = f" in place of {replaced['tag']}" if others else ""
        return _named(replaced, sizes[place]) + instead + (", with piping of its size" if widened else "")

    return [None if limit is None else smallest(limit + vessel["atmosphere"]) for limit in limits]


def _bare_disk(design: float, atmosphere: float) -> Vent:
    entrance: Shape = {"diameter": 0.0, "length": 0.0, "roughness": 0.0, "loss_k": 0.5, "laminar_k": 0.0}
    return {
        "tag": "",
        "role": "primary",
        "size": None,
        "kr": UNCERTIFIED_KR,
        "valve": None,
        "full_opening_pressure": 1.1 * design + atmosphere,
        "inlet": [entrance],
        "outlet": [],
        "outlets": 1,
        "headers": {},
        "end_pressure": atmosphere,
    }


def _named(vent: Vent, size: str) -> str:
    if vent["valve"] is None:
        return f"{size} disk"
    inlet, outlet = VALVE_SIZES[size]
    return f"{inlet:g}{size}{outlet:g} valve"


def _resized(vent: Vent, size: str) -> Vent:
    if vent["valve"] is None:
        return {**vent, "size": size, "inlet": _widened(vent["inlet"], size), "outlet": _widened(vent["outlet"], size)}
    inlet, outlet = (f"{inches:g} in" for inches in VALVE_SIZES[size])
    return {
        **vent,
        # An entered coefficient goes with the entered area, not with an effective one.
        "valve": {**vent["valve"], "area": ORIFICE_AREAS[size], "coefficient": None},
        "inlet": _widened(vent["inlet"], inlet),
        "outlet": _widened(vent["outlet"], outlet),
    }


def _widened(pipes: Sequence[Shape], size: str) -> list[Shape]:
    """The pipes, with those of a smaller nominal size brought up to this one."""
    smaller, bore = outside_diameter(PIPE_SIZES[PIPE_SIZES.index(size) - 1]), pipe_dimensions(size, "STD")[0]
    return [{**pipe, "diameter": bore} if pipe["diameter"] < smaller else pipe for pipe in pipes]
