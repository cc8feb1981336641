"""Steady flow through pipes: one pipe from its exit, an inlet from its source, and the flow that a run can pass."""

from collections.abc import Sequence
from typing import TypedDict

from rules.physics.constants import GRAVITY
from rules.physics.media import Behaviour, Gas, Liquid, Medium, Mixture, root, root_above
from rules.physics.piping import Shape, mass_flux, resistance
from rules.physics.tabulated import RealFluid

CLIMBING_STEPS = 12
LEAST_FLUX = 1e-3
"""In kg/m²s. It stands for no flow in a rising pipe, which then still holds its column."""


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
    exit_phase: str
    velocity_heads_lost: float
    choked: bool


def behaviour(medium: Medium) -> Behaviour:
    """The flow model of a medium."""
    if "isenthalp" in medium:
        return RealFluid(medium)
    phase = medium["phase"]
    return Gas(medium) if phase == "gas" else Liquid(medium) if phase == "liquid" else Mixture(medium)


def pipe_state(medium: Medium, flow: float, shape: Shape, onward: "PipeState | float", loss: float = 0.0) -> PipeState:
    """The pipe that leads into another, or into a space at a pressure. A further `loss` is taken at its inlet."""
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
    rise = shape.get("rise", 0.0)
    inlet_pressure = loss + (
        _below(model, exit_pressure, flux, heads, rise) if rise > 0 else model.upstream(exit_pressure, flux, heads)
    )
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
        "exit_phase": model.phase(exit_pressure),
        "velocity_heads_lost": heads,
        "choked": choke >= pressure,
    }


def _below(model: Behaviour, exit_pressure: float, flux: float, heads: float, rise: float) -> float:
    """The pressure at the foot of a rising pipe. The weight of all but gas counts as further velocity heads.

    They go with the density squared, so Runge and Kutta's method adds them up from the exit down.
    """
    level = model.upstream(exit_pressure, flux, heads)
    if model.phase(exit_pressure) == model.phase(level) == "gas":
        return level
    flux = max(flux, LEAST_FLUX)

    def step(behind: float) -> float:
        pressure = model.upstream(exit_pressure, flux, behind)
        density = 0.0 if model.phase(pressure) == "gas" else model.state(pressure, flux)[0]
        return (heads + 2 * GRAVITY * rise * (density / flux) ** 2) / CLIMBING_STEPS

    passed = 0.0
    for _ in range(CLIMBING_STEPS):
        first = step(passed)
        second = step(passed + first / 2)
        third = step(passed + second / 2)
        passed += (first + 2 * second + 2 * third + step(passed + third)) / 6
    return model.upstream(exit_pressure, flux, passed)


def run_flow(medium: Medium, runs: Sequence[tuple[Shape, float]], source: float, end: float) -> float:
    """The flow from a stagnation pressure to an end pressure. Each pipe comes with its number of parallel runs."""
    if source <= end:
        return 0.0

    def excess(flow: float) -> float:
        state = pipe_state(medium, flow / runs[-1][1], runs[-1][0], end)
        for shape, number in reversed(runs[:-1]):
            state = pipe_state(medium, flow / number, shape, state)
        return behaviour(medium).stagnation(state["inlet_pressure"], mass_flux(flow / runs[0][1], runs[0][0])) - source

    least = 1e-6
    while least < 1e6 and excess(10 * least) < 0:
        least *= 10
    return root_above(excess, least)


def stagnation_loss(
    medium: Medium, fluxes: Sequence[float], shapes: Sequence[Shape], source: float
) -> tuple[float, bool]:
    """The stagnation pressure that gas or a mixture loses in an inlet, at a mass flux in each pipe, and if it chokes.

    If it does, the loss is that at the largest fraction of those fluxes which the inlet passes.
    """
    if not any(fluxes):
        return 0.0, False
    model = behaviour(medium)

    def passage(fraction: float) -> tuple[float, float]:
        """The stagnation pressure that arrives, and the least that any pipe has to spare before it chokes."""
        pressure, spare = source, source
        for shape, whole in zip(shapes, fluxes, strict=True):
            flux = max(fraction * whole, LEAST_FLUX)
            pressure, left = _after(model, pressure, flux, resistance(shape, flux, medium["viscosity"]))
            spare = min(spare, left)
            if spare < 0:
                break
        return pressure, spare

    arriving, spare = passage(1.0)
    if spare >= 0:
        return source - arriving, False
    too_much = 1.0
    while passage(too_much / 10)[1] < 0:
        too_much /= 10
    most = root(lambda fraction: passage(fraction)[1], too_much / 10, too_much)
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
