"""The heat that drives each kilogram out of a heated item: by boiling it, or else by expanding it."""

from typing import Any

from rules.engine import Fact, constant, first, known, largest, missing, smallest, solver, when
from rules.facts import stated_fluid as stated
from rules.facts.codes import relieving_pressure
from rules.facts.loads import source
from rules.facts.loads.method import EXPANSION, HEAT_INPUT, WETTED_FIRE, method, sign
from rules.facts.loads.walls import API_521
from rules.facts.site import atmosphere, entered
from rules.physics.substances import components_of

LEAST_LATENT_HEAT = constant("λ_floor", "J/kg", "API 521's latent heat near the critical point", 115e3)
AMBIENT = constant("T_air", "K", "Warm air", 293.15)
LEAST_SHARE = constant("s_least", "1", "Least fraction of an entered figure that the computed one may be", 0.9)
NEAR_CRITICAL = "The latent heat is under 115 kJ/kg: the liquid boils near its critical point, where it is uncertain."
BOILING = {
    "latent_heat": ("Latent heat", "J/kg"),
    "temperature": ("Boiling temperature", "K"),
    "molar_mass": ("Molar mass of the vapour", "kg/kmol"),
    "vapour_density": ("Density of the vapour", "kg/m3"),
    "liquid_density": ("Density of the liquid", "kg/m3"),
    "boiled_off": ("Fraction that has boiled off", "1"),
}
SWELLING = {
    "temperature": ("Temperature", "K"),
    "expansion_coefficient": ("Cubic expansion coefficient", "1/K"),
    "specific_heat": ("Specific heat", "J/(kg K)"),
}


@solver(version=1, answer=BOILING, is_slow=True)
def boil_off(fluid: dict[str, Any], pressure: float) -> Any:
    """The liquid at its boiling point, from CoolProp. A mixture is boiled in steps of 5 % until 90 % has gone, with no
    credit for warming it, and the step whose vapour needs the most area governs."""
    from rules.physics.boiling import governing_step

    return dict(governing_step(components_of(fluid), pressure))


@solver(version=1, is_slow=True)
def is_above_critical(fluid: dict[str, Any], pressure: float) -> bool:
    """Whether the fluid is a pure one at or above its critical pressure."""
    from rules.physics.loads.heating import critical_pressure

    critical = critical_pressure(components_of(fluid))
    return critical is not None and pressure >= critical


@solver(version=1, answer=SWELLING, is_slow=True)
def supercritical_step(fluid: dict[str, Any], pressure: float, back_pressure: float) -> Any:
    """The temperature along the isobar at which the flow Q·α/cp needs the most area, from CoolProp."""
    from rules.physics.loads.heating import worst_supercritical_step

    return dict(worst_supercritical_step(components_of(fluid), pressure, back_pressure))


@solver(version=1, is_slow=True)
def boils_at(fluid: dict[str, Any], pressure: float, temperature: float) -> bool:
    """Whether the fluid is no longer all liquid at this pressure and temperature, from CoolProp."""
    from rules.physics.loads.heating import can_boil

    return can_boil(components_of(fluid), pressure, temperature)


@solver(version=1, answer=SWELLING, is_slow=True)
def liquid_swelling(fluid: dict[str, Any], pressure: float, coldest: float, hottest: float) -> Any:
    """The liquid at the temperature in this range where α/cp is largest, from CoolProp."""
    from rules.physics.loads.heating import greatest_swelling

    return dict(greatest_swelling(components_of(fluid), pressure, coldest, hottest))


_liquid_temperature = first(stated.stated_temperature, source.temperature)
hottest = Fact(
    "hottest_liquid",
    "T_hot",
    "K",
    "Highest temperature of the shut-in liquid",
    largest(source.temperature, _liquid_temperature),
)
has_latent_heat = entered("latent_heat", "scenario.latent_heat")
trapped_liquid_boils = Fact(
    "trapped_liquid_boils",
    "boils",
    "",
    "The heat source can boil the shut-in liquid at the relieving pressure",
    when(
        stated.is_named,
        boils_at(stated.fluid, relieving_pressure, hottest),
        first(stated.stated_phase == "gas", False) | (first(source.vapour_pressure, 0.0) >= relieving_pressure),
    ),
)
boils = sign(
    "load_boils",
    "The load is that of a boiling liquid",
    method.is_one_of(WETTED_FIRE, HEAT_INPUT) | ((method == EXPANSION) & trapped_liquid_boils),
)

