"""Flow behind a device, worked upstream from the exit through headers and outlet pipes, and the back pressure."""

from typing import Any

from rules.engine import (
    Fact,
    Formula,
    PipeFact,
    by_subject,
    count,
    first,
    given,
    largest,
    missing,
    one,
    smallest,
    solver,
    when,
)
from rules.engine.entered import ATMOSPHERE, PROCESS
from rules.facts import fluid, pipe
from rules.facts.device import (
    API_520,
    constant_back_pressure,
    destination,
    flare_pressure,
    set_pressure,
    variable_back_pressure,
)
from rules.facts.header_loads import header_medium, is_tailpipe, summed_load, through_tailpipe
from rules.facts.rating import has_outlet, outlets, relief_flow
from rules.facts.site import atmosphere, entered
from rules.physics import media, pipe_flow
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


@solver(version=2, answer=PIPE_STATE)
def pipe_in_flow(medium: media.Medium, flow: float, pipe: Shape, onward: Any, loss: float) -> pipe_flow.PipeState:
    """Both ends of the pipe, from its exit upstream: Fanno flow for gas, Darcy for liquid, omega for two phases, and
    its own table for a real fluid. A rise adds the weight of all but gas, and a flare tip adds its loss.

    The exit is at the pressure of what follows, or at the choking pressure if that is higher.
    """
    return pipe_flow.pipe_state(medium, flow, pipe, onward, loss)


@solver(version=1, answer={"inlet_pressure": ("Pressure at the header's inlet", "Pa(a)")})
def raised(state: dict[str, Any], pressure: float) -> dict[str, Any]:
    """The header's inlet as an outlet pipe meets it, with any superimposed pressure above the header's own added."""
    return {key: state[key] for key in ("diameter", "inlet_velocity_head")} | {
        "inlet_pressure": state["inlet_pressure"] + pressure
    }


line_flow = Fact("line_flow", "m_line", "kg/s", "Flow in the line", key="scenario.flow")
tailpipe_flow = through_tailpipe("", "", "", relief_flow)
flow = PipeFact(
    "pipe_flow",
    "m_p",
    "kg/s",
    "Flow in the pipe",
    by_subject(line=line_flow, header=when(is_tailpipe, tailpipe_flow, summed_load), outlet=relief_flow / outlets),
)
medium = by_subject(header=header_medium, other=fluid.medium)

is_tip = Fact("is_tip", "tip", "", "The header has a stated pressure drop", given("pressure_drop") | given("at_flow"))
tip_drop = Fact("tip_drop", "ΔP_tip,0", "Pa", "Stated pressure drop of the flare tip or seal", key="pressure_drop")
tip_flow = Fact("tip_flow", "m_tip,0", "kg/s", "Flow at which that drop holds", key="at_flow")

ends_in_open = Fact(
    "ends_in_open",
    "open end",
    "",
    "The device discharges to the atmosphere or to the process",
    destination.is_one_of(ATMOSPHERE, PROCESS),
)
ends_nowhere = (count("terminal") == 0) & ~ends_in_open
"""The destination is the name of a header that the register does not hold."""
_open_end = when(ends_in_open, constant_back_pressure + atmosphere, missing("discharges_to"))
_above_flare = by_subject(header=0.0, other=constant_back_pressure - flare_pressure)
header_inlet = Fact(
    "header_inlet", "header", "", "Inlet of the header that follows", raised(one("header", "pipe_state"), _above_flare)
)
end_pressure = Fact(
    "end_pressure",
    "P_end",
    "Pa(a)",
    "Pressure into which the piping discharges",
    when(
        count("header") > 0,
        header_inlet["inlet_pressure"],
        by_subject(header=flare_pressure + atmosphere, other=_open_end),
    ),
)
run_end_pressure = Fact(
    "run_end_pressure",
    "P_run",
    "Pa(a)",
    "Pressure behind a disk's outlet and the headers that only it feeds",
    when(count("last_tailpipe") > 0, one("last_tailpipe", end_pressure) + _above_flare, end_pressure),
)
_beyond = when(count("header") > 0, header_inlet, end_pressure)


