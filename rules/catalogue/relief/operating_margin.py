from rules.engine import Case, Rule, when
from rules.facts.device import is_disk
from rules.facts.operating import (
    disk_operating_limit,
    earliest_opening,
    operating_limit,
    operating_pressure,
    reverse_buckling,
)
from rules.facts.orifice import has_disk_under
from rules.facts.sharing import is_stated


class OperatingMargin(Rule):
    """A valve that works close to its set pressure simmers, leaks and wears its seat, and a rupture disk fatigues.
    The highest of the operating pressures on the device, its equipment and its line is judged."""

    id, version = "operating-margin", 1
    severity, topic = "practice", "setting"
    title = "Operating margin"
    source = "Makers' practice (Baker Hughes); ASME VIII, Appendix M"
    advice = "Lower the operating pressure, raise the setting as far as the MAWP allows, or fit a pilot valve."
    judged_on = ("device",)
    applies = is_stated(operating_pressure)
    unit = "Pa(g)"
    require = operating_pressure <= operating_limit
    otherwise = "review"
    exceeded = when(
        (is_disk | has_disk_under) & (operating_pressure > disk_operating_limit),
        "The operating pressure is so close to the burst pressure that the rupture disk may fatigue.",
        "The operating pressure is so close to the set pressure that the valve may simmer or leak.",
    )
    if_exceeded = [Case(operating_pressure >= earliest_opening, "fail", "The device opens in normal operation.")]
    notes = [
        when(
            (is_disk | has_disk_under) & ~reverse_buckling & (operating_pressure > disk_operating_limit),
            "If the rupture disk is reverse-buckling, enter that.",
            "",
        )
    ]
