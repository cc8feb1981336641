"""Why a capacity that covers the load may still not pass, and how much of it is beyond doubt."""

from rules.engine import Fact, Formula, count, each, first, known, largest, missing, smallest, sqrt, when
from rules.facts import fluid, orifice
from rules.facts.capacity import capacity, joint_capacity, jointly, opposing_pressure
from rules.facts.codes import (
    ABOVE_CODE,
    accumulation_share,
    arguable_pressure,
    design_basis,
    exceeds_code,
    is_boiler,
    needs_least_accumulation,
    overpressure,
    relieving_pressure,
)
from rules.facts.device import (
    API_520,
    cause,
    device_type,
    is_disk,
    marked_fire,
    orifice_area,
    set_pressure,
    variable_back_pressure,
)
from rules.facts.discharge_doubts import MIXED_PHASES, back_pressure_in_doubt
from rules.facts.inlet import CHOKED_INLET, inlet_chokes, inlet_loss, line_is_vessel
from rules.facts.nozzle import orifice_reynolds
from rules.facts.rating import has_rated_flow, load, own_load
from rules.facts.setting import has_cold_setting, opening_pressure
from rules.facts.sharing import OWN_RULE, devices_counted
from rules.facts.site import atmosphere, entered
from rules.facts.throttling import follows_curve
from rules.facts.transient_forces import burst_pressure
from rules.facts.valve_capacity import working_back_pressure, working_drive
from rules.physics.valves import BELLOWS_CURVE_END

FULL_LIFT, BOILER_FULL_LIFT = 0.10, 0.03
"""The overpressure at which a valve's capacity is certified."""
LEAST_REYNOLDS = 80
"""Where API 520's viscosity correction ends."""
TRICKLE = 0.1
"""A load under this fraction of the capacity is safe whatever the liquid does in the nozzle."""
LOW_Z, Z_ALLOWANCE = 0.8, 0.15
"""Below the first, the real flow of a gas may be as little as Z plus the second, times that of API's equation."""
HOT_LIQUID, LIGHT_LIQUID = 373.15, 650
"""In K and kg/m³: a liquid that is hotter or lighter may flash in the nozzle."""
IN_HAND = 0.9
"""The fraction of its capacity that is sure for an area that may be a real one."""

has_orifice = Fact(
    "has_orifice", "orifice", "", "It is a valve whose orifice is known", ~first(is_disk, False) & known(orifice_area)
)
is_trickle = Fact(
    "is_trickle",
    "trickle",
    "",
    "The load is under a tenth of the capacity",
    load < TRICKLE * joint_capacity,
    source=OWN_RULE,
)


def _of_others(fact: Fact, name: str, title: str, if_idle: str | bool) -> Fact:
    """Declares the list of a fact on the other devices of a scenario. One that does not count has no say."""
    counted = Fact(
        f"counted_{name}", f"{name}_n", "", f"{title}, if it counts", when(devices_counted > 0, fact, if_idle)
    )
    return Fact(f"other_{name}", f"{name}_others", "", f"{title}, for each other device", each("sharing", counted))


is_beyond_curve = Fact(
    "is_beyond_curve",
    "off curve",
    "",
    "The back pressure is beyond the bellows curve",
    follows_curve & (working_back_pressure > BELLOWS_CURVE_END * set_pressure),
    source=API_520,
)
BEYOND_CURVE = (
    "The back pressure is beyond API 520's curve for a bellows valve: ask the maker for its back pressure factor."
)
needed_overpressure = Fact(
    "needed_overpressure",
    "ΔP_full",
    "Pa",
    "Overpressure at which the device is fully open",
    when(is_disk, 0.0, is_boiler, BOILER_FULL_LIFT * smallest(set_pressure, design_basis), FULL_LIFT * set_pressure),
    source="ASME VIII and I",
)
is_still_shut = Fact(
    "is_still_shut",
    "shut",
    "",
    "The valve is still shut at the relieving pressure",
    (has_cold_setting | (variable_back_pressure > 0))
    & first(opening_pressure + atmosphere >= relieving_pressure, False),
)
# A thermal relief valve passes its few drops in short lifts, each at its full flow.
_viscous_flow = when(first(orifice.is_thermal_relief & is_trickle, False) | (own_load <= 0), capacity, own_load)
reynolds = Fact(
    "orifice_reynolds",
    "Re_o",
    "1",
    "Reynolds number of the required flow in the orifice",
    orifice_reynolds(_viscous_flow / orifice.credited_area),
    source=API_520,
)
bursts_late = Fact(
    "bursts_late",
    "late burst",
    "",
    "By its entered tolerance, the rupture disk may hold above the relieving pressure",
    first(is_disk, False) & entered("burst_tolerance", "burst_tolerance") & (burst_pressure > relieving_pressure),
)
opening_doubt = Fact(
    "opening_doubt",
    "doubt on opening",
    "",
    "Why the device may not be open at the pressure that is credited",
    when(
        overpressure < needed_overpressure,
        "The device is not fully open at the relieving pressure, unless it is certified at so little overpressure.",
        is_still_shut,
        "By its cold set pressure and back pressure, the valve is still shut at the relieving pressure.",
        bursts_late,
        "At the top of its tolerance, the rupture disk bursts above the relieving pressure.",
        exceeds_code,
        ABOVE_CODE,
        marked_fire & first(cause != "fire", False),
        "The scenario is marked as a fire, but its cause is another. Correct one of the two.",
        "",
    ),
    source=OWN_RULE,
)
orifice_doubt = Fact(
    "orifice_doubt",
    "doubt on orifice",
    "",
    "Why the orifice may pass less than is credited",
    when(
        orifice.is_of_another_size,
        "The orifice area is over 1.4 times that of the orifice letter. One of the two is wrong.",
        orifice.has_gas_coefficient,
        "A discharge coefficient above 0.85 is a gas's. Enter the liquid's on this scenario.",
        fluid.is_liquid & (reynolds < LEAST_REYNOLDS),
        "The liquid is too viscous for API 520's correction, which ends at a Reynolds number of 80.",
        "",
    ),
    source=OWN_RULE,
)
_draws_on_common_line = first(is_disk, False) & (count("alongside") > 0) & ~line_is_vessel
doubt = Fact(
    "capacity_doubt",
    "doubt",
    "",
    "Why the capacity cannot be relied on",
    when(
        inlet_chokes,
        CHOKED_INLET,
        is_beyond_curve,
        BEYOND_CURVE,
        opening_doubt != "",
        opening_doubt,
        has_orifice & (orifice_doubt != ""),
        orifice_doubt,
        _draws_on_common_line,
        "Other devices draw on the rupture disk's line, and their flow is not in its capacity.",
        first(back_pressure_in_doubt, False),
        MIXED_PHASES,
        "",
    ),
    source=OWN_RULE,
)
other_doubts = _of_others(doubt, "doubts", "Doubt about the device", "")

