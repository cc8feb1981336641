"""The inlet as a pressure wave sees it: the speed of the wave, and the length to where it turns back."""

from rules.engine import Fact, Formula, PipeFact, count, each, first, given, one, solver, sqrt, total, when
from rules.facts import fluid, pipe
from rules.facts.inlet import along_inlet, inlet_length, reflects
from rules.physics import piping


@solver(version=1, answer={"modulus": ("Young's modulus", "Pa"), "restraint": ("Factor on d/t", "1")})
def wall_stiffness(material: str, anchoring: str) -> dict[str, float]:
    """Young's modulus of the material, and the factor on d/t for the way in which the pipe is anchored."""
    modulus, restraint = piping.wall_stiffness(material, anchoring)
    return {"modulus": modulus, "restraint": restraint}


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
    source="Korteweg",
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

has_reducer = PipeFact("has_reducer", "reducer", "", "The pipe has a reducer", given("pipe.fittings.reducer"))
_keeps_bore = (count("previous") > 0) & (one("previous", pipe.inside_diameter) == pipe.inside_diameter)
run_length = PipeFact(
    "run_length",
    "L_run",
    "m",
    "Length of this pipe and of those of its bore just before it",
    when(_keeps_bore, one("previous", "run_length") + pipe.length, pipe.length),
)
starts_at_reflection = PipeFact(
    "starts_at_reflection",
    "reflects",
    "",
    "The pipe starts at a reflection point",
    (count("previous") > 0)
    & ~has_reducer
    & ~one("previous", has_reducer)
    & reflects(one("previous", pipe.flow_area), one("previous", run_length), pipe.flow_area, pipe.inside_diameter),
    source="API 520 Part II",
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