def _along_pipes(
    prefix: str, mark: str, occasion: str, pipe_flow: Formula, beyond: Formula, end: Formula
) -> tuple[PipeFact, Fact]:
    """Declares the state of each pipe at a flow, and the back pressure that this builds up at the device."""
    name = f"{prefix}pipe_state"
    onward = when(count("next") > 0, one("next", name), beyond)
    tip_loss = Fact(
        f"{prefix}tip_loss",
        f"ΔP{mark}_tip",
        "Pa",
        f"Loss in the flare tip or seal{occasion}",
        when(is_tip, tip_drop * (pipe_flow / tip_flow) ** 2, 0.0),
    )
    loss = by_subject(header=tip_loss, other=0.0)
    state = PipeFact(
        name,
        f"flow{mark}",
        "",
        f"Flow along the pipe{occasion}",
        pipe_in_flow(medium, pipe_flow, pipe.shape, onward, loss),
    )
    flange = Fact(
        f"{prefix}flange_pressure",
        f"P{mark}_2",
        "Pa(a)",
        f"Pressure at the device's outlet{occasion}",
        when(count("outlet") > 0, one("outlet", state)["inlet_pressure"], has_outlet, end, missing("outlet")),
    )
    built_up = Fact(
        f"{prefix}computed_back_pressure",
        f"ΔP{mark}_b,calc",
        "Pa",
        f"Built-up back pressure, computed{occasion}",
        largest(flange - atmosphere - constant_back_pressure, 0.0),
        source=API_520,
    )
    return state, built_up


def built_up_at(prefix: str, mark: str, occasion: str, device_flow: Formula) -> Fact:
    """Declares the built-up back pressure at another flow of the device. A shared header keeps its load."""
    tail_flow = through_tailpipe(prefix, mark, occasion, device_flow)
    inlet = Fact(
        f"{prefix}header_inlet",
        f"header{mark}",
        "",
        f"Inlet of the header that follows{occasion}",
        when(count("tailpipe") > 0, raised(one("tailpipe", f"{prefix}pipe_state"), _above_flare), header_inlet),
    )
    pipe_flow = PipeFact(
        f"{prefix}pipe_flow",
        f"m{mark}_p",
        "kg/s",
        f"Flow in the pipe{occasion}",
        by_subject(header=tail_flow, other=device_flow / outlets),
    )
    has_header = count("header") > 0
    beyond, end = when(has_header, inlet, end_pressure), when(has_header, inlet["inlet_pressure"], end_pressure)
    return _along_pipes(prefix, mark, occasion, pipe_flow, beyond, end)[1]


pipe_state, computed_back_pressure = _along_pipes("", "", "", flow, _beyond, end_pressure)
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
superimposed_total = Fact(
    "superimposed_total",
    "P_sup,max",
    "Pa(g)",
    "Highest back pressure while the device is shut: constant and variable",
    constant_back_pressure + variable_back_pressure,
    source=API_520,
)
total_back_pressure = Fact(
    "total_back_pressure",
    "P_b",
    "Pa(g)",
    "Total back pressure",
    superimposed_total + built_up_back_pressure,
    source=API_520,
)

stated_service = Fact("service", "service", "", "Service", key="service")
service = PipeFact(
    "pipe_service",
    "service_pipe",
    "",
    "Service of the pipe",
    by_subject(
        line=stated_service,
        header=when(is_tailpipe, "tailpipe", "header"),
        outlet=when(destination == ATMOSPHERE, "vent", "tailpipe"),
    ),
)
exit_phase = PipeFact(
    "exit_phase",
    "phase_e",
    "",
    "Phase at the pipe's exit",
    by_subject(line=fluid.phase, other=first(pipe_state["exit_phase"], medium["phase"])),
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
