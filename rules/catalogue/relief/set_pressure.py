from rules.engine import Case, Fact, Rule, first, largest, when
from rules.facts.codes import code_note, codes_differ, is_ped
from rules.facts.device import (
    constant_back_pressure,
    is_disk,
    is_unbalanced,
    mawp,
    set_pressure,
    variable_back_pressure,
)
from rules.facts.equipment import mawp_note
from rules.facts.setting import (
    cold_set_pressure,
    has_cold_setting,
    highest_setting,
    is_held_shut,
    is_out_of_boiler_range,
    is_piping_thermal,
    is_staged,
    lacks_primary,
    opening_pressure,
    vessel_setting,
)
from rules.facts.sharing import DIFFERENT_MAWPS, has_primary, mawps_differ

TEMPERATURE_ALLOWANCE = 1.05
"""The most by which a cold setting may exceed the set pressure to correct for a hot spring."""

stamp_is_allowed = set_pressure <= highest_setting
highest_stated = Fact(
    "highest_opening",
    "P_open,max",
    "Pa(g)",
    "The higher of the opening and the set pressure",
    largest(opening_pressure, set_pressure),
)
may_be_set_off = ~has_cold_setting & (set_pressure + variable_back_pressure <= highest_setting)
may_be_for_temperature = (
    has_cold_setting & ~(is_unbalanced & is_held_shut) & (cold_set_pressure <= TEMPERATURE_ALLOWANCE * set_pressure)
)
UNCONFIRMED = [
    Case(
        is_ped & ~lacks_primary & ~stamp_is_allowed & (highest_stated <= vessel_setting * mawp),
        "review",
        "ASME VIII would allow this setting for a fire. Confirm that it is justified under the PED.",
    ),
    Case(
        is_piping_thermal & ~stamp_is_allowed,
        "review",
        "The thermal relief valve is set above 120 % of the design pressure. Confirm the limit in ASME B31.3.",
    ),
]


class SetPressure(Rule):
    """A device must open no later than the protected item's MAWP. Beside a primary device that does, the design
    code lets others be set higher. Back pressure holds a conventional valve shut for that much longer."""

    id, version = "set-pressure", 2
    severity, topic = "code", "setting"
    title = "Set pressure"
    source = "ASME VIII, I and B31.3; ISO 4126; API 520 Part I"
    advice = "Lower the setting, offset the cold setting by the back pressure, or fit a bellows."
    corrects = {
        2: "Version 1 passed an additional or supplemental setting with no primary device, a bellows or pilot valve"
        " whose cold setting was too high, and devices that give one item different MAWPs."
    }
    judged_on = ("device",)
    unit = "Pa(g)"
    require = opening_pressure <= highest_setting
    exceeded = "The device opens above the pressure that the protected item allows."
    if_exceeded = [
        Case(
            may_be_set_off,
            "review",
            "Only the constant back pressure takes it over the limit. A cold set pressure may offset it: enter it.",
        ),
        Case(
            stamp_is_allowed & may_be_for_temperature,
            "review",
            "Only the cold setting is over the limit. Confirm that the excess only corrects for temperature.",
        ),
        Case(
            lacks_primary,
            "fail",
            "A setting above the MAWP needs a primary device on the same item that is set at or below it.",
        ),
        *UNCONFIRMED,
    ]
    pass_needs = [when(is_staged & (highest_stated > mawp), has_primary, True)]
    if_met = [
        *UNCONFIRMED,
        Case(~stamp_is_allowed, "fail", "The stamped set pressure is above what the protected item allows."),
        Case(mawps_differ, "review", DIFFERENT_MAWPS),
        Case(is_out_of_boiler_range, "fail", "A boiler's valves must all be set within 10 % of the highest."),
        Case(codes_differ, "review", "The devices on this protected item give it different design codes. Correct one."),
        Case(
            first(is_disk, False) & (set_pressure + constant_back_pressure + variable_back_pressure > highest_setting),
            "review",
            "A rupture disk bursts on a difference of pressure, and the back pressure takes that over the limit.",
        ),
    ]
    notes = [mawp_note, code_note]
