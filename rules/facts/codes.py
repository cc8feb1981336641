"""The design code of the protected item, and the pressure that it lets a scenario reach."""

from rules.engine import Assumption, Fact, each, first, known, largest, smallest, when
from rules.facts.device import API_520, is_fire, mawp, role, set_pressure
from rules.facts.equipment import items_code
from rules.facts.sharing import (
    OWN_RULE,
    are_different,
    are_several,
    devices_counted,
    has_siblings,
    is_among,
    is_shared,
    is_stated,
    lowest_mawp,
    lowest_stated,
    mawps_differ,
    other_roles,
)
from rules.facts.site import atmosphere, psi

CODES = "ASME VIII, I and B31.3; ISO 4126"
ABOVE_CODE = "The entered accumulation is above the code's. It is not credited unless an engineer accepts it."

site_code = Assumption(
    "code",
    "code_site",
    "",
    "Design code of an item that states none",
    "unstated",
    choices=("unstated", "asme-viii", "asme-i", "b31.3", "ped"),
)
device_code = Fact("device_code", "code_dev", "", "Design code on the device's record", key="code", default="")
own_code = Fact(
    "own_code",
    "code_own",
    "",
    "Design code of the item, or else of the device",
    when(items_code != "", items_code, device_code),
)
sibling_codes = Fact(
    "sibling_codes", "code_others", "", "Codes given by the item's other devices", each("siblings", own_code)
)
_sibling_states_code = has_siblings & ~mawps_differ & (largest(sibling_codes) != "")
_is_given = (own_code != "") | _sibling_states_code
code = Fact(
    "design_code",
    "code",
    "",
    "Design code",
    when(
        own_code != "",
        own_code,
        _sibling_states_code,
        largest(sibling_codes),
        site_code == "unstated",
        "asme-viii",
        site_code,
    ),
    origin=when(_is_given, "computed", site_code == "unstated", "default", "assumed"),
)
code_note = when(
    (device_code != "") & (device_code != own_code),
    "The device's record gives another design code than its equipment's, and the equipment's is taken.",
    _is_given | (site_code != "unstated"),
    "",
    "No design code is stated, so ASME VIII is assumed.",
)
codes_differ = Fact(
    "codes_differ",
    "codes differ",
    "",
    "The item's devices give it different design codes",
    has_siblings & are_different(own_code, sibling_codes),
)
is_boiler, is_ped, is_piping = code == "asme-i", code == "ped", code == "b31.3"

design_basis = Fact(
    "design_basis",
    "P_d",
    "Pa(g)",
    "Pressure on which the accumulation is taken: the MAWP, or else the set pressure",
    when(known(mawp), mawp, has_siblings & is_stated(lowest_mawp), smallest(set_pressure, lowest_mawp), set_pressure),
)
stated_accumulation = Fact(
    "stated_accumulation", "a_stated", "1", "Accumulation, as stated", key="scenario.accumulation"
)
has_additional = Fact(
    "has_additional",
    "additional",
    "",
    "Several devices take part, and the record claims their accumulation",
    are_several & ((role == "additional") | is_among("additional", other_roles) | known(stated_accumulation)),
)
accumulation_share = Fact(
    "accumulation_share",
    "a",
    "1",
    "Accumulation that the code allows",
    when(is_boiler, 0.06, is_ped, 0.10, is_fire, 0.21, has_additional, 0.16, 0.10),
    source=CODES,
)
least_accumulation = Fact(
    "least_accumulation",
    "ΔP_least",
    "Pa",
    "Least accumulation",
    when(is_boiler | is_ped | is_fire, 0.0, has_additional, 4 * psi, 3 * psi),
    source="ASME VIII",
)

