"""Equipment: the vessels and other items that devices protect."""

from rules.engine.subjects import Link, Subject
from rules.kinds.kind import Headings, Kind, Page, Reference
from rules.physics.causes import CAUSES

LINKS = {
    "devices": Link("device", "the devices that protect the item"),
    "reliefs": Link("relief", "the scenarios of the item's devices"),
}

Kind(
    "equipment",
    "equipment",
    "an item of equipment",
    model="rules.records.equipment:Equipment",
    settle="rules.records.equipment:settle_equipment",
    subjects=(Subject("equipment", "an item of equipment", ("equipment",), LINKS, pipe=""),),
    references=(Reference("relieved_by", "device"),),
    item="tag",
    many="items of equipment",
    pages=(
        Page(
            "Equipment",
            "plant_unit description type mawp code operating_pressure operating_temperature highest_source_pressure "
            "relieved_by shape diameter length heads elevation liquid_level drainage fire_zone",
            titles="protected equipment|vessel|vessels|pressure vessels",
        ),
        Page("Causes", " ".join(CAUSES), "not_credible.", "cause|cause matrix|cause checklist|overpressure causes"),
    ),
    headings={"tag": Headings("protected? equipment|vessel|item tag? no|id?, equipment|vessel|item tag")},
)
