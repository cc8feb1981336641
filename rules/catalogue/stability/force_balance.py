from rules.engine import Case, Rule
from rules.facts import stability
from rules.facts.fluid import fluid_notice
from rules.facts.stability import closing_losses, holding_pressure, holds_at_required_flow, holds_if_slow


class ForceBalance(Rule):
    """Lifting starts a wave of low pressure along the inlet, and until that wave is back the disk has less
    under it. What the wave, friction and back pressure take must stay within overpressure and blowdown."""

    id, version = "force-balance", 2
    severity, topic = "practice", "inlet"
    title = "Force balance, closing"
    source = stability.SOURCE
    advice = "Shorten or widen the inlet, lower the back pressure, fit a bellows, or raise the blowdown."
    corrects = {
        2: "Version 1 excused any valve that was called thermal, took the flow of a dense or saturated gas as an ideal"
        " gas's, and could give too little loss in a common inlet, in a header with one feed or in a utility failure."
    }
    judged_on = ("relief",)
    applies, exempt = stability.APPLIES, stability.EXEMPT
    unit = "Pa"
    require = closing_losses <= holding_pressure
    exceeded = "The valve loses more pressure than it needs to stay open, so the valve may slam shut."
    if_exceeded = [
        Case(holds_at_required_flow, "review", "The balance is negative at full lift, but holds at the required flow."),
        Case(holds_if_slow, "review", stability.ESTIMATE_DECIDES),
    ]
    if_met = stability.DOUBTS
    notes = [stability.bore_note, fluid_notice]
