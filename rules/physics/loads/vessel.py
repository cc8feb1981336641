"""The heads of a cylindrical vessel."""

import functools
import math

FIRE_HEIGHT = 7.62
"""How far a pool fire reaches above the surface that holds it, in m."""
DISH, KNUCKLE = 1.0, 0.06
"""The radii of ASME's flanged and dished head, over the diameter."""
DEPTHS = {
    "hemispherical": 0.5,
    "ellipsoidal": 0.25,
    "torispherical": DISH - math.sqrt((DISH - KNUCKLE) ** 2 - (0.5 - KNUCKLE) ** 2),
    "flat": 0.0,
}


def head_depth(heads: str, diameter: float) -> float:
    """From the tangent line to the crown."""
    return DEPTHS[heads] * diameter


@functools.lru_cache(maxsize=4096)
def lying_heads(heads: str, diameter: float, height: float) -> float:
    """The area of both heads of a lying vessel, up to a height above its lowest point."""
    if height <= 0:
        return 0.0
    if height >= diameter:
        return 2 * upright_head(heads, diameter, diameter)
    return _partial_area(heads, diameter, height, is_lying=True)


def upright_head(heads: str, diameter: float, height: float) -> float:
    """The area of one head of an upright vessel that lies within a height of its crown."""
    if height <= 0:
        return 0.0
    if heads == "flat":
        return math.pi / 4 * diameter**2
    return _partial_area(heads, diameter, min(height, head_depth(heads, diameter)), is_lying=False)


def _partial_area(heads: str, diameter: float, height: float, is_lying: bool) -> float:
    if heads == "hemispherical":
        return math.pi * diameter * height
    from fluids.geometry import SA_from_h

    kind, depth = None if heads == "flat" else heads, head_depth(heads, diameter)
    # A lying vessel with no shell is its two heads. An upright one needs a shell to keep the top head dry.
    length = 0.0 if is_lying else diameter
    return float(SA_from_h(height, diameter, length, is_lying, kind, kind, depth, depth, DISH, KNUCKLE, DISH, KNUCKLE))