is_supercritical = Fact(
    "is_supercritical",
    "supercritical",
    "",
    "The fluid relieves above its critical pressure, where nothing boils",
    stated.is_named & is_above_critical(stated.fluid, relieving_pressure),
)
step = Fact("boiling_step", "boiling", "", "The liquid as it boils", boil_off(stated.fluid, relieving_pressure))
dense_step = Fact(
    "supercritical_step",
    "step",
    "",
    "The worst step in heating the fluid",
    supercritical_step(stated.fluid, relieving_pressure, atmosphere),
    source="Ouderkirk (2002)",
)
is_near_critical = Fact(
    "is_near_critical",
    "near critical",
    "",
    "The liquid is near its critical point",
    step["latent_heat"] < LEAST_LATENT_HEAT,
)
# Where the vapour is nearly as dense as the liquid, much of it stays in the room that the liquid leaves.
_net_of_room = step["latent_heat"] / (1 - step["vapour_density"] / step["liquid_density"])
computed_latent_heat = Fact(
    "computed_latent_heat",
    "λ_calc",
    "J/kg",
    "Heat for each kilogram that leaves, from the fluid's properties",
    when(
        is_supercritical,
        dense_step["specific_heat"] / dense_step["expansion_coefficient"],
        is_near_critical,
        smallest(LEAST_LATENT_HEAT, _net_of_room),
        step["latent_heat"],
    ),
    source=API_521,
)
latent_heat = Fact(
    "latent_heat",
    "λ",
    "J/kg",
    "Latent heat",
    when(stated.is_named, computed_latent_heat, missing("scenario.latent_heat")),
    key="scenario.latent_heat",
)
doubt = Fact(
    "boiling_doubt",
    "doubt_λ",
    "",
    "Why the latent heat cannot be relied on",
    when(
        known(stated.quality) & (stated.quality < 1),
        "The scenario states that liquid leaves too, but the load is that of vapour alone. Enter the two-phase load.",
        ~stated.is_named,
        when(latent_heat < LEAST_LATENT_HEAT, NEAR_CRITICAL, ""),
        is_supercritical,
        "The fluid relieves above its critical pressure. The load is that of its expansion at the worst temperature.",
        step["doubt"] != "",
        step["doubt"],
        has_latent_heat & (LEAST_SHARE * latent_heat > computed_latent_heat),
        "The fluid's own latent heat is more than 10 % below the one that is entered.",
        is_near_critical,
        NEAR_CRITICAL,
        "",
    ),
)

swelling = Fact(
    "liquid_swelling",
    "swelling",
    "",
    "The liquid where it expands most for its heat",
    liquid_swelling(stated.fluid, relieving_pressure, _liquid_temperature, hottest),
)
is_chilled = sign(
    "is_chilled",
    "The shut-in liquid is colder than the air, and no source temperature is entered",
    (method == EXPANSION) & stated.is_named & ~source.has_temperature & ~boils & (hottest < AMBIENT),
)
air_boils_it = sign("air_boils_it", "The air can boil it", boils_at(stated.fluid, relieving_pressure, AMBIENT))
warmed = Fact(
    "warmed_swelling",
    "swelling_air",
    "",
    "The same, if the air warms it",
    liquid_swelling(stated.fluid, relieving_pressure, _liquid_temperature, AMBIENT),
)
expansion_coefficient, specific_heat = (
    Fact(
        name,
        symbol,
        SWELLING[name][1],
        SWELLING[name][0],
        when(stated.is_named, swelling[name], missing(f"scenario.fluid.{name}")),
        key=f"scenario.fluid.{name}",
    )
    for name, symbol in (("expansion_coefficient", "α"), ("specific_heat", "c_p"))
)
