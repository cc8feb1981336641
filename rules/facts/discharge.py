"""Flow behind a device, worked upstream from the exit through headers and outlet pipes, and the back pressure."""

from typing import Any

from rules.engine import (
    Case,
    Fact,
    Formula,
    PipeFact,
    by_subject,
    count,
    each,
    first,
    known,
    largest,
    missing,
    one,
    smallest,
    solver,
    text,
    total,
    when,
)
from rules.facts import fluid, pipe
from rules.facts.device import constant_back_pressure, destination, device_type, flare_pressure, scenarios, set_pressure
from rules.facts.rating import has_outlet, header_load, outlets, relief_flow
from rules.facts.site import atmosphere, entered, scenario_name, tag
from rules.physics import blending, media, pipe_flow
from rules.physics.piping import Shape

PIPE_STATE = {
    "inlet_pressure": ("Pressure at the inlet", "Pa(a)"),
    "inlet_density": ("Density at the inlet", "kg/m3"),
    "exit_pressure": ("Pressure at the exit", "Pa(a)"),
    "exit_density": ("Density at the exit", "kg/m3"),
    "exit_sound_speed": ("Speed of sound at the exit", "m/s"),
    "velocity_heads_lost": ("f·L/D + K", "1"),
    "choked": ("The exit chokes", ""),
}


@solver(version=1, answer=PIPE_STATE)
def pipe_in_flow(medium: media.Medium, flow: float, pipe: Shape, onward: Any) -> pipe_flow.PipeState:
    """Both ends of the pipe, from its exit upstream: Fanno flow for gas, Darcy for liquid, omega for two phases.

    The exit is at the pressure of what follows, or at the choking pressure if that is higher.
    """
    return pipe_flow.pipe_state(medium, flow, pipe, onward)


@solver(version=1, answer={"inlet_pressure": ("Pressure at the header's inlet", "Pa(a)")})
def raised(state: dict[str, Any], pressure: float) -> dict[str, Any]:
    """The header's inlet as an outlet pipe meets it, with any superimposed pressure above the header's own added."""
    return {key: state[key] for key in ("diameter", "inlet_velocity_head")} | {
        "inlet_pressure": state["inlet_pressure"] + pressure
    }


@solver(version=1)
def blended(
    valve_flows: list[float],
    valve_media: list[media.Medium],
    branch_flows: list[float],
    branch_media: list[media.Medium],
) -> media.Medium:
    """The streams as one: M, k, Z and viscosity by moles, temperature by mass; unlike phases as homogeneous."""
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


@solver(version=1)
def is_mixed(medium: media.Medium) -> bool:
    """Whether unlike phases have met in the stream."""
    return bool(medium.get("mixed"))


valve_flows = Fact(
    "valve_flows", "m_valves", "kg/s", "Loads of the valves that enter here", each("valves", header_load)
)
branch_flows = Fact(
    "branch_flows", "m_branches", "kg/s", "Flows of the headers that enter here", each("branches", "pipe_flow")
)
line_flow = Fact("line_flow", "m_line", "kg/s", "Flow in the line", key="scenario.flow")
flow = PipeFact(
    "pipe_flow",
    "m_p",
    "kg/s",
    "Flow in the pipe",
    by_subject(line=line_flow, header=total(valve_flows) + total(branch_flows), outlet=relief_flow / outlets),
)
header_medium = Fact(
    "header_medium",
    "medium",
    "",
    "The mixture in the header",
    blended(valve_flows, each("valves", fluid.medium), branch_flows, each("branches", "header_medium")),
)
medium = by_subject(header=header_medium, other=fluid.medium)

relief_load = Fact(
    "relief_load", "load", "", "The relief as a load", as_load(tag, scenario_name, first(header_load, None))
)
loads = Fact(
    "loads",
    "loads",
    "",
    "Valves that load the header",
    load_shares(each("valves", relief_load), each("branches", "loads"), first(flow, None)),
)
loaded_by = Fact("loaded_by", "valves", "", "Loaded by", load_names(loads))
loads_shown = by_subject(header=loads, other=None)
load_note = by_subject(header=text("Loaded by ", loaded_by, "."), other="")
unstudied = Fact(
    "unstudied", "unstudied", "", "Scenarios of a device upstream that has none", each("unstudied", scenarios)
)
all_loads_known = by_subject(header=unstudied, outlet=device_type, other=True)
"""The worst single relief is not known while a device upstream has no scenario, nor an outlet's flow without a type."""

header_inlet = Fact(
    "header_inlet",
    "header",
    "",
    "Inlet of the header that follows",
    raised(one("header", "pipe_state"), by_subject(header=0.0, other=constant_back_pressure - flare_pressure)),
)
_open_end = when(known(destination), constant_back_pressure + atmosphere, missing("discharges_to"))
_beyond = when(count("header") > 0, header_inlet, by_subject(header=flare_pressure + atmosphere, other=_open_end))
end_pressure = Fact(
    "end_pressure",
    "P_end",
    "Pa(a)",
    "Pressure into which the outlet discharges",
    when(count("header") > 0, header_inlet["inlet_pressure"], _open_end),
)


