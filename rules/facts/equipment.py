"""What an item of equipment states, and what of that reaches its devices."""

from rules.engine import Fact, count, each, first, known, largest, one, smallest, solver, text, when
from rules.facts.site import tag

SAME_FIGURE = 1.005
"""Two pressures this close are one figure, rounded in different units."""
STRICTEST_FIRST = ("asme-i", "ped", "asme-viii", "b31.3")

item_mawp = Fact("item_mawp", "MAWP_item", "Pa(g)", "MAWP on the equipment's record", key="mawp")
item_code = Fact(
    "item_code", "code_item", "", "Design code on the equipment's record", key="code", default="not stated"
)
item_operating_pressure = Fact(
    "item_operating_pressure", "P_op,item", "Pa(g)", "Operating pressure of the equipment", key="operating_pressure"
)

has_items = count("items") > 0
item_tags = Fact("item_tags", "items", "", "The protected equipment", each("items", tag))
device_mawp = Fact("mawp", "MAWP_dev", "Pa(g)", "MAWP on the device's record", key="mawp")
own_item_mawp = Fact("own_item_mawp", "MAWP_own", "Pa(g)", "MAWP of the protected item", one("own_item", item_mawp))
other_item_mawps = Fact(
    "other_item_mawps",
    "MAWP_more",
    "Pa(g)",
    "MAWPs of the other equipment that the device protects",
    each("other_items", item_mawp),
)
_has_own_item, _has_others = count("own_item") > 0, count("other_items") > 0
named_mawp = Fact(
    "named_mawp",
    "MAWP_named",
    "Pa(g)",
    "The lower MAWP of the device's record and its item's",
    when(
        ~_has_own_item,
        device_mawp,
        known(device_mawp) & known(own_item_mawp),
        smallest(device_mawp, own_item_mawp),
        first(device_mawp, own_item_mawp),
    ),
)
lowest_item_mawp = Fact(
    "lowest_item_mawp",
    "MAWP_items",
    "Pa(g)",
    "The lowest MAWP of all that the device protects",
    when(
        ~_has_others,
        named_mawp,
        _has_own_item | known(named_mawp),
        smallest(named_mawp, smallest(other_item_mawps)),
        smallest(other_item_mawps),
    ),
)
governing_mawp = when(has_items, lowest_item_mawp, device_mawp)

highest_item_mawp = Fact(
    "highest_item_mawp",
    "MAWP_most",
    "Pa(g)",
    "The highest MAWP stated for what the device protects",
    largest(
        first(device_mawp, 0.0),
        when(_has_own_item, first(own_item_mawp, 0.0), 0.0),
        when(_has_others, largest(other_item_mawps), 0.0),
    ),
)
mawp_note = when(
    has_items & (highest_item_mawp > SAME_FIGURE * lowest_item_mawp),
    text("The MAWPs stated for this device and for ", item_tags, " differ, and the lowest is taken."),
    "",
)


@solver(version=1)
def strictest_code(codes: list[str]) -> str:
    """The stated code that allows least: ASME I, then PED, ASME VIII and B31.3. Empty if none is stated."""
    return next((code for code in STRICTEST_FIRST if code in codes), "")


item_codes = Fact("item_codes", "codes_items", "", "Design codes of the protected equipment", each("items", item_code))
items_code = when(has_items, strictest_code(item_codes), "")
"""Empty if no equipment record states one."""
