"""The devices on one protected item: their roles, and which of them count in a scenario."""

from rules.engine import Fact, Formula, count, each, first, given, largest, missing, solver, total, when
from rules.facts.device import is_fire, mawp, role, set_pressure
from rules.facts.equipment import SAME_FIGURE

OWN_RULE = "reliefcheck's own rule"


@solver(version=1)
def lowest_stated(own: float | None, others: list[float | None]) -> float | None:
    """The lowest of the values that are stated, if any is."""
    return min((value for value in (own, *others) if value is not None), default=None)


@solver(version=1)
def highest_stated(own: float | None, others: list[float | None]) -> float | None:
    """The highest of the values that are stated, if any is."""
    return max((value for value in (own, *others) if value is not None), default=None)


@solver(version=1)
def is_among(word: str, words: list[str]) -> bool:
    """Whether the word is in the list."""
    return word in words


@solver(version=1)
def are_different(own: str, others: list[str]) -> bool:
    """Whether the words that are stated are not all the same."""
    return len({own, *others} - {""}) > 1


def is_stated(value: Formula) -> Formula:
    """Whether a value that may be left empty is there."""
    return value != None  # noqa: E711


is_spare = role == "spare"
has_siblings = count("siblings") > 0

stated_mawp = Fact("stated_mawp", "MAWP_stated", "Pa(g)", "MAWP, if one is stated", first(mawp, None))
sibling_mawps = Fact(
    "sibling_mawps", "MAWP_others", "Pa(g)", "MAWPs given by the item's other devices", each("siblings", stated_mawp)
)
lowest_mawp = Fact(
    "lowest_mawp", "MAWP_low", "Pa(g)", "Lowest MAWP given for the item", lowest_stated(stated_mawp, sibling_mawps)
)
highest_mawp = Fact(
    "highest_mawp", "MAWP_high", "Pa(g)", "Highest MAWP given for the item", highest_stated(stated_mawp, sibling_mawps)
)
mawps_differ = Fact(
    "mawps_differ",
    "MAWPs differ",
    "",
    "The item's devices give it different MAWPs",
    has_siblings & is_stated(lowest_mawp) & (highest_mawp > SAME_FIGURE * lowest_mawp),
    source=OWN_RULE,
)
DIFFERENT_MAWPS = "The devices on this protected item give it different MAWPs, so they share no load. Correct one."

primary_setting = Fact(
    "primary_setting",
    "P_primary",
    "Pa(g)",
    "Set pressure, if the device is a primary one",
    when(role == "primary", set_pressure, None),
)
primary_settings = Fact(
    "primary_settings",
    "P_primaries",
    "Pa(g)",
    "Set pressures of the item's primary devices",
    each("siblings", primary_setting),
)
lowest_primary = Fact(
    "lowest_primary",
    "P_primary,min",
    "Pa(g)",
    "Lowest setting of a primary device",
    lowest_stated(None, primary_settings),
)
names_item = Fact("names_item", "names item", "", "The protected item is entered", given("protects"))
has_primary = Fact(
    "has_primary",
    "has primary",
    "",
    "The item has a primary device set at or below its MAWP",
    when(has_siblings, is_stated(lowest_primary) & (lowest_primary <= mawp), names_item, False, missing("protects")),
)

is_shared = Fact(
    "is_shared", "shared", "", "Other devices on the item name the scenario too", (count("sharing") > 0) & ~mawps_differ
)
waits_for_fire = (role == "supplemental") & ~is_fire
devices_counted = Fact(
    "devices_counted",
    "n_own",
    "1",
    "This device counts in the scenario (1), or is a spare or is kept for a fire (0)",
    when(is_spare | waits_for_fire, 0, 1),
)
other_counts = Fact(
    "other_counts", "n_others", "1", "Whether each other device counts", each("sharing", devices_counted)
)
are_several = Fact(
    "are_several",
    "several",
    "",
    "Two or more devices in service take part in this scenario",
    is_shared & (devices_counted + total(other_counts) > 1),
)
other_roles = Fact("other_roles", "roles", "", "Roles of the other devices in the scenario", each("sharing", role))
stands_in_for_none = is_spare & (names_item | has_siblings) & ~(is_shared & (total(other_counts) > 0))
"""Only a spare names the scenario, so nothing in service is known to relieve it."""


def beside(others: Formula) -> Formula:
    """The sum of a flow over the other devices that are open with this one. A spare replaces the largest."""
    return when(is_spare, total(others) - largest(others), total(others))
