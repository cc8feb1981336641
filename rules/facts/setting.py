"""The pressure at which a device opens, and the highest setting that its code and its role allow."""

from rules.engine import Fact, each, first, largest, when
from rules.facts.codes import CODES, is_boiler, is_ped, is_piping
from rules.facts.device import (
    API_520,
    constant_back_pressure,
    is_disk,
    is_unbalanced,
    mawp,
    role,
    set_pressure,
    variable_back_pressure,
)
from rules.facts.orifice import is_thermal_relief
from rules.facts.sharing import has_primary, has_siblings
from rules.facts.site import entered

cold_set_pressure = Fact("cold_set_pressure", "P_cold", "Pa(g)", "Cold set pressure", key="cold_set_pressure")
has_cold_setting = entered("cold_set_pressure", "cold_set_pressure")
is_held_shut = (constant_back_pressure > 0) | (variable_back_pressure > 0)
opening_pressure = Fact(
    "opening_pressure",
    "P_open",
    "Pa(g)",
    "Pressure at which the device opens",
    when(
        has_cold_setting & is_unbalanced,
        cold_set_pressure + constant_back_pressure + variable_back_pressure,
        has_cold_setting & ~is_disk,
        cold_set_pressure,
        is_held_shut & is_unbalanced,
        set_pressure + largest(constant_back_pressure, 0.0) + variable_back_pressure,
        set_pressure,
    ),
    source=API_520,
)

is_staged = role.is_one_of("additional", "supplemental")
lacks_primary = Fact(
    "lacks_primary",
    "no primary",
    "",
    "It is an additional or supplemental device with no primary one",
    is_staged & ~first(has_primary, True),
)
is_piping_thermal = Fact(
    "is_piping_thermal",
    "thermal B31.3",
    "",
    "It relieves the thermal expansion of piping under ASME B31.3",
    is_piping & first(is_thermal_relief, False),
)
vessel_setting = Fact(
    "vessel_setting",
    "s_VIII",
    "1",
    "Highest setting under ASME VIII, as a multiple of the MAWP",
    when(role == "additional", 1.05, role == "supplemental", 1.10, 1.0),
    source="ASME VIII",
)
setting_ratio = Fact(
    "setting_ratio",
    "s_set",
    "1",
    "Highest setting, as a multiple of the MAWP",
    when(is_piping_thermal, 1.20, ~is_staged | lacks_primary, 1.0, is_boiler, 1.03, is_ped, 1.05, vessel_setting),
    source=CODES,
)
highest_setting = Fact(
    "highest_setting", "P_allowed", "Pa(g)", "Highest set pressure allowed", setting_ratio * mawp, source=CODES
)

stated_setting = Fact("stated_setting", "P_s,stated", "Pa(g)", "Set pressure, or 0 if none", first(set_pressure, 0.0))
sibling_settings = Fact(
    "sibling_settings",
    "P_s,item",
    "Pa(g)",
    "Set pressures of the item's other devices",
    each("siblings", stated_setting),
)
is_out_of_boiler_range = is_boiler & has_siblings & (set_pressure < 0.9 * largest(sibling_settings))
"""ASME I keeps all of a boiler's settings within 10 % of the highest."""
