"""The wall of one protected item: how much of it a fire reaches, and how much of that is wet."""

import math

from rules.engine import PI, PipeFact, constant, first, given, known, largest, smallest, solver, when
from rules.physics.loads import vessel

API_521 = "API 521"
FIRE_HEIGHT = constant("h_fire", "m", "Height that a pool fire reaches", vessel.FIRE_HEIGHT)
FULL = constant("s_full", "1", "Level that counts as full, over the height", 0.99)
BARELY_WET = constant("s_dry", "1", "Level that counts as nearly dry, over the height in the fire", 0.05)


@solver(version=1)
def depth_of_head(heads: str, diameter: float) -> float:
    """Half the diameter for a hemisphere, a quarter for a 2:1 head, and 0.169 of it for a flanged and dished one."""
    return vessel.head_depth(heads, diameter)


@solver(version=1)
def wetted_half_angle(height: float, diameter: float) -> float:
    """acos(1 − 2·h/D), in radians."""
    return math.acos(max(1 - 2 * height / diameter, -1.0))


@solver(version=1)
def lying_heads_area(heads: str, diameter: float, height: float) -> float:
    """Both heads of a lying vessel up to a height, from the fluids library."""
    return vessel.lying_heads(heads, diameter, height)


@solver(version=1)
def upright_head_area(heads: str, diameter: float, height: float) -> float:
    """One head of an upright vessel within a height of its crown, from the fluids library."""
    return vessel.upright_head(heads, diameter, height)


shape = PipeFact("item_shape", "shape", "", "Shape", key="pipe.shape")
diameter = PipeFact("item_diameter", "D_v", "m", "Diameter", key="pipe.diameter")
length = PipeFact("item_length", "L_v", "m", "Length between tangents", key="pipe.length")
heads = PipeFact("item_heads", "heads", "", "Heads", key="pipe.heads", default="hemispherical")
elevation = PipeFact("item_elevation", "z_v", "m", "Elevation of the lowest point", key="pipe.elevation", default=0.0)
has_skirt = PipeFact(
    "has_skirt", "skirt", "", "A closed skirt shields the bottom head", key="pipe.skirt", default=False
)
is_sphere, is_upright = shape == "sphere", shape == "vertical"

head_depth = PipeFact("head_depth", "d_h", "m", "Depth of a head", depth_of_head(heads, diameter))
height = PipeFact("item_height", "H_v", "m", "Height", when(is_upright, length + 2 * head_depth, diameter))
has_level = PipeFact("has_level", "level entered", "", "The liquid level is entered", given("pipe.liquid_level"))
level = PipeFact(
    "liquid_level",
    "h_l",
    "m",
    "Liquid level; full if none is entered",
    height,
    key="pipe.liquid_level",
    origin="default",
)
wetted_height = PipeFact(
    "wetted_height",
    "h_w",
    "m",
    "Height of wetted wall in the fire",
    largest(smallest(level, height, FIRE_HEIGHT - elevation), 0.0),
    source=API_521,
)
head_area = PipeFact("head_area", "A_h", "m2", "Area of one head", upright_head_area(heads, diameter, diameter))
shell_area = PipeFact(
    "wetted_shell_area",
    "A_w,s",
    "m2",
    "Wetted area of the shell",
    when(
        is_upright,
        PI * diameter * smallest(largest(wetted_height - head_depth, 0.0), length),
        length * diameter * wetted_half_angle(wetted_height, diameter),
    ),
)
bottom_area = PipeFact(
    "wetted_bottom_area",
    "A_w,b",
    "m2",
    "Wetted area of the bottom head",
    when(has_skirt, 0.0, upright_head_area(heads, diameter, wetted_height)),
)
top_area = PipeFact(
    "wetted_top_area",
    "A_w,t",
    "m2",
    "Wetted area of the top head",
    when(
        wetted_height < length + head_depth, 0.0, head_area - upright_head_area(heads, diameter, height - wetted_height)
    ),
)
ends_area = PipeFact(
    "wetted_ends_area", "A_w,h", "m2", "Wetted area of the heads", lying_heads_area(heads, diameter, wetted_height)
)
area_by_dimensions = PipeFact(
    "wetted_area_by_dimensions",
    "A_w,calc",
    "m2",
    "Wetted area, from the dimensions",
    when(
        is_sphere,
        PI * diameter * largest(wetted_height, diameter / 2),
        is_upright,
        shell_area + bottom_area + top_area,
        shell_area + ends_area,
    ),
    source=API_521,
)
has_wetted_area = PipeFact(
    "has_wetted_area", "area entered", "", "The wetted area is entered", given("pipe.wetted_area")
)
wetted_area = PipeFact("wetted_area", "A_w", "m2", "Wetted area", area_by_dimensions, key="pipe.wetted_area")
outside_area = PipeFact(
    "outside_area",
    "A_v",
    "m2",
    "Area of the whole wall",
    when(is_sphere, PI * diameter**2, PI * diameter * length + 2 * head_area),
)

is_empty = PipeFact("is_gas_filled", "level 0", "", "The liquid level is 0", has_level & (level <= 0))
is_wet = PipeFact(
    "is_wet", "wetted", "", "The item holds liquid", ~is_empty & when(has_wetted_area, wetted_area > 0, True)
)
is_out_of_reach = PipeFact(
    "is_out_of_reach",
    "no fire",
    "",
    "A fire is excluded for the item, and it has neither area nor diameter",
    given("pipe.not_credible.fire") & ~(has_wetted_area | given("pipe.exposed_area") | known(diameter)),
)
states_contents = PipeFact(
    "states_contents", "contents stated", "", "The level or the wetted area is entered", has_level | has_wetted_area
)
is_full = PipeFact(
    "is_liquid_full",
    "full",
    "",
    "The item is full of liquid",
    when(has_level, first(level >= FULL * height, False), ~has_wetted_area),
)
is_barely_wet = PipeFact(
    "is_barely_wet",
    "barely wet",
    "",
    "Nearly all the wall in the fire is dry",
    ~has_wetted_area & (level < BARELY_WET * smallest(height, FIRE_HEIGHT - elevation)),
)
is_drawn = PipeFact("has_dimensions", "dimensions", "", "The wetted area is known", is_wet & known(wetted_area))
