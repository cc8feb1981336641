from collections.abc import Sequence
from typing import ClassVar

from rules.engine import Case, Check, Fact, Rule, count, each, first, largest, smallest
from rules.facts.connections import bore_excess, connections, nominal_diameter
from rules.facts.site import inch

inlet_connection = Fact("inlet_connection", "D_in", "m", "Nominal size of the inlet", inch * connections["inlet"])
outlet_connection = Fact("outlet_connection", "D_out", "m", "Nominal size of the outlet", inch * connections["outlet"])
narrowest_inlet = Fact(
    "narrowest_inlet", "D_in,min", "m", "Narrowest inlet pipe", smallest(each("inlet", nominal_diameter))
)
narrowest_outlet = Fact(
    "narrowest_outlet", "D_out,min", "m", "Narrowest outlet pipe", smallest(each("outlet", nominal_diameter))
)
WIDEST_BORE = 1.03
"""A measured bore may be this much above its schedule's."""


def _agrees(side: str) -> list[Case]:
    excess = Fact(
        f"{side}_bore_excess", f"r_{side}", "1", f"Largest such ratio in the {side}", largest(each(side, bore_excess))
    )
    reason = f"An {side} pipe's inside diameter is more than its size and schedule give. Correct one of them."
    return [Case(excess > WIDEST_BORE, "review", reason)]


class Side(Check):
    judged_on: ClassVar[Sequence[str]] = ("device",)
    unit = "m"
    otherwise = "review"


class Inlet(Side):
    where, topic = "inlet", "inlet"
    applies = (count("inlet") > 0) & first(inlet_connection > 0, False)
    require = inlet_connection <= narrowest_inlet
    exceeded = "An inlet pipe is narrower than the device's own inlet."
    if_met = _agrees("inlet")


class Outlet(Side):
    where, topic = "outlet", "discharge"
    applies = (count("outlet") > 0) & first(outlet_connection > 0, False)
    require = outlet_connection <= narrowest_outlet
    exceeded = "An outlet pipe is narrower than the device's own outlet."
    if_met = _agrees("outlet")


class PipeSize(Rule):
    """A device's capacity is certified with full-size connections, so no pipe before or behind it should be of a
    smaller nominal size than its own flange."""

    id, version = "pipe-size", 1
    severity, topic = "practice", "inlet"
    title = "Pipe size"
    source = "API 520 Part II; ASME VIII, UG-135"
    advice = "Replace the narrow pipe, or check the sizes in the record against the isometric."
    checks = [Inlet, Outlet]
