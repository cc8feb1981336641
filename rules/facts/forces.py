"""The steady thrust of an open discharge."""

from rules.engine import Assumption, Fact, Formula, Limit, count, first, largest, missing, one, smallest, sqrt, when
from rules.facts import fluid, pipe
from rules.facts.device import destination, set_pressure
from rules.facts.discharge import pipe_in_flow
from rules.facts.rating import outlets
from rules.facts.relieving import highest_flow, highest_pressure, relieving
from rules.facts.site import R, atmosphere, bar, entered

B31_1 = "ASME B31.1, Appendix II"
load_factor = Assumption(
    "dynamic_load_factor",
    "DLF",
    "1",
    "Dynamic load factor; 1 where supports are analysed dynamically",
    2.0,
    between=(1.0, 4.0),
)
support_rating = Fact("support_rating", "F_support", "N", "Rating of the supports", key="support_rating")
rating_is_required = Limit(
    "support_rating_required", "required", "", "Every device must state the rating of its supports", False
)
is_rated = entered("support_rating", "support_rating") | rating_is_required

is_open = destination == "atmosphere"


def at_exit(fact: Formula) -> Formula:
    """A fact of the last outlet pipe."""
    return when(count("exit") > 0, one("exit", fact), missing("outlet"))


exit_area = Fact("exit_area", "A_e", "m2", "Area of the open end", at_exit(pipe.flow_area))
thrust_flow = Fact(
    "thrust_flow",
    "m_F",
    "kg/s",
    "Flow through one outlet run, 10 % above its rating",
    1.1 * highest_flow / outlets,
    source=B31_1,
)
_flux = thrust_flow / exit_area

free_mach = Fact(
    "free_mach",
    "Ma_a",
    "1",
    "Mach number that the gas would need at atmospheric pressure",
    _flux / atmosphere * sqrt(fluid.z * R * fluid.temperature / (fluid.k * fluid.molar_mass)),
)
_gas_pressure = largest(free_mach, 1.0) * atmosphere
exit_temperature = Fact(
    "exit_temperature",
    "T_e",
    "K",
    "Temperature at the open end",
    largest(fluid.temperature - 0.5 * (highest_pressure - _gas_pressure) / bar, 2 * fluid.temperature / (fluid.k + 1)),
    is_empirical=True,
)
_gas_velocity = smallest(free_mach, 1.0) * sqrt(fluid.k * R * exit_temperature / fluid.molar_mass)

steam = Fact("steam_at_set", "steam", "", "The steam at the set pressure", fluid.state_at(set_pressure + atmosphere))
_quality = steam["quality"]
_is_superheated = _quality == None  # noqa: E711
_is_wet = ~_is_superheated & (_quality < 0.9)
enthalpy = Fact("steam_enthalpy", "h", "J/kg", "Enthalpy at the set pressure", steam["enthalpy"])
steam_a = Fact(
    "steam_a", "a_s", "J/kg", "Steam constant a", when(_is_superheated, 1933e3, _is_wet, 677e3, 1914e3), source=B31_1
)
steam_b = Fact("steam_b", "b_s", "1", "Steam constant b", when(_is_wet, 11.0, 4.33), source=B31_1)
sonic_velocity = Fact(
    "steam_sonic_velocity",
    "u_c",
    "m/s",
    "Velocity of the steam at a choked end",
    sqrt(2 * (enthalpy - steam_a) / (2 * steam_b - 1)),
    source=B31_1,
)
sonic_pressure = Fact(
    "steam_sonic_pressure",
    "P_c",
    "Pa(a)",
    "Pressure of the steam at a choked end",
    _flux * sonic_velocity * (steam_b - 1) / steam_b,
    source=B31_1,
)
steam_fits = Fact(
    "steam_fits",
    "fits",
    "",
    "The steam is within the range of those constants",
    # They stand for h = a + b·P·v, which gives no thrust at all as h falls to a: in nearly all water, or dense steam.
    enthalpy - steam_a >= 450e3,
    source="This project's own limit",
)
_drag = steam_b * atmosphere / _flux
_steam_velocity = when(sonic_pressure >= atmosphere, sonic_velocity, sqrt(_drag**2 + 2 * (enthalpy - steam_a)) - _drag)

is_dense_gas = Fact(
    "is_dense_gas",
    "dense",
    "",
    "A named gas with Z below 0.8, which takes its own state at the open end",
    first(fluid.is_real & (fluid.z < 0.8), False),
    source="API 520 Part I",
)
mixture_exit = Fact(
    "mixture_exit",
    "exit",
    "",
    "The flow at the open end",
    pipe_in_flow(relieving.medium, thrust_flow, at_exit(pipe.shape), atmosphere, 0.0),
)


def _by_phase(of_steam: Formula, of_gas: Formula, of_liquid: Formula, of_mixture: Formula) -> Formula:
    return when(
        first(fluid.is_steam, False) & steam_fits,
        of_steam,
        fluid.is_gas & ~is_dense_gas,
        of_gas,
        fluid.is_liquid & ~fluid.flashes,
        of_liquid,
        of_mixture,
    )


jet_pressure = Fact(
    "open_end_pressure",
    "P_e",
    "Pa(a)",
    "Pressure at the open end",
    _by_phase(largest(sonic_pressure, atmosphere), _gas_pressure, atmosphere, mixture_exit["exit_pressure"]),
)
jet_velocity = Fact(
    "open_end_velocity",
    "u_e",
    "m/s",
    "Velocity at the open end",
    _by_phase(_steam_velocity, _gas_velocity, _flux / fluid.density, _flux / mixture_exit["exit_density"]),
)
steady_force = Fact(
    "steady_force",
    "F_steady",
    "N",
    "Steady thrust at the end of each outlet run, with the load factor",
    when(is_open, load_factor * (thrust_flow * jet_velocity + (jet_pressure - atmosphere) * exit_area), 0.0),
    source="API 520 Part II",
)
