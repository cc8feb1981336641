"""Heat other than a fire's: it boils a liquid, or expands one that is shut in."""

from rules.engine import Fact, constant, each, first, missing, total, when
from rules.facts.equipment import has_items
from rules.facts.loads import boiling, walls
from rules.facts.loads.fire import heat_input
from rules.facts.loads.walls import API_521

SUNSHINE = constant("q_sun", "W/m2", "Heat flux of the sun", 1040.0)

is_in_sun = Fact("is_in_sun", "sun", "", "The sun heats it", key="scenario.heated_by_sun", default=False)
outside_areas = Fact("outside_areas", "A_items", "m2", "Outside area of each item", each("walls", walls.outside_area))
solar_heat = Fact(
    "solar_heat",
    "Q_sun",
    "W",
    "Heat from the sun, on the whole outside",
    when(has_items, SUNSHINE * total(outside_areas), missing("protects")),
    source=API_521,
)
heat = Fact(
    "process_heat", "Q", "W", "Heat into the liquid", when(is_in_sun, solar_heat + first(heat_input, 0.0), heat_input)
)
boiled_off = Fact(
    "heat_boil_off", "m_vap", "kg/s", "Vapour that the heat boils off", heat / boiling.latent_heat, source=API_521
)
expanded = Fact(
    "expanded_liquid",
    "m_swell",
    "kg/s",
    "Liquid that the heat drives out",
    boiling.expansion_coefficient * heat / boiling.specific_heat,
    source=API_521,
)
expanded_when_warm = Fact(
    "expanded_warm_liquid",
    "m_swell,air",
    "kg/s",
    "The same, once the air has warmed it",
    boiling.warmed["expansion_coefficient"] * heat / boiling.warmed["specific_heat"],
    source=API_521,
)
