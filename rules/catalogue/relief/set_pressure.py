from rules.engine import Case, Fact, Rule, first, when
from rules.facts.device import constant_back_pressure, is_disk, is_unbalanced, mawp, role, set_pressure
from rules.facts.site import entered

cold_set_pressure = Fact("cold_set_pressure", "P_cold", "Pa(g)", "Cold set pressure", key="cold_set_pressure")
has_cold_setting = entered("cold_set_pressure", "cold_set_pressure")
opening_pressure = Fact(
    "opening_pressure",
    "P_open",
    "Pa(g)",
    "Pressure at which the device opens",
    when(
        (has_cold_setting | (constant_back_pressure > 0)) & is_unbalanced,
        when(has_cold_setting, cold_set_pressure, set_pressure) + constant_back_pressure,
        set_pressure,
    ),
)
highest_setting = Fact(
    "highest_setting",
    "P_allowed",
    "Pa(g)",
    "Highest set pressure allowed",
    when(role == "additional", 1.05 * mawp, role == "supplemental", 1.10 * mawp, mawp),
    source="ASME VIII",
)
stamp_is_allowed = set_pressure <= highest_setting


class SetPressure(Rule):
    """A device must open no later than the protected item's MAWP: 105 % of it for an additional device, and 110 %
    for a supplemental one. Constant back pressure holds a conventional valve shut for that much longer."""

    id, version = "set-pressure", 1
    severity, topic = "code", "setting"
    title = "Set pressure"
    source = "ASME VIII; API 520 Part I"
    advice = "Lower the setting, offset the cold setting by the back pressure, or fit a bellows."
    judged_on = ("device",)
    unit = "Pa(g)"
    require = opening_pressure <= highest_setting
    exceeded = "The device opens above the pressure that the protected item allows."
    if_exceeded = [
        Case(
            stamp_is_allowed & ~has_cold_setting,
            "review",
            "Only the constant back pressure takes it over the limit. A cold set pressure may offset it: enter it.",
        ),
        Case(
            stamp_is_allowed & (constant_back_pressure <= 0) & (cold_set_pressure <= 1.05 * set_pressure),
            "review",
            "Only the cold setting is over the limit. Confirm that the excess only corrects for temperature.",
        ),
    ]
    if_met = [
        Case(~stamp_is_allowed, "fail", "The stamped set pressure is above what the protected item allows."),
        Case(
            first(is_disk, False) & (set_pressure + constant_back_pressure > highest_setting),
            "review",
            "A disk bursts on a difference of pressure, and the constant back pressure takes that over the limit.",
        ),
    ]
