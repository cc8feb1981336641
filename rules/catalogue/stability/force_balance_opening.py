from rules.engine import Rule
from rules.facts import stability
from rules.facts.stability import holding_pressure, opening_losses


class ForceBalanceOpening(Rule):
    """The force balance at the full flow of a valve that is opening. It is stricter than the closing balance, and
    warns of a valve that may flutter on its way open."""

    id, version = "force-balance-opening", 2
    severity, topic = "guideline", "inlet"
    title = "Force balance, opening"
    source = stability.SOURCE
    advice = "As for the closing balance, which is the one that decides."
    corrects = {
        2: "Version 1 excused any valve that was called thermal, took the flow of a dense or saturated gas as an ideal"
        " gas's, and could give too little loss in a common inlet, in a header with one feed or in a utility failure."
    }
    judged_on = ("relief",)
    applies, exempt = stability.APPLIES, stability.EXEMPT
    unit = "Pa"
    require = opening_losses <= holding_pressure
    otherwise = "review"
    exceeded = "At full flow the valve loses more pressure than it needs to stay open."
    if_met = stability.DOUBTS
    notes = [stability.bore_note]
