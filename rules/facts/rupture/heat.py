"""What decides the heat that passes between the two fluids once they meet."""

from typing import Any

from rules.engine import Fact, Formula, first, solver, when
from rules.facts.rupture import sides
from rules.facts.rupture.sides import both
from rules.physics.rupture.forms import Heat, Warmth

specific_heat = both("specific_heat", "c_p", "J/(kg K)", "Specific heat", key="fluid.specific_heat")


@solver(version=1)
def warmth_by_name(fluid: dict[str, Any], temperature: float, enthalpy: float) -> Warmth:
    """The real fluid takes up heat as CoolProp says."""
    if "composition" in fluid:
        return {"temperature": temperature, "composition": fluid["composition"], "enthalpy": enthalpy}
    return {"temperature": temperature, "name": fluid["name"], "enthalpy": enthalpy}


@solver(version=1)
def warmth_by_properties(temperature: float, specific_heat: float | None) -> Warmth:
    """A gas takes up heat as an ideal one. Any other fluid keeps its temperature unless it has a specific heat."""
    if specific_heat is None:
        return {"temperature": temperature}
    return {"temperature": temperature, "specific_heat": specific_heat}


@solver(version=1)
def meeting_fluids(source: Warmth, low: Warmth) -> Heat:
    """The two fluids, which come to one temperature."""
    return {"source": source, "low": low}


def _warmth(side: str) -> Formula:
    temperature = sides.temperature.on(side)
    return when(
        sides.is_flashed.on(side),
        warmth_by_name(sides.fluid.on(side), temperature, sides.state.on(side)["enthalpy"]),
        warmth_by_properties(temperature, first(specific_heat.on(side), None)),
    )


warmth = both("warmth", "warmth", "", "How the fluid takes up heat", _warmth)
source_is_plain_mixture = Fact(
    "source_is_plain_mixture",
    "by ω",
    "",
    "The source is two-phase and has no name, so what heat does to it is not known",
    ~sides.is_flashed.source & (sides.phase.source == "two-phase"),
)
is_plain_liquid = both(
    "is_plain_liquid",
    "plain liquid",
    "",
    "The fluid is a liquid given by its properties",
    lambda side: ~sides.is_flashed.on(side) & (sides.phase.on(side) == "liquid"),
)
_keeps_temperature = ~sides.is_named.low & ~sides.low_holds_gas & (first(specific_heat.low, 0.0) == 0)
heat_is_idle = Fact(
    "heat_is_idle",
    "no heat",
    "",
    "Heat changes no volume: the source is a plain liquid, and the low side keeps its temperature",
    is_plain_liquid.source & _keeps_temperature,
)
heat = Fact(
    "rupture_heat",
    "heat",
    "",
    "The fluids as they exchange heat",
    when(source_is_plain_mixture | heat_is_idle, None, meeting_fluids(warmth.source, warmth.low)),
)
