from rules.engine import Case, Rule, known
from rules.facts.rupture.breach import coldest_temperature, cooling_is_unknown
from rules.facts.rupture.sides import MELHEM_2018, both

minimum = both("minimum_metal_temperature", "T_min", "K", "Minimum design metal temperature")


class RuptureChill(Rule):
    """The fluid cools as it expands through the break. Steel that is colder than it was designed for can break in a
    brittle way, at a stress that it would otherwise bear."""

    id, version = "rupture-chill", 2
    severity, topic = "practice", "tube-rupture"
    title = "Chill after a tube rupture"
    source = MELHEM_2018
    advice = "Have the risk of brittle fracture assessed, or use a material that is tough at that temperature."
    judged_on = ("exchanger",)
    applies = known(minimum.tubes) | known(minimum.shell)
    unit = "K"
    require = minimum.low <= coldest_temperature
    otherwise = "review"
    exceeded = "The expanded fluid is colder than the low side's minimum design metal temperature."
    if_met = [
        Case(
            cooling_is_unknown,
            "review",
            "The entered properties do not tell how far the fluid cools as it expands. Name the fluid.",
        )
    ]
