"""The vessel on the low side, and what it can take: the shell, or the channel where the shell is the source."""

from rules.engine import Fact, Formula, Limit, first, known, largest, missing, solver, when
from rules.errors import OutOfRange
from rules.facts.rupture.sides import SIDES, Pair, both, stated_temperature, temperature
from rules.facts.site import entered

ASME = "ASME VIII Division 1"


def _dimension(name: str, symbol: str, title: str) -> Pair:
    return Pair(
        f"vessel_{name}",
        symbol,
        "m",
        f"{title} of the vessel",
        Fact(f"channel_{name}", f"{symbol}_c", "m", f"{title} of the channel", key=f"tubes.channel.{name}"),
        Fact(f"shell_{name}", f"{symbol}_s", "m", f"{title} of the shell", key=f"shell.{name}"),
    )


diameter = _dimension("inside_diameter", "D", "Inside diameter")
wall = _dimension("wall", "t", "Wall thickness")
length = _dimension("length", "L", "Length")
material = both("material", "material", "", "Material", default="carbon-steel")
allowance = both("corrosion_allowance", "CA", "m", "Corrosion allowance").low
measured_wall = both("measured_wall", "t_meas", "m", "Wall as measured").low
joint_efficiency = both("joint_efficiency", "E", "1", "Joint efficiency").low

design_pressures = both("design_pressure", "P_design", "Pa(g)", "Design pressure")
design_pressure = design_pressures.low
test_pressure = both("test_pressure", "P_test", "Pa(g)", "Hydrostatic test pressure").low
peak_pressure = Fact("peak_pressure", "P_study", "Pa(g)", "Highest pressure in a study", key="peak_pressure")
has_peak_pressure = entered("peak_pressure", "peak_pressure")

remaining_wall = Fact(
    "remaining_wall",
    "t_load",
    "m",
    "Wall that carries the load",
    when(known(measured_wall), measured_wall, wall.low - allowance),
)
_lost = when(known(measured_wall), largest(first(allowance, 0.0), first(wall.low - measured_wall, 0.0)), allowance)
corroded_radius = Fact("corroded_radius", "R", "m", "Inside radius, corroded", diameter.low / 2 + _lost)


@solver(version=1)
def is_table(strength: float | list[list[float]]) -> bool:
    """Whether the strength is a table by temperature."""
    return isinstance(strength, list)


@solver(version=1)
def strength_at(table: list[list[float]], temperature: float) -> float:
    """The table's strength, interpolated at the metal's temperature. Below the table, its first value."""
    colder, stronger = table[0]
    for hotter, weaker in table:
        if temperature <= hotter * (1 + 1e-9):
            share = (temperature - colder) / (hotter - colder) if hotter > colder else 0.0
            return stronger + share * (weaker - stronger)
        colder, stronger = hotter, weaker
    raise OutOfRange("The metal is hotter than the table of tensile strength goes: extend the table.")


def _hotter_side(side: str) -> Formula:
    temperatures = [first(stated_temperature.on(each), temperature.on(each)) for each in SIDES]
    return first(largest(*temperatures), missing(f"{side}.metal_temperature"))


metal_temperature = both(
    "metal_temperature", "T_metal", "K", "Metal temperature", _hotter_side, key="metal_temperature"
).low
stated_strength = both("tensile_strength", "S_stated", "Pa", "Tensile strength as stated").low
strength_is_table = Fact("strength_is_table", "table", "", "The strength is a table", is_table(stated_strength))
tensile_strength = Fact(
    "tensile_strength",
    "S_u",
    "Pa",
    "Tensile strength at the metal's temperature",
    when(strength_is_table, strength_at(stated_strength, metal_temperature), stated_strength),
)
strength_share = Limit(
    "rupture_strength_share",
    "s_u",
    "1",
    "Fraction of the tensile strength that a tube rupture may use",
    2 / 3,
    between=(0.1, 2 / 3),
)
allowed_stress = strength_share * tensile_strength


def hoop_stress(pressure: Formula) -> Formula:
    """The stress in the vessel's seam at a gauge pressure."""
    return pressure * (corroded_radius + 0.6 * remaining_wall) / (joint_efficiency * remaining_wall)


failure_pressure = Fact(
    "failure_pressure",
    "P_fail",
    "Pa(g)",
    "Pressure above which the low side may fail",
    allowed_stress * joint_efficiency * remaining_wall / (corroded_radius + 0.6 * remaining_wall),
    source=ASME,
)


def fate(pressure: Formula) -> Formula:
    """What a gauge pressure does to the vessel. It is said to hold only up to a pressure that it is known to take."""
    return when(
        first(pressure > failure_pressure, False),
        "may-fail",
        first(pressure <= test_pressure, pressure <= design_pressure, False),
        "holds",
        "may-deform",
    )
