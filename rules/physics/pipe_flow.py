"""Steady flow through pipes: one pipe from its exit, an inlet from its source, and the flow that a run can pass."""

from collections.abc import Sequence
from typing import TypedDict

from rules.physics.media import Behaviour, Medium, behaviour, root, root_above
from rules.physics.piping import Shape, mass_flux, resistance


class PipeState(TypedDict):
    """Both ends of a pipe in flow. Pressures are static and absolute; a liquid has no `sound_speed` here."""

    diameter: float
    inlet_pressure: float
    inlet_density: float
    inlet_sound_speed: float | None
    inlet_velocity_head: float
    exit_pressure: float
    exit_density: float
    exit_sound_speed: float | None
    velocity_heads_lost: float
    choked: bool


def pipe_state(medium: Medium, flow: float, shape: Shape, onward: "PipeState | float") -> PipeState:
    """The pipe that leads into another, or into a space at a pressure."""
    model, flux = behaviour(medium), mass_flux(flow, shape)
    if isinstance(onward, dict):
        pressure = onward["inlet_pressure"]
        if onward["diameter"] < shape["diameter"]:
            own_head = flux**2 / (2 * model.state(max(pressure, model.choke(flux)), flux)[0])
            pressure += max(onward["inlet_velocity_head"] - own_head, 0.0)
    else:
        pressure = onward
    choke = model.choke(flux)
    exit_pressure = max(pressure, choke)
    heads = resistance(shape, flux, medium["viscosity"])
    inlet_pressure = model.upstream(exit_pressure, flux, heads)
    inlet_density, inlet_sound_speed = model.state(inlet_pressure, flux)
    exit_density, exit_sound_speed = model.state(exit_pressure, flux)
    return {
        "diameter": shape["diameter"],
        "inlet_pressure": inlet_pressure,
        "inlet_density": inlet_density,
        "inlet_sound_speed": inlet_sound_speed,
        "inlet_velocity_head": flux**2 / (2 * inlet_density),
        "exit_pressure": exit_pressure,
        "exit_density": exit_density,
        "exit_sound_speed": exit_sound_speed,
        "velocity_heads_lost": heads,
        "choked": choke >= pressure,
    }


def run_flow(medium: Medium, runs: Sequence[tuple[Shape, int]], source: float, end: float) -> float:
    """The flow from a stagnation pressure to an end pressure. Each pipe comes with its number of parallel runs."""
    if source <= end:
        return 0.0

    def excess(flow: float) -> float:
        state = pipe_state(medium, flow / runs[-1][1], runs[-1][0], end)
        for shape, number in reversed(runs[:-1]):
            state = pipe_state(medium, flow / number, shape, state)
        return behaviour(medium).stagnation(state["inlet_pressure"], mass_flux(flow / runs[0][1], runs[0][0])) - source

    return root_above(excess, 1e-6)


def stagnation_loss(medium: Medium, flow: float, shapes: Sequence[Shape], source: float) -> tuple[float, bool]:
    """The stagnation pressure that gas or a mixture loses in an inlet, and whether it chokes.

    If it does, the loss is that at the largest flow which the inlet passes.
    """
    if flow == 0:
        return 0.0, False
    model = behaviour(medium)

    def passage(trial: float) -> tuple[float, float]:
        """The stagnation pressure that arrives, and the least that any pipe has to spare before it chokes."""
        pressure, spare = source, source
        for shape in shapes:
            flux = mass_flux(trial, shape)
            pressure, left = _after(model, pressure, flux, resistance(shape, flux, medium["viscosity"]))
            spare = min(spare, left)
            if spare < 0:
                break
        return pressure, spare

    arriving, spare = passage(flow)
    if spare >= 0:
        return source - arriving, False
    too_much = flow
    while passage(too_much / 10)[1] < 0:
        too_much /= 10
    most = root(lambda trial: passage(trial)[1], too_much / 10, too_much)
    return source - passage(most * (1 - 1e-10))[0], True


def _after(model: Behaviour, stagnation: float, flux: float, heads: float) -> tuple[float, float]:
    """The stagnation pressure behind a resistance, and what is to spare before it; negative if the flux cannot pass."""

    def excess(exit_pressure: float) -> float:
        return model.stagnation(model.upstream(exit_pressure, flux, heads), flux) - stagnation

    choke = model.choke(flux)
    spare = -excess(choke)
    return (
        model.stagnation(root(excess, choke, stagnation), flux) if spare > 0 else model.stagnation(choke, flux)
    ), spare