def built_up_at(prefix: str, mark: str, occasion: str, pipe_flow: Formula) -> tuple[PipeFact, Fact]:
    """Declares the state of each pipe at a flow, and the back pressure that this builds up at the device."""
    name = f"{prefix}pipe_state"
    onward = when(count("next") > 0, one("next", name), _beyond)
    state = PipeFact(
        name, f"flow{mark}", "", f"Flow along the pipe{occasion}", pipe_in_flow(medium, pipe_flow, pipe.shape, onward)
    )
    at_device = when(
        count("outlet") > 0, one("outlet", state)["inlet_pressure"], has_outlet, end_pressure, missing("outlet")
    )
    flange = Fact(
        f"{prefix}flange_pressure", f"P{mark}_2", "Pa(a)", f"Pressure at the device's outlet{occasion}", at_device
    )
    built_up = largest(flange - atmosphere - constant_back_pressure, 0.0)
    return state, Fact(
        f"{prefix}computed_back_pressure",
        f"ΔP{mark}_b,calc",
        "Pa",
        f"Built-up back pressure, computed{occasion}",
        built_up,
    )


pipe_state, computed_back_pressure = built_up_at("", "", "", flow)
built_up_back_pressure = Fact(
    "built_up_back_pressure",
    "ΔP_b",
    "Pa",
    "Built-up back pressure",
    computed_back_pressure,
    key="scenario.built_up_back_pressure",
    share_of=set_pressure,
)
has_back_pressure = entered("built_up_back_pressure", "scenario.built_up_back_pressure")
total_back_pressure = Fact(
    "total_back_pressure", "P_b", "Pa(g)", "Total back pressure", constant_back_pressure + built_up_back_pressure
)

is_mixture_of_phases = Fact(
    "is_mixture_of_phases", "mixed", "", "Unlike phases mix in this header", is_mixed(header_medium)
)
_mixed_here = by_subject(header=is_mixture_of_phases, other=False)
phases_mix = Fact(
    "phases_mix",
    "phases mix",
    "",
    "Unlike phases mix in a header here or downstream",
    when(count("header") > 0, one("header", "phases_mix"), _mixed_here),
)
MIXED_PHASES = "Unlike phases mix in the header. They are taken as homogeneous, but may separate and slug."
back_pressure_in_doubt = ~has_back_pressure & phases_mix
DENSE_Z = 0.5
"""The method keeps Z all the way to the exit. Below this, that understates pressure and velocity by a third or more."""
_is_dense = by_subject(
    line=False,
    header=(header_medium["phase"] == "gas") & (header_medium["z"] < DENSE_Z),
    other=fluid.is_gas & (fluid.z < DENSE_Z),
)
DENSE_GAS = Case(
    _is_dense,
    "review",
    "The gas is so dense (Z below 0.5) that it expands far more in the piping than the method takes it to.",
)

stated_service = Fact("service", "service", "", "Service", key="service")
service = PipeFact(
    "pipe_service",
    "service",
    "",
    "Service of the pipe",
    by_subject(line=stated_service, header="header", outlet=when(destination == "atmosphere", "vent", "tailpipe")),
)
exit_phase = PipeFact(
    "exit_phase",
    "phase",
    "",
    "Phase at the pipe's exit",
    by_subject(
        line=fluid.phase,
        other=when(first(pipe_state["exit_sound_speed"] == None, False), "liquid", medium["phase"]),  # noqa: E711
    ),
)
exit_density = PipeFact(
    "exit_density",
    "ρ_e",
    "kg/m3",
    "Density where the flow is fastest",
    by_subject(line=fluid.density, other=pipe_state["exit_density"]),
)
exit_sound_speed = PipeFact(
    "exit_sound_speed",
    "c_e",
    "m/s",
    "Speed of sound where the flow is fastest",
    by_subject(line=fluid.open_sound_speed, other=pipe_state["exit_sound_speed"]),
)
velocity = PipeFact("velocity", "u", "m/s", "Velocity", flow / (exit_density * pipe.flow_area))
mach = PipeFact(
    "mach",
    "Ma",
    "1",
    "Mach number",
    by_subject(line=velocity / exit_sound_speed, other=smallest(velocity / exit_sound_speed, 1.0)),
)

PIPES = ("line", "outlet", "header")
"""The subjects on which a pipe in flow is judged."""
MIXED_HEADER = Case(_mixed_here, "review", MIXED_PHASES)
"""The homogeneous mixture is too rough a picture either to clear a header or to condemn it."""
PIPE_DOUBTS = [MIXED_HEADER, DENSE_GAS]
