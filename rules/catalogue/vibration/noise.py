from rules.engine import Fact, Limit, Rule, by_subject
from rules.facts import jet, noise
from rules.facts.discharge import PIPES
from rules.facts.discharge_doubts import PIPE_DOUBTS
from rules.facts.header_loads import all_loads_known, load_note, loads_shown
from rules.facts.sound import NOT_STEEL, behind_gas

allowed = Limit(
    "noise_limit", "L_pA,site", "dB", "Noise allowed beside a pipe, A-weighted", 115.0, between=(40.0, 160.0)
)
# Many small jets sound at a higher pitch than one large one, and a wall holds back less of that.
trim_is_settled = Fact(
    "trim_is_settled",
    "trim",
    "",
    "The valve's trim is entered, or no trim could exceed the limit",
    (jet.flow_coefficient * jet.passages > 0) | (noise.loudest_level <= allowed),
)


class Noise(Rule):
    """The sound of a gas letdown passes the pipe's wall, and can harm the hearing of anyone beside it.
    It is judged at the pipe's upstream end. The noise from an open vent's mouth is not included."""

    id, version = "noise", 2
    severity, topic = "guideline", "vibration"
    title = "Noise beside the pipe"
    source = "IEC 60534-8-3 for the jet; Melhem (2012) for the spectrum and the wall"
    advice = "Use a thicker wall, acoustic lagging or a quieter trim, or keep people away."
    corrects = {
        2: "Version 1 could misjudge a dense or saturated gas, whose rated flow and back pressure it took as an"
        " ideal gas's, and took too little flow in a header with one feed or in a utility failure with no event"
        " named."
    }
    judged_on = PIPES
    applies = behind_gas
    unit = "dB"
    require = noise.level <= allowed
    otherwise = "review"
    exceeded = "The A-weighted noise beside the pipe is above the site's limit."
    if_exceeded = [NOT_STEEL]
    pass_needs = [all_loads_known, by_subject(line=trim_is_settled, other=True)]
    if_met = [NOT_STEEL, *PIPE_DOUBTS]
    notes = [load_note]
    shows = [loads_shown]