counted_setting = Fact(
    "counted_setting",
    "P_counted",
    "Pa(g)",
    "Set pressure, if the device counts in the scenario",
    when(devices_counted > 0, first(set_pressure, 0.0), 0.0),
)
other_settings = Fact(
    "other_settings", "P_s,others", "Pa(g)", "Set pressures of the other devices", each("sharing", counted_setting)
)
boiler_basis = Fact(
    "boiler_basis",
    "P_boiler",
    "Pa(g)",
    "The lower of a boiler's MAWP and its highest setting",
    smallest(design_basis, when(is_shared, largest(set_pressure, largest(other_settings)), set_pressure)),
    source="ASME I",
)
code_pressure = Fact(
    "code_pressure",
    "P_code",
    "Pa(g)",
    "Highest pressure that the code allows",
    when(
        is_boiler,
        (1 + accumulation_share) * boiler_basis,
        design_basis + largest(accumulation_share * design_basis, least_accumulation),
    ),
    source=CODES,
)
_as_stated = (1 + stated_accumulation) * design_basis
overpressure_limit = Fact(
    "overpressure_limit", "s_over", "1", "Most overpressure, as stated", key="scenario.overpressure_limit"
)
_accumulated = Fact(
    "accumulated_pressure",
    "P_acc",
    "Pa(g)",
    "Highest pressure by the code and any stated accumulation",
    when(known(stated_accumulation), smallest(code_pressure, _as_stated), code_pressure),
)
_allowed = when(
    known(overpressure_limit), smallest(_accumulated, (1 + overpressure_limit) * set_pressure), _accumulated
)
allowed_pressure = Fact(
    "allowed_pressure", "P_allow", "Pa(g)", "Highest pressure by this device's record", first(_allowed, None)
)
other_allowed = Fact(
    "other_allowed",
    "P_allow,others",
    "Pa(g)",
    "Highest pressures by the other devices' records",
    each("sharing", allowed_pressure),
)
# An item is at one pressure. Where the records of its devices disagree, the lowest holds for all.
item_pressure = Fact(
    "item_pressure",
    "P_item",
    "Pa(g)",
    "Highest pressure that all the devices' records allow",
    lowest_stated(_allowed, other_allowed),
)
relieving_pressure = Fact(
    "relieving_pressure",
    "P_r",
    "Pa(a)",
    "Relieving pressure",
    when(is_shared, item_pressure, _allowed) + atmosphere,
    source=API_520,
)
overpressure = Fact(
    "overpressure", "ΔP_over", "Pa", "Overpressure in this scenario", relieving_pressure - atmosphere - set_pressure
)
is_held_down = Fact(
    "is_held_down",
    "held down",
    "",
    "Another device's record allows a lower pressure in this scenario",
    is_shared & (item_pressure < 0.995 * _allowed),
    source=OWN_RULE,
)

exceeds_code = Fact(
    "exceeds_code",
    "above code",
    "",
    "The stated accumulation is above the code's",
    known(stated_accumulation) & (stated_accumulation > accumulation_share) & (_as_stated > 1.002 * code_pressure),
    source=CODES,
)
vessel_pressure = Fact(
    "vessel_pressure",
    "P_VIII",
    "Pa(g)",
    "Highest pressure that ASME VIII would allow",
    when(
        is_fire,
        1.21 * design_basis,
        are_several,
        design_basis + largest(0.16 * design_basis, 4 * psi),
        design_basis + largest(0.10 * design_basis, 3 * psi),
    ),
    source="ASME VIII",
)
arguable_pressure = Fact(
    "arguable_pressure",
    "P_arg",
    "Pa(a)",
    "Highest pressure that an engineer might justify",
    when(
        exceeds_code,
        _as_stated + atmosphere,
        known(stated_accumulation) | is_boiler | is_held_down,
        relieving_pressure,
        vessel_pressure + atmosphere,
    ),
    source="ASME VIII",
)
needs_least_accumulation = Fact(
    "needs_least_accumulation",
    "below 15 psig",
    "",
    "It takes the least accumulation, which is for pressure vessels, below 15 psig",
    (design_basis < 15 * psi) & (relieving_pressure - atmosphere > (1 + accumulation_share) * design_basis),
    source="ASME VIII",
)
