"""A pool fire: the heat that boils a wetted item's liquid, and the expansion of a dry item's gas."""

from rules.engine import Fact, PipeFact, constant, each, first, given, known, largest, smallest, sqrt, total, when
from rules.facts import fluid
from rules.facts.codes import relieving_pressure
from rules.facts.equipment import has_items
from rules.facts.loads import boiling, walls
from rules.facts.loads.method import burns, dry_items, has_heat, is_dry, is_wetted
from rules.facts.loads.release import gas_temperature
from rules.facts.loads.walls import API_521
from rules.facts.nozzle import gas_coefficient
from rules.facts.site import R

FLAME = constant("T_fire", "K", "Temperature of the fire", 1177.0)
BARE_FLUX = constant("q_bare", "W/m2", "Heat flux that insulation is measured against", 66_300.0)
DRAINED, UNDRAINED = 43_200.0, 70_900.0
CARBON_STEEL = 866.0
"""The temperature that API 521 recommends for a dry wall of carbon steel, in K."""

is_drained = PipeFact(
    "is_drained", "drained", "", "Drainage and prompt fire-fighting", key="pipe.drainage", default=False
)
constant_of_fire = PipeFact(
    "fire_constant",
    "C_fire",
    "1",
    "Heat input constant, for W and m²",
    when(is_drained, DRAINED, UNDRAINED),
    source=API_521,
)
is_fireproof = PipeFact(
    "is_fireproof", "fireproof", "", "The insulation stays on in a fire", key="pipe.fireproof_insulation", default=False
)
thickness = PipeFact(
    "insulation_thickness", "t_ins", "m", "Thickness of the insulation", key="pipe.insulation_thickness"
)
conductivity = PipeFact(
    "insulation_conductivity", "k_ins", "W/(m K)", "Conductivity of the insulation", key="pipe.insulation_conductivity"
)
insulated_factor = PipeFact(
    "insulated_factor",
    "F_ins",
    "1",
    "Environment factor of the insulation",
    smallest(conductivity / thickness * largest(FLAME - fluid.temperature, 0.0) / BARE_FLUX, 1.0),
    source=API_521,
)
environment_factor = PipeFact(
    "environment_factor",
    "F_env",
    "1",
    "Environment factor",
    when(is_fireproof, insulated_factor, 1.0),
    key="pipe.environment_factor",
    origin=when(is_fireproof, "computed", "default"),
)
piping_area = PipeFact(
    "piping_area", "A_pipe", "m2", "Wetted area of attached piping", key="pipe.piping_area", default=0.0
)
absorbed_heat = PipeFact(
    "absorbed_heat",
    "Q_item",
    "W",
    "Heat that the liquid takes from the fire",
    when(is_wetted, constant_of_fire * environment_factor * (walls.wetted_area + piping_area) ** 0.82, 0.0),
    source=API_521,
    is_empirical=True,
)
absorbed_heats = Fact("absorbed_heats", "Q_items", "W", "Heat into each item", each("walls", absorbed_heat))
heat_input = Fact("heat_input", "Q_in", "W", "Heat input", key="scenario.heat_input")
fire_heat = Fact(
    "fire_heat",
    "Q_fire",
    "W",
    "Heat from the fire",
    when(
        ~has_heat,
        total(absorbed_heats),
        has_items & known(absorbed_heats),
        largest(heat_input, total(absorbed_heats)),
        heat_input,
    ),
)
boiled_off = Fact(
    "fire_boil_off", "m_boil", "kg/s", "Vapour that the fire boils off", fire_heat / boiling.latent_heat, source=API_521
)

