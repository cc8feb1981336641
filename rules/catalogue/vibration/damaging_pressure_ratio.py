from rules.engine import Case, Fact, Rule, known, missing, sqrt, when
from rules.facts import fluid, letdown

IEC = "IEC 60534"

ratio = Fact(
    "letdown_pressure_ratio",
    "P_1/P_2",
    "1",
    "Pressure ahead of the letdown over that behind",
    letdown.stated_upstream_pressure / fluid.line_pressure,
)
critical_factor = Fact(
    "liquid_critical_factor",
    "F_F",
    "1",
    "Liquid critical pressure ratio factor",
    when(known(fluid.critical_pressure), 0.96 - 0.28 * sqrt(fluid.vapour_pressure / fluid.critical_pressure), 0.96),
    source=IEC,
)
_upstream, _recovery = letdown.stated_upstream_pressure, letdown.recovery_factor
choking_pressure = Fact(
    "liquid_choking_pressure",
    "P_choke",
    "Pa(a)",
    "Pressure behind the letdown at which it chokes",
    when(
        known(fluid.vapour_pressure),
        _upstream - _recovery**2 * (_upstream - critical_factor * fluid.vapour_pressure),
        _upstream * (1 - _recovery**2),
    ),
    source=IEC,
)
allowed = Fact(
    "damaging_ratio",
    "(P_1/P_2)_max",
    "1",
    "Pressure ratio at which the letdown chokes",
    when(choking_pressure > 0, _upstream / choking_pressure, missing("scenario.fluid.vapour_pressure")),
)


class DamagingPressureRatio(Rule):
    """A liquid that is let down too far boils in the valve, and the collapsing bubbles damage the piping.
    Without the vapour pressure the limit is the most generous one, so it can be exceeded but never met."""

    id, version = "damaging-pressure-ratio", 2
    severity, topic = "guideline", "vibration"
    title = "Damaging pressure ratio"
    source = "IEC 60534, as given by Melhem (2012)"
    advice = "Use a valve with a higher recovery factor, or let the pressure down in stages."
    judged_on = ("line",)
    applies = letdown.has_letdown & fluid.is_liquid
    unit = "1"
    require = ratio <= allowed
    otherwise = "review"
    exceeded = "The letdown chokes: the liquid cavitates or flashes, which damages the valve and its piping."
    pass_needs = [fluid.phase, fluid.vapour_pressure]
    if_met = [
        Case(fluid.vapour_pressure <= 0, "review", "A vapour pressure of zero gives the most generous limit."),
        Case(fluid.vapour_pressure > fluid.line_pressure, "review", "The liquid boils behind the letdown."),
    ]
