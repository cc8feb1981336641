from rules.engine import Rule
from rules.facts import stability
from rules.facts.inlet_waves import wave_length
from rules.facts.stability import acoustic_length


class AcousticLength(Rule):
    """The wave that a valve sends up its inlet should be back, with fresh pressure, before the valve is fully open."""

    id, version = "acoustic-length", 2
    severity, topic = "guideline", "inlet"
    title = "Acoustic inlet length"
    source = stability.SOURCE
    advice = "Shorten the inlet, or use a valve that opens more slowly."
    corrects = {
        2: "Version 1 excused any valve that was called thermal,"
        " and could miss a reflection point where the wide pipe ahead of it was entered in several lengths."
    }
    judged_on = ("relief",)
    applies, exempt = stability.APPLIES, stability.EXEMPT
    unit = "m"
    require = wave_length <= acoustic_length
    otherwise = "review"
    exceeded = "The valve is fully open before the wave is back from the protected item."
