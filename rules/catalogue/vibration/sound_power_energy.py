from rules.engine import Limit, PipeFact, Rule
from rules.facts.discharge import PIPES
from rules.facts.discharge_doubts import PIPE_DOUBTS
from rules.facts.header_loads import all_loads_known, load_note, loads_shown
from rules.facts.sound import ALONG_PIPE, NOT_STEEL, behind_gas, behind_other, energy_level, slenderness

for_gas = Limit("energy_method_for_gas", "for gas", "", "The energy method judges gas letdowns too", False)
allowed = PipeFact(
    "allowed_energy_level",
    "L_E,max",
    "dB",
    "Sound power allowed by the energy method",
    167.5 - 0.338 * slenderness,
    source="Fitted to the sample output of Melhem (2012)",
)


class SoundPowerEnergy(Rule):
    """A share of a jet's kinetic power becomes sound. This is the only screen for a two-phase or liquid letdown.
    Many sound gas stations exceed its limit, so gas is held to it only where a profile asks."""

    id, version = "sound-power-energy", 2
    severity, topic = "guideline", "vibration"
    title = "Sound power by the energy method"
    source = "Melhem (2012); the limit is recovered from that paper's sample output"
    advice = "Use a thicker wall, or let the pressure down in stages."
    corrects = {
        2: "Version 1 could misjudge a dense or saturated gas, whose rated flow and back pressure it took as an"
        " ideal gas's, and took too little flow in a header with one feed or in a utility failure with no event"
        " named."
    }
    judged_on = PIPES
    applies = behind_other | (for_gas & behind_gas)
    unit = "dB"
    require = energy_level <= allowed
    otherwise = "review"
    exceeded = "The jet may make more sound than a wall this thin can bear."
    if_exceeded = [NOT_STEEL]
    pass_needs = [all_loads_known]
    if_met = [NOT_STEEL, *PIPE_DOUBTS]
    notes = [load_note]
    shows = [ALONG_PIPE, loads_shown]
