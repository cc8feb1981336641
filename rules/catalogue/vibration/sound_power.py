from rules.engine import Limit, PipeFact, Rule, when
from rules.facts.discharge import PIPES
from rules.facts.discharge_doubts import MIXED_HEADER, PIPE_DOUBTS
from rules.facts.header_loads import all_loads_known, load_note, loads_shown
from rules.facts.sound import ALONG_PIPE, NOT_STEEL, behind_gas, energy_level, plain_level, slenderness

line = Limit(
    "sound_power_line",
    "line",
    "",
    "The D/t line that limits sound power: Eisinger's, which NORSOK uses, or the original",
    "eisinger",
    choices=("eisinger", "original"),
)
allowed = PipeFact(
    "allowed_sound_power",
    "L_W,max",
    "dB",
    "Sound power allowed",
    when(line == "original", 184.6 - 0.215 * slenderness, 173.6 - 0.125 * slenderness),
    source="NORSOK P-001",
)


class SoundPower(Rule):
    """Sound from a gas letdown makes the pipe's wall ring, and can crack a branch or a welded support within
    minutes. The thinner the wall for its bore, the less sound it bears."""

    id, version = "sound-power", 2
    severity, topic = "practice", "vibration"
    title = "Sound power"
    source = "Carucci and Mueller's level with Eisinger's limit (NORSOK P-001), as given by Melhem (2012)"
    advice = "Use a thicker wall, wrap branches and supports all round, or let the pressure down in stages."
    corrects = {
        2: "Version 1 could misjudge a dense or saturated gas, whose rated flow and back pressure it took as an"
        " ideal gas's, and took too little flow in a header with one feed or in a utility failure with no event"
        " named."
    }
    judged_on = PIPES
    applies = behind_gas
    unit = "dB"
    require = plain_level <= allowed
    exceeded = "The sound in the pipe is strong enough to crack a wall this thin."
    if_exceeded = [NOT_STEEL, MIXED_HEADER]
    pass_needs = [all_loads_known]
    if_met = [NOT_STEEL, *PIPE_DOUBTS]
    notes = [load_note]
    shows = [energy_level, ALONG_PIPE, loads_shown]