is_light = first(fluid.density < LIGHT_LIQUID, False)
may_flash = Fact(
    "may_flash",
    "may flash",
    "",
    "The liquid is light or hot, or has an omega parameter",
    is_light | known(fluid.omega) | (fluid.temperature > HOT_LIQUID),
    source=OWN_RULE,
)
_lacks_vapour_pressure = first(fluid.is_liquid, False) & ~fluid.is_looked_up & ~known(fluid.vapour_pressure)
_is_unproven_liquid = Fact(
    "is_unproven_liquid",
    "unproven",
    "",
    "The liquid may flash, and has no vapour pressure",
    _lacks_vapour_pressure & ~first(is_trickle, False) & may_flash,
)
_senses_remotely = first(device_type == "remote-sense-pilot", False)
grounds = Fact(
    "capacity_grounds",
    "grounds",
    "",
    "All that the capacity rests on is known",
    (opposing_pressure + atmosphere >= 0)
    & when(_is_unproven_liquid, missing("scenario.fluid.vapour_pressure"), True)
    & when(_senses_remotely, inlet_loss >= 0, True),
    source=OWN_RULE,
)
other_grounds = _of_others(grounds, "grounds", "The device's capacity is well founded", True)


def _scaled_to(pressure: Formula) -> tuple[Formula, Formula]:
    """The factor on a capacity at another relieving pressure: as for a liquid, and as for a choked gas."""
    as_liquid = sqrt(largest(1 + (pressure - relieving_pressure) / working_drive, 0.0))
    return as_liquid, when(first(fluid.is_liquid, False), as_liquid, pressure / relieving_pressure)


arguable_capacity = Fact(
    "arguable_capacity",
    "m_arg",
    "kg/s",
    "Capacity, scaled to the highest pressure that an engineer might justify",
    joint_capacity * largest(*_scaled_to(arguable_pressure)),
    origin="estimated",
)

_has_low_z = Fact(
    "has_low_z",
    "low Z",
    "",
    "It is a gas by properties with Z below 0.8",
    ~fluid.is_looked_up & first(fluid.is_gas & (fluid.z < LOW_Z), False),
    source=OWN_RULE,
)
_is_unstamped = has_orifice & ~has_rated_flow
_may_be_real = Fact(
    "may_be_real",
    "may be real",
    "",
    "The area may be a real one, and no stamp confirms it",
    _is_unstamped & orifice.has_bare_area,
)
_is_mismatched = Fact(
    "is_mismatched",
    "mismatched",
    "",
    "Area and coefficient do not go together, and no stamp confirms them",
    _is_unstamped & orifice.mixes_real_and_effective,
)
_without_least = Fact(
    "tank_pressure",
    "P_tank",
    "Pa(a)",
    "Relieving pressure without the least accumulation",
    (1 + accumulation_share) * design_basis + atmosphere,
)
reservation = Fact(
    "capacity_reservation",
    "reservation",
    "",
    "Why a part of the capacity is in doubt",
    when(
        _has_low_z,
        "Below Z = 0.8, API 520's equation can overstate the flow by more than this margin. Name the fluid.",
        _may_be_real,
        "Under 10 % is in hand, and the area may be a real one. Enter its discharge coefficient or the orifice letter.",
        _is_mismatched,
        "It passes only on a real area with an effective coefficient. Enter the certified discharge coefficient.",
        needs_least_accumulation,
        "It passes only on the least accumulation of 3 or 4 psi, which is for an MAWP of 15 psig or more.",
        "",
    ),
    source=OWN_RULE,
)
area_share = Fact(
    "area_share",
    "K_area",
    "1",
    "Fraction of the area that is beyond doubt",
    when(_may_be_real, IN_HAND, orifice.letter_area / orifice_area),
    source=OWN_RULE,
)
tank_share = Fact(
    "tank_share",
    "K_tank",
    "1",
    "Fraction of the capacity that is left without the least accumulation",
    smallest(*_scaled_to(_without_least)),
)
sure_share = Fact(
    "sure_share",
    "K_sure",
    "1",
    "Fraction of the capacity that is beyond doubt",
    when(_has_low_z, fluid.z + Z_ALLOWANCE, 1.0)
    * when(_may_be_real | _is_mismatched, area_share, 1.0)
    * when(needs_least_accumulation, tank_share, 1.0),
    origin="estimated",
    source=OWN_RULE,
)
joint_sure_capacity = jointly("sure_capacity", "sure", "Sure capacity", sure_share * capacity)
other_reservations = _of_others(reservation, "reservations", "Reservation about the device", "")
