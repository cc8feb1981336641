"""Whether the devices that share a load can really be relieving one item in one scenario."""

from rules.engine import Fact, Formula, each, first, when
from rules.facts.orifice import known_phase
from rules.facts.relieving import source_density
from rules.facts.sharing import OWN_RULE, are_different, highest_stated, is_among, is_stated, lowest_stated

DENSITY_SPREAD = 1.1
"""Densities further apart move a capacity by 5 % or more."""


def _of_others(fact: Formula, name: str, unit: str, title: str) -> Fact:
    return Fact(f"sharing_{name}", f"{name} [others]", unit, f"{title} of the other devices", each("sharing", fact))


known_density = Fact(
    "known_source_density", "ρ_known", "kg/m3", "Density in the item, if it is known", first(source_density, None)
)
_densities = _of_others(known_density, "densities", "kg/m3", "Densities in the item by the records")
lightest = Fact("lightest_density", "ρ_least", "kg/m3", "Lowest of these", lowest_stated(known_density, _densities))
heaviest = Fact("heaviest_density", "ρ_most", "kg/m3", "Highest of these", highest_stated(known_density, _densities))
fluids_differ = Fact(
    "fluids_differ",
    "fluids differ",
    "",
    "The devices relieve different fluids in this scenario",
    are_different(known_phase, _of_others(known_phase, "phases", "", "Phases"))
    | (is_stated(lightest) & (heaviest > DENSITY_SPREAD * lightest)),
    source=OWN_RULE,
)

plant_unit = Fact("plant_unit", "unit", "", "Plant unit", key="plant_unit", default="")
serial_number = Fact("serial_number", "serial", "", "Serial number", key="serial_number", default="")
disagreement = Fact(
    "sharing_disagreement",
    "disagreement",
    "",
    "Why the devices may not share this load",
    when(
        fluids_differ,
        "The devices that share this load give it different fluids, so their capacities cannot be added.",
        are_different(plant_unit, _of_others(plant_unit, "units", "", "Plant units")),
        "The devices that share this load are in different plant units. Check that they protect one item.",
        (serial_number != "") & is_among(serial_number, _of_others(serial_number, "serials", "", "Serial numbers")),
        "Two devices that share this load have one serial number. Check that they are not one valve.",
        "",
    ),
)
