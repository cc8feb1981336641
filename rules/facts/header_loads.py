"""What flows in a header in one event or single relief: the loads, and the mixture that they make."""

from typing import Any

from rules.engine import Fact, Formula, by_subject, count, each, first, largest, one, solver, text, total, when
from rules.facts import fluid
from rules.facts.device import device_type, scenarios
from rules.facts.rating import header_load
from rules.facts.site import scenario_name, tag
from rules.physics import blending
from rules.physics.media import Medium


@solver(version=2)
def blended(
    valve_flows: list[float], valve_media: list[Medium], branch_flows: list[float], branch_media: list[Medium]
) -> Medium:
    """The streams as one: M, k, Z and viscosity by moles, temperature by mass; unlike phases as homogeneous.

    A real fluid brings the state that it has at the header's pressure.
    """
    return blending.blend(valve_flows + branch_flows, valve_media + branch_media)


@solver(version=1)
def as_load(tag: str, scenario: str, flow: float | None) -> dict[str, Any]:
    """The relief as a load on the headers."""
    return {"tag": tag, "scenario": scenario, "flow": flow}


@solver(
    version=1,
    answer={"tag": ("Valve", ""), "scenario": ("Scenario", ""), "flow": ("Load", "kg/s"), "share": ("Share", "1")},
)
def load_shares(
    valves: list[dict[str, Any]], branches: list[list[dict[str, Any]]], flow: float | None
) -> list[dict[str, Any]]:
    """The valves whose flow passes this header, each with its share of the whole."""
    loads = sorted((load for part in (valves, *branches) for load in part), key=lambda load: load["tag"])
    return [load | {"share": load["flow"] / flow if flow else None} for load in loads]


@solver(version=1)
def load_names(loads: list[dict[str, Any]]) -> str:
    """The tags and scenarios of the loads, the first few in full."""
    more = f" and {len(loads) - 4} more" if len(loads) > 4 else ""
    return ", ".join(f"{load['tag']} ({load['scenario']})" for load in loads[:4]) + more


valve_flows = Fact(
    "valve_flows", "m_valves", "kg/s", "Loads of the valves that enter here", each("valves", header_load)
)
branch_flows = Fact(
    "branch_flows", "m_branches", "kg/s", "Loads of the headers that enter here", each("branches", "summed_load")
)
summed_load = Fact(
    "summed_load",
    "m_sum",
    "kg/s",
    "Sum of the loads upstream",
    total(valve_flows) + total(branch_flows),
    source="API 521",
)
header_medium = Fact(
    "header_medium",
    "mixture",
    "",
    "The mixture in the header",
    blended(valve_flows, each("valves", fluid.medium), branch_flows, each("branches", "header_medium")),
)

is_tailpipe = count("only_device") > 0
"""A header that only one device feeds is that device's tailpipe."""


def through_tailpipe(prefix: str, mark: str, occasion: str, device_flow: Formula) -> Fact:
    """Declares a flow of a device, which the headers that only it feeds carry too."""
    name = f"{prefix}tailpipe_flow"
    arriving = when(count("valves") > 0, largest(each("valves", name)), one("branches", name))
    title = f"Flow of the only device that feeds the header{occasion}"
    return Fact(name, f"m{mark}_tail", "kg/s", title, by_subject(header=arriving, other=device_flow))


relief_load = Fact(
    "relief_load", "load", "", "The relief as a load", as_load(tag, scenario_name, first(header_load, None))
)
loads = Fact(
    "loads",
    "loads",
    "",
    "Valves that load the header",
    load_shares(each("valves", relief_load), each("branches", "loads"), first(summed_load, None)),
)
loaded_by = Fact("loaded_by", "valves", "", "Loaded by", load_names(loads))
loads_shown = by_subject(header=loads, other=None)
load_note = by_subject(
    header=text("Loaded by ", loaded_by, when(is_tailpipe, ", as its tailpipe.", ".")),
    other="",
)
unstudied = Fact(
    "unstudied", "unstudied", "", "Scenarios of a device upstream that has none", each("unstudied", scenarios)
)
all_loads_known = by_subject(header=unstudied, outlet=device_type, other=True)
"""The worst single relief is not known while a device upstream has no scenario, nor an outlet's flow without a type."""
