"""The inlet: its pressure loss, its length as a pressure wave sees it, and the speed of that wave."""

from typing import Any

from rules.engine import (
    Fact,
    Formula,
    PipeFact,
    count,
    each,
    first,
    given,
    known,
    largest,
    missing,
    one,
    smallest,
    solver,
    sqrt,
    total,
    when,
)
from rules.facts import fluid, pipe
from rules.facts.device import rated_pressure, set_pressure
from rules.facts.rating import relief_flow
from rules.facts.site import entered
from rules.physics import pipe_flow, piping
from rules.physics.media import Medium

REFLECTING_AREA, REFLECTING_LENGTH = 10, 20
"""A wave turns back at a step into this many times the area, if that pipe is longer than this many small diameters."""


@solver(version=1)
def darcy_factor(reynolds: float, relative_roughness: float) -> float:
    """Colebrook's friction factor, or 64/Re in laminar flow."""
    return piping.darcy_factor(reynolds, relative_roughness)


@solver(version=1, answer={"pressure_loss": ("Loss of stagnation pressure", "Pa"), "chokes": ("The inlet chokes", "")})
def adiabatic_inlet(medium: Medium, flow: float, pipes: list[piping.Shape], pressure: float) -> dict[str, Any]:
    """The loss of stagnation pressure in compressible flow. If the inlet chokes, the loss at choking."""
    loss, chokes = pipe_flow.stagnation_loss(medium, flow, pipes, pressure)
    return {"pressure_loss": loss, "chokes": chokes}


@solver(version=1, answer={"modulus": ("Young's modulus", "Pa"), "restraint": ("Factor on d/t", "1")})
def wall_stiffness(material: str, anchoring: str) -> dict[str, float]:
    """Young's modulus of the material, and the factor on d/t for the way in which the pipe is anchored."""
    modulus, restraint = piping.wall_stiffness(material, anchoring)
    return {"modulus": modulus, "restraint": restraint}


has_reducer = PipeFact("has_reducer", "reducer", "", "The pipe has a reducer", given("pipe.fittings.reducer"))


def _reflects(link: str, area: Formula, diameter: Formula) -> Formula:
    is_wide = one(link, pipe.flow_area) >= REFLECTING_AREA * area
    return is_wide & (one(link, pipe.length) > REFLECTING_LENGTH * diameter)


line_is_inlet = Fact(
    "line_is_inlet",
    "line counts",
    "",
    "The line that the valve is mounted on is part of its inlet",
    (count("path") > 1) & ~_reflects("path", one("inlet", pipe.flow_area), one("inlet", pipe.inside_diameter)),
)


def along_inlet(fact: Formula) -> Formula:
    """The list of a fact of each pipe between the protected item and the valve."""
    return when(count("inlet") == 0, missing("inlet"), line_is_inlet, each("path", fact), each("inlet", fact))


inlet_length = Fact("inlet_length", "L_in", "m", "Length of the inlet", total(along_inlet(pipe.length)))
inlet_area = Fact("inlet_area", "A_in", "m2", "Smallest flow area of the inlet", smallest(along_inlet(pipe.flow_area)))
bore_changes = largest(along_inlet(pipe.flow_area)) > inlet_area