exposed_area = PipeFact(
    "exposed_area",
    "A_dry",
    "m2",
    "Dry wall in the fire; all of it if none is entered",
    when(walls.has_wetted_area & (walls.wetted_area > 0), walls.wetted_area, walls.outside_area),
    key="pipe.exposed_area",
)
wall_temperature = PipeFact(
    "wall_temperature", "T_w", "K", "Highest temperature of the wall", key="pipe.wall_temperature", default=CARBON_STEEL
)
heated_gas = PipeFact(
    "heated_gas",
    "T_gas,item",
    "K",
    "Temperature of the gas at the dry wall",
    when(is_dry, gas_temperature, fluid.temperature),
)
expelled_gas = PipeFact(
    "expelled_gas",
    "m_exp",
    "kg/s",
    "Gas that the hot wall drives out",
    2.435e-6
    * exposed_area
    * sqrt(fluid.molar_mass * relieving_pressure)
    * largest(wall_temperature - heated_gas, 0.0) ** 1.25
    / heated_gas**1.1506,
    source=API_521,
    is_empirical=True,
)
least_orifice = PipeFact(
    "least_orifice",
    "A_least",
    "m2",
    "Orifice at the least environment factor F′, 0.01 in US units",
    0.005766 * exposed_area / sqrt(relieving_pressure),
    source=API_521,
    is_empirical=True,
)
least_gas = PipeFact(
    "least_gas",
    "m_least",
    "kg/s",
    "Flow of that orifice",
    0.975
    * least_orifice
    * gas_coefficient
    * relieving_pressure
    * sqrt(fluid.molar_mass / (fluid.z * R * gas_temperature)),
    source=API_521,
)
gas_load = PipeFact(
    "item_gas_load",
    "m_gas",
    "kg/s",
    "Load of a gas-filled item",
    when(is_dry, largest(expelled_gas, least_gas), 0.0),
)
gas_loads = Fact("item_gas_loads", "m_gas,items", "kg/s", "Load of each gas-filled item", each("walls", gas_load))
has_dry_item = has_items & largest(dry_items)
of_gas = total(gas_loads)
of_liquid = when(has_dry_item, boiled_off + of_gas, boiled_off)
vapour_load = PipeFact(
    "item_vapour_load",
    "m_dry",
    "kg/s",
    "Vapour that the wall drives out of an item that is nearly dry",
    when(is_wetted & first(walls.is_barely_wet, False), expelled_gas, 0.0),
)
vapour_loads = Fact("item_vapour_loads", "m_dry,items", "kg/s", "The same for each item", each("walls", vapour_load))

fire_type = PipeFact("fire_type", "kind of fire", "", "Kind of fire", key="pipe.fire_type", default="pool")
is_foaming = PipeFact("is_foaming", "foams", "", "The liquid foams", key="pipe.foaming", default=False)
area_is_low = PipeFact(
    "wetted_area_is_low",
    "area low",
    "",
    "The entered wetted area is more than 10 % below that of the dimensions",
    walls.has_wetted_area
    & walls.has_level
    & (walls.level > 0)
    & first(walls.wetted_area < boiling.LEAST_SHARE * walls.area_by_dimensions, False),
)
TWO_PHASES = "vents two phases at first, which needs more area than its vapour."
item_doubt = PipeFact(
    "item_fire_doubt",
    "doubt_item",
    "",
    "Why the method may not hold for the item",
    when(
        ~burns,
        "",
        fire_type != "pool",
        "A jet fire or a confined fire heats the wall more than the open pool fire that the load is worked for.",
        area_is_low,
        "The wetted area that is entered is more than 10 % below that of the dimensions and the level.",
        walls.is_empty & walls.has_wetted_area & (walls.wetted_area > 0),
        "A wetted area is entered beside a level of 0, so it is taken as dry wall. Correct one of the two.",
        is_dry,
        when(
            gas_temperature >= wall_temperature,
            "The dry wall overheats before the gas reaches the relieving pressure.",
            "",
        ),
        first(absorbed_heat <= 0, False),
        "",
        is_foaming,
        f"A vessel of foaming liquid {TWO_PHASES}",
        walls.is_full & walls.has_level,
        f"A vessel that is full of liquid {TWO_PHASES}",
        walls.is_full & known(walls.wetted_area),
        f"No liquid level is entered, so the vessel is taken as full. A full one {TWO_PHASES}",
        "",
    ),
)
item_doubts = Fact("item_fire_doubts", "doubts", "", "Doubts about each item", each("walls", item_doubt))
doubt = when(has_items, largest(item_doubts), "")

has_piping_area = PipeFact(
    "has_piping_area", "piping entered", "", "The area of piping is entered", given("pipe.piping_area")
)
omits_piping = PipeFact(
    "omits_piping",
    "no piping",
    "",
    "No area is added for piping",
    is_wetted & ~walls.has_wetted_area & ~has_piping_area,
)
piping_omitted = Fact(
    "piping_omitted", "no piping_items", "", "Whether each item's piping is left out", each("walls", omits_piping)
)
NOTES = [
    when(
        has_dry_item,
        "A relief device cannot keep a dry wall from overheating: consider depressuring or fireproofing.",
        "",
    ),
    when(has_items & largest(piping_omitted), "No wetted area is added for piping.", ""),
]
