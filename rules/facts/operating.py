"""The pressure under a device in normal operation, and how near to its setting that may come."""

from rules.engine import Fact, Limit, count, each, first, largest, smallest, when
from rules.facts.device import (
    constant_back_pressure,
    device_operating_pressure,
    is_disk,
    is_pilot,
    is_unbalanced,
    set_pressure,
)
from rules.facts.equipment import has_items, item_operating_pressure
from rules.facts.fluid import line_pressure
from rules.facts.orifice import has_disk_under
from rules.facts.setting import cold_set_pressure, has_cold_setting
from rules.facts.sharing import highest_stated
from rules.facts.site import atmosphere, psi

HIGH_SETTING = 1000 * psi
LEAST_MARGIN = 5 * psi


def _ratio(name: str, symbol: str, of: str, standard: float, source: str = "") -> Limit:
    title = f"Highest operating pressure under {of}, as a fraction of its setting"
    return Limit(f"operating_ratio_{name}", symbol, "1", title, standard, between=(0.3, 0.98), source=source)


spring_ratio = _ratio("spring", "r_spring", "a spring-loaded valve", 0.90, "Baker Hughes")
high_ratio = _ratio("high_pressure", "r_high", "a spring-loaded valve set above 1,000 psig", 0.93)
pilot_ratio = _ratio("pilot", "r_pilot", "a pilot valve", 0.95)
disk_ratio = _ratio("disk", "r_disk", "a rupture disk", 0.70)
reverse_ratio = _ratio("reverse_buckling", "r_rev", "a reverse-buckling rupture disk", 0.90)

stated_on_item = Fact(
    "item_stated_operating", "P_op,eq", "Pa(g)", "Operating pressure, if stated", first(item_operating_pressure, None)
)
stated_on_line = Fact(
    "line_stated_operating",
    "P_op,line",
    "Pa(g)",
    "Pressure in the line, if stated",
    first(line_pressure - atmosphere, None),
)
on_items = Fact(
    "items_operating", "P_op,items", "Pa(g)", "Operating pressures of the equipment", each("items", stated_on_item)
)
on_line = Fact(
    "line_operating", "P_op,lines", "Pa(g)", "Pressures in the line that it is mounted on", each("line", stated_on_line)
)
_own = first(device_operating_pressure, None)
_with_items = when(has_items, highest_stated(_own, on_items), _own)
operating_pressure = Fact(
    "operating_pressure",
    "P_op",
    "Pa(g)",
    "Highest operating pressure stated for the device, its equipment or its line",
    when(count("line") > 0, highest_stated(_with_items, on_line), _with_items),
)

earliest_opening = Fact(
    "earliest_opening",
    "P_first",
    "Pa(g)",
    "Lowest pressure at which the device opens",
    when(
        has_cold_setting & is_unbalanced,
        smallest(set_pressure, cold_set_pressure + constant_back_pressure),
        has_cold_setting & ~is_disk,
        smallest(set_pressure, cold_set_pressure),
        set_pressure,
    ),
)
reverse_buckling = Fact(
    "reverse_buckling", "reverse", "", "The rupture disk is reverse-buckling", key="reverse_buckling", default=False
)
# Below 10 psig a margin of 5 psi would leave little or nothing, and half the setting takes its place.
_clear_of_seat = largest(earliest_opening - LEAST_MARGIN, earliest_opening / 2)
valve_operating_limit = Fact(
    "valve_operating_limit",
    "P_tight",
    "Pa(g)",
    "Highest pressure at which the valve stays tight",
    when(
        is_pilot,
        pilot_ratio * earliest_opening,
        set_pressure > HIGH_SETTING,
        high_ratio * earliest_opening,
        smallest(spring_ratio * earliest_opening, _clear_of_seat),
    ),
    source="Baker Hughes; ASME VIII, Appendix M",
)
disk_operating_limit = Fact(
    "disk_operating_limit",
    "P_lasting",
    "Pa(g)",
    "Highest pressure that the rupture disk bears without fatigue",
    when(reverse_buckling, reverse_ratio, disk_ratio) * set_pressure,
)
operating_limit = when(
    is_disk,
    disk_operating_limit,
    has_disk_under,
    smallest(disk_operating_limit, valve_operating_limit),
    valve_operating_limit,
)
