from rules.engine import Rule, count, each, largest, smallest, when
from rules.facts import pipe, resonance

_bores = each("inlet", pipe.inside_diameter)
_bore_changes = (count("inlet") > 1) & (largest(_bores) > smallest(_bores))


class StandpipeResonance(Rule):
    """Flow along a line sheds vortices at the mouth of a closed valve's inlet. Where they meet the inlet's own
    frequency it sings like an organ pipe, which wears the valve's seat and can crack the branch."""

    id, version = "standpipe-resonance", 2
    severity, topic = "guideline", "vibration"
    title = "Standpipe resonance"
    source = "Melhem (2012)"
    advice = "Shorten or widen the inlet, or round the corner at its mouth."
    judged_on = ("branch",)
    unit = "m/s"
    require = resonance.line_velocity <= resonance.onset_velocity
    otherwise = "review"
    exceeded = "The line's flow is fast enough to make the closed valve's inlet sing."
    notes = [when(_bore_changes, "The inlet's bore changes: that at its mouth is used.", "")]
    shows = [resonance.branch_frequency, *resonance.shedding_frequencies, resonance.loudest_velocity]
