"""How fast a valve opens. Closing is taken to be as fast, and to err short is conservative."""

from rules.engine import PI, Fact, Formula, first, known, largest, missing, smallest, solver, sqrt, when
from rules.facts.device import device_size, device_type, orifice_area, orifice_letter, set_pressure
from rules.facts.site import atmosphere, entered
from rules.physics import valves
from rules.physics.constants import INCH

MELHEM = "Melhem, Analysis of PRV Stability in Relief Systems, Part II"
DAMPING = 0.5


@solver(version=1)
def nearest_letter(area: float) -> str:
    """The orifice letter whose area is nearest."""
    return valves.nearest_letter(area)


PARTS = {
    "make": ("Make", ""),
    "letter": ("Orifice", ""),
    "nozzle_area": ("Nozzle area", "m2"),
    "lift": ("Lift", "m"),
    "moving_mass": ("Moving mass", "kg"),
}


@solver(version=1, answer=PARTS)
def valve_parts(make: str, letter: str) -> valves.ValveParts:
    """Nozzle area and lift from the makers' table, and Grolmes's moving mass, 0.018·W + 0.00022·W² in pounds.

    For a make that is not listed, the fastest of the three that are.
    """
    return valves.valve_parts(make, letter).copy()


wire = Fact("wire_diameter", "d_wire", "m", "Diameter of the spring's wire", key="spring.wire_diameter")
coil = Fact("coil_diameter", "d_coil", "m", "Mean diameter of the spring's coil", key="spring.coil_diameter")
coils = Fact("coils", "N_coil", "1", "Number of coils", key="spring.coils")
shear_modulus = Fact("shear_modulus", "G", "Pa", "Shear modulus of the spring", key="spring.shear_modulus")
has_spring = entered("spring", "spring")
spring_constant = Fact(
    "spring_constant",
    "K_spring",
    "N/m",
    "Spring constant",
    when(has_spring, shear_modulus * wire / (8 * (coil / wire) ** 3 * (coils - 2)), missing("spring_constant")),
    key="spring_constant",
    source=MELHEM,
)
moving_mass = Fact("moving_mass", "m_D", "kg", "Moving mass, with a third of the spring", key="moving_mass")
is_measured = Fact(
    "is_measured",
    "measured",
    "",
    "Spring constant and moving mass are known",
    known(spring_constant) & known(moving_mass),
)

make = Fact("make", "make", "", "Make", key="make", default="unknown")
parts = Fact(
    "valve_parts",
    "parts",
    "",
    "The valve's parts",
    valve_parts(make, first(orifice_letter(device_size), nearest_letter(orifice_area))),
    origin="estimated",
    source=MELHEM,
)
# 1.08 reproduces the paper's tables; the 1.1 × (1.2 to 1.3) of its text does not.
_stiffness = 1.08 * set_pressure * parts["nozzle_area"] / parts["lift"]
# One measured part counts only where it shortens the time.
estimated_stiffness = Fact(
    "estimated_spring_constant",
    "K_est",
    "N/m",
    "Spring constant, by Grolmes",
    when(known(spring_constant), largest(spring_constant, _stiffness), _stiffness),
    origin="estimated",
    source=MELHEM,
)
estimated_mass = Fact(
    "estimated_moving_mass",
    "m_est",
    "kg",
    "Moving mass, by Grolmes",
    when(known(moving_mass), smallest(moving_mass, parts["moving_mass"]), parts["moving_mass"]),
    origin="estimated",
    source=MELHEM,
)


def _frequency(stiffness: Formula, mass: Formula) -> Formula:
    return sqrt(stiffness / mass) / (2 * PI)


_origin = when(is_measured, "computed", "estimated")
natural_frequency = Fact(
    "natural_frequency",
    "f_n",
    "Hz",
    "Natural frequency of the valve",
    when(is_measured, _frequency(spring_constant, moving_mass), _frequency(estimated_stiffness, estimated_mass)),
    origin=_origin,
    source=MELHEM,
)
# Damping would lengthen the time. It is left out because the damped time misses one of the unstable PERF tests.
opening_time = Fact(
    "opening_time",
    "t",
    "s",
    "Opening time",
    when(device_type == "pilot", missing("opening_time"), 1 / (2 * natural_frequency)),
    key="opening_time",
    origin=_origin,
    source=MELHEM,
)
time_is_estimated = ~entered("opening_time", "opening_time") & ~is_measured

_inches = sqrt(4 * orifice_area / PI) / INCH
_ratio = (set_pressure + atmosphere) / atmosphere
cremers_time = Fact(
    "cremers_time",
    "t_Cremers",
    "s",
    "Opening time, by Cremers",
    (15 + 20 * sqrt(2 * _inches) / (_ratio ** (2 / 3) * (1 - 1 / _ratio) ** 2)) / 1000,
    origin="estimated",
    source=MELHEM,
)
_damped = opening_time / sqrt(1 - DAMPING**2)
longest_time = Fact(
    "longest_opening_time",
    "t_long",
    "s",
    "Longest plausible opening time",
    when(_inches >= 0.5, largest(_damped, cremers_time), _damped),
    origin="estimated",
    source=MELHEM,
)
