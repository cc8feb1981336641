from rules.engine import Case, PipeFact, Rule, first, known, ln, solver, when
from rules.facts import pipe
from rules.facts.discharge import PIPES
from rules.facts.discharge_doubts import PIPE_DOUBTS
from rules.facts.header_loads import all_loads_known, load_note, loads_shown
from rules.facts.sound import NOT_STEEL, behind_gas, corrected_level
from rules.physics import piping


@solver(version=1)
def stated_inches(size: str) -> float:
    """The nominal size in inches."""
    return piping.nominal_inches(size)


@solver(version=1)
def nearest_inches(outside_diameter: float) -> float:
    """The nominal size, in inches, whose outside diameter is nearest."""
    return piping.nearest_size(outside_diameter)


inches = PipeFact(
    "nominal_inches",
    "NPS_in",
    "1",
    "Nominal size in inches",
    when(known(pipe.size), stated_inches(pipe.size), nearest_inches(pipe.inside_diameter + 2 * first(pipe.wall, 0.0))),
)
allowed = PipeFact(
    "allowed_corrected_level",
    "L_C,max",
    "dB",
    "Corrected sound power allowed",
    192.8 - 9.8 * ln(inches),
    source="Carucci and Mueller",
)


class SoundPowerDiameter(Rule):
    """A second screen for a gas letdown: the line that Carucci and Mueller drew between the stations that cracked
    and those that did not. Their pipes were of 10 to 36 in, with walls of 5.5 to 11.2 mm."""

    id, version = "sound-power-diameter", 2
    severity, topic = "guideline", "vibration"
    title = "Sound power for the diameter"
    source = "Carucci and Mueller, with the level corrected by Melhem (2012)"
    advice = "Use a thicker wall, wrap branches and supports all round, or let the pressure down in stages."
    corrects = {
        2: "Version 1 could misjudge a dense or saturated gas, whose rated flow and back pressure it took as an"
        " ideal gas's, and took too little flow in a header with one feed or in a utility failure with no event"
        " named."
    }
    judged_on = PIPES
    applies = behind_gas & (inches >= 10) & (inches <= 36)
    unit = "dB"
    require = corrected_level <= allowed
    otherwise = "review"
    exceeded = "Pipes of this size have cracked at this sound power."
    if_exceeded = [NOT_STEEL]
    pass_needs = [all_loads_known]
    if_met = [
        NOT_STEEL,
        Case(pipe.wall < 5.5e-3, "review", "The wall is thinner than any that this limit was drawn for."),
        Case(
            pipe.wall > 11.2e-3,
            "review",
            "The level is within the limit, but the wall is thicker than any that the limit was drawn for.",
        ),
        *PIPE_DOUBTS,
    ]
    notes = [load_note]
    shows = [loads_shown]
