from rules.engine import Case, Rule, first
from rules.facts.rupture.breach import break_flow
from rules.facts.rupture.shell import fate, test_pressure
from rules.facts.rupture.sides import MELHEM_2018, low_holds_gas, phase
from rules.facts.rupture.surge import reflected_surge, surge_duration, surge_load

MIXTURE_STIFFENS = Case(
    first(phase.low == "two-phase", False),
    "review",
    "The low side holds a mixture. Where its liquid collects or its bubbles collapse, the surge is higher.",
)


class TubeSurge(Rule):
    """When a tube breaks, a pressure wave runs through the liquid on the low side and doubles where it is reflected.
    It is over in milliseconds, before a relief device can act. A low side that holds gas has no such surge."""

    id, version = "tube-surge", 2
    severity, topic = "practice", "tube-rupture"
    title = "Surge after a tube rupture"
    source = MELHEM_2018
    advice = "Use tubes of a smaller bore, or a stronger or wider shell. A larger relief device does not help."
    judged_on = ("exchanger",)
    applies = ~low_holds_gas
    unit = "Pa(g)"
    require = reflected_surge <= test_pressure
    otherwise = "review"
    exceeded = (
        "The surge is above the test pressure. An engineer may credit how brief the pulse is,"
        " if it ends within one natural period of the vessel."
    )
    if_met = [MIXTURE_STIFFENS]
    outcome = fate(reflected_surge)
    shows = [break_flow, surge_load, surge_duration]