def inlet_loss_at(prefix: str, mark: str, occasion: str, flow: Formula) -> tuple[Fact, Fact]:
    """Declares the inlet's unrecovered loss at a flow, and whether the inlet chokes."""
    reynolds = PipeFact(
        f"{prefix}reynolds",
        f"Re{mark}",
        "1",
        f"Reynolds number{occasion}",
        flow * pipe.inside_diameter / (pipe.flow_area * fluid.viscosity),
    )
    friction = PipeFact(
        f"{prefix}friction_factor",
        f"f{mark}",
        "1",
        f"Darcy friction factor{occasion}",
        darcy_factor(reynolds, pipe.roughness / pipe.inside_diameter),
    )
    heads = friction * pipe.length / pipe.inside_diameter + pipe.total_k
    pipe_loss = PipeFact(
        f"{prefix}pipe_loss",
        f"ΔP{mark}_i",
        "Pa",
        f"Loss in the pipe{occasion}",
        when(pipe.has_fittings, heads + pipe.laminar_k / largest(reynolds, piping.LEAST_REYNOLDS), heads)
        * flow**2
        / (2 * fluid.density * pipe.flow_area**2),
    )
    plain = Fact(
        f"{prefix}friction_loss",
        f"ΔP{mark}_Darcy",
        "Pa",
        f"Inlet loss at constant density{occasion}",
        total(along_inlet(pipe_loss)),
    )
    adiabatic = Fact(
        f"{prefix}adiabatic_inlet",
        f"inlet flow{mark}",
        "",
        f"Compressible flow in the inlet{occasion}",
        adiabatic_inlet(fluid.medium, flow, along_inlet(pipe.shape), rated_pressure),
    )
    expands = ~fluid.is_liquid | (fluid.flashes & fluid.is_looked_up)
    is_large = plain > 0.1 * rated_pressure
    # Below both bounds a gas is far from sonic. A mixture can choke at any velocity.
    may_choke = ~fluid.is_gas | is_large | ((flow / inlet_area) ** 2 / fluid.density > 0.1 * rated_pressure)
    chokes = Fact(
        f"{prefix}inlet_chokes",
        f"chokes{mark}",
        "",
        f"The inlet chokes{occasion}",
        when(expands, may_choke & adiabatic["chokes"], plain >= rated_pressure - first(fluid.vapour_pressure, 0.0)),
    )
    loss = Fact(
        f"{prefix}computed_inlet_loss",
        f"ΔP{mark}_f,calc",
        "Pa",
        f"Inlet loss, computed{occasion}",
        when(first(expands & (is_large | chokes), True) & known(plain), adiabatic["pressure_loss"], plain),
        source="API 520 Part II",
    )
    return loss, chokes


computed_inlet_loss, computed_choking = inlet_loss_at("", "", "", relief_flow)
inlet_loss = Fact(
    "inlet_loss", "ΔP_f", "Pa", "Inlet loss", computed_inlet_loss, key="scenario.inlet_loss", share_of=set_pressure
)
has_inlet_loss = entered("inlet_loss", "scenario.inlet_loss")
inlet_chokes = ~has_inlet_loss & first(computed_choking, False)
CHOKED_INLET = "The inlet chokes: it cannot pass the valve's rated flow."

anchoring = PipeFact("anchoring", "anchoring", "", "Anchoring", key="pipe.anchoring", default="expansion-joints")
stiffness = PipeFact("wall_stiffness", "wall", "", "Stiffness of the wall", wall_stiffness(pipe.material, anchoring))


def slowed_by_wall(speed: Formula, density: Formula, diameter_over_wall: Formula, wall: Formula) -> Formula:
    """The speed of a pressure wave in a liquid inside an elastic wall, whose `wall_stiffness` is given."""
    return speed / sqrt(1 + wall["restraint"] * diameter_over_wall * density * speed**2 / wall["modulus"])


wave_speed = PipeFact(
    "wave_speed",
    "c_i",
    "m/s",
    "Wave speed in the pipe, slowed by its wall",
    slowed_by_wall(fluid.open_sound_speed, fluid.density, pipe.inside_diameter / pipe.wall, stiffness),
)
transit_time = PipeFact("transit_time", "t_i", "s", "Time for a wave to pass the pipe", pipe.length / wave_speed)
sound_speed = Fact(
    "sound_speed",
    "c",
    "m/s",
    "Speed of sound in the inlet",
    when(
        ~fluid.is_liquid,
        fluid.open_sound_speed,
        first(inlet_length > 0, True),
        inlet_length / total(along_inlet(transit_time)),
        one("inlet", wave_speed),
    ),
    key="scenario.sound_speed",
)

starts_at_reflection = PipeFact(
    "starts_at_reflection",
    "reflects",
    "",
    "The pipe starts at a reflection point",
    (count("previous") > 0)
    & ~has_reducer
    & ~one("previous", has_reducer)
    & _reflects("previous", pipe.flow_area, pipe.inside_diameter),
)
reflects_onward = PipeFact(
    "reflects_onward",
    "reflects onward",
    "",
    "A reflection point lies between this pipe and the valve",
    (count("next") > 0) & (one("next", starts_at_reflection) | one("next", "reflects_onward")),
)
acoustic_part = PipeFact(
    "acoustic_part", "L_a,i", "m", "Length of the pipe that the wave travels", when(reflects_onward, 0.0, pipe.length)
)
has_reflection = (count("inlet") > 1) & one("inlet", reflects_onward)
wave_length = Fact(
    "wave_length",
    "L_w",
    "m",
    "Length from the valve to the first reflection point",
    when(has_reflection, total(each("inlet", acoustic_part)), inlet_length),
)
