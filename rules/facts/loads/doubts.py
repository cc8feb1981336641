"""Why a computed load withholds a pass: the method may not hold, or a higher load is as likely."""

from rules.engine import Case, Fact, Formula, each, first, known, largest, solver, sqrt, total, when
from rules.facts import fluid, stated_fluid
from rules.facts.equipment import has_items, item_tags
from rules.facts.loads import boiling, broken_tube, fire, heating, machines, open_valve, source
from rules.facts.loads.computed import VACUUM, computed_load, is_computed, is_vacuum, required_flow
from rules.facts.loads.method import (
    BLOWBY,
    CENTRIFUGAL,
    GAS_FIRE,
    TUBE,
    WETTED_FIRE,
    has_heat,
    is_fire_method,
    is_valve_method,
    method,
    sign,
)
from rules.facts.sharing import OWN_RULE, is_shared


@solver(version=1)
def one_covers_all(items: list[str], has_load: bool, their_items: list[list[str]], their_loads: list[bool]) -> bool:
    """Whether one of the devices has a load, and protects every item that any of them does."""
    every = set(items).union(*their_items)
    return any(
        has and every == set(own) for own, has in [(items, has_load), *zip(their_items, their_loads, strict=True)]
    )


has_load = sign("has_load", "The load is known", known(required_flow))
their_items = Fact("sharing_items", "items_others", "", "The other devices' equipment", each("sharing", item_tags))
their_loads = Fact(
    "sharing_has_load", "has load_others", "", "Whether their loads are known", each("sharing", has_load)
)
leaves_items_out = sign(
    "leaves_items_out",
    "The shared load is that of only some of the items in the fire",
    is_shared & is_fire_method & has_items & ~one_covers_all(item_tags, has_load, their_items, their_loads),
)
heat_doubt = Fact(
    "heat_load_doubt",
    "doubt_Q",
    "",
    "Why a load from heat cannot be relied on",
    when(
        leaves_items_out,
        "The shared load leaves out some of the equipment behind these devices. Enter the load of all of it.",
        is_fire_method & (fire.doubt != ""),
        fire.doubt,
        (method == GAS_FIRE) & has_heat,
        "A heat input is entered, but the item is gas-filled, so it is not used. Correct one of the two.",
        boiling.boils,
        boiling.doubt,
        boiling.is_chilled & boiling.air_boils_it,
        "The air alone can boil this liquid once it is shut in. Enter the temperature of the heat source.",
        "",
    ),
)
doubt = Fact(
    "load_doubt",
    "doubt_calc",
    "",
    "Why the computed load cannot be relied on",
    when(
        heat_doubt != "",
        heat_doubt,
        (method == BLOWBY) & first(open_valve.can_overfill, False),
        "The source's liquid can fill the item, so two phases would leave. The load is that of the gas alone.",
        (method == CENTRIFUGAL) & machines.is_past_curve,
        "The pump runs past the end of its curve, so its flow may be larger. Extend the curve.",
        (method == TUBE) & broken_tube.expands_unseen,
        "Gas or vapour comes through the break, and takes far more room than the fluid of this scenario.",
        (method == TUBE) & broken_tube.source_is_higher,
        "The load is worked from the exchanger's pressure, but the scenario's source pressure is higher.",
        "",
    ),
)
standing_doubt = Fact(
    "standing_load_doubt",
    "doubt_load",
    "",
    "The same, if the load is not entered",
    when(is_vacuum, VACUUM, is_computed, doubt, ""),
)
other_doubts = Fact(
    "other_load_doubts", "doubts_load", "", "Doubts about the other devices' loads", each("sharing", standing_doubt)
)

_arrives_hotter = sign(
    "arrives_hotter",
    "A gas by properties is hotter at its source than in the scenario",
    is_valve_method & ~stated_fluid.is_named & first(fluid.is_gas & (source.temperature > fluid.temperature), False),
)
higher_load = Fact(
    "higher_load",
    "m_higher",
    "kg/s",
    "A higher load that the record does not rule out",
    when(
        method == TUBE,
        broken_tube.highest_load,
        (method == WETTED_FIRE) & has_items,
        total(fire.vapour_loads),
        boiling.is_chilled,
        heating.expanded_when_warm,
        _arrives_hotter,
        computed_load * sqrt(source.temperature / fluid.temperature),
        0.0,
    ),
    origin="estimated",
    source=OWN_RULE,
)
why_higher = Fact(
    "why_load_is_higher",
    "why higher",
    "",
    "What would give that load",
    when(
        method == TUBE,
        "It passes with the usual discharge coefficient for a broken tube, but would not with 0.975.",
        method == WETTED_FIRE,
        "It passes on the wetted wall, but nearly all the wall is dry, and that drives out more. Try a level of 0.",
        boiling.is_chilled,
        "It passes while the liquid is cold, but not at 20 °C. Enter the temperature of the heat source.",
        "It passes at the scenario's temperature, but not if the gas arrives as hot as it leaves its source.",
    ),
)


def withheld_passes(capacity: Formula) -> list[Case]:
    """The cases in which a capacity that covers the load is still for review."""
    return [
        Case(standing_doubt != "", "review", standing_doubt),
        Case(is_shared & (largest(other_doubts) != ""), "review", largest(other_doubts)),
        Case(is_computed & known(computed_load) & (higher_load > capacity), "review", why_higher),
    ]


note_if_exceeded = Fact(
    "load_note_if_exceeded",
    "note",
    "",
    "What may make the computed load too high, or too low",
    when(
        is_valve_method & open_valve.lacks_xt,
        "No xT is entered, so 1 is used. A real valve's is 0.14 to 0.92, which gives a lower load.",
        doubt,
    ),
)
