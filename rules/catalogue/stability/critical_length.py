from rules.engine import Rule
from rules.facts import stability
from rules.facts.inlet_waves import wave_length
from rules.facts.stability import BAND_EDGES, band, critical_length


class CriticalLength(Rule):
    """Near its critical length an inlet's standing wave keeps time with the disk, and the two drive each other.
    The outcome is the band in which the inlet's length lies."""

    id, version = "critical-length", 2
    severity, topic = "guideline", "inlet"
    title = "Critical inlet length"
    source = f"Izuchi, as given by {stability.SOURCE}"
    advice = "Shorten the inlet, or confirm with the force balance that the valve holds."
    corrects = {
        2: "Version 1 excused any valve that was called thermal,"
        " and could miss a reflection point where the wide pipe ahead of it was entered in several lengths."
    }
    judged_on = ("relief",)
    applies, exempt = stability.APPLIES, stability.EXEMPT
    unit = "m"
    require = wave_length <= BAND_EDGES[0] * critical_length
    otherwise = "review"
    exceeded = "The inlet is long enough for its pressure waves to couple with the valve."
    outcome = band(critical_length, "no-coupling", "strong-coupling")
