from rules.engine import Case, Fact, Limit, Rule, known, when
from rules.facts import resonance, stability
from rules.facts.device import set_pressure
from rules.facts.fluid import is_liquid
from rules.facts.inlet_waves import wave_length
from rules.facts.opening import MELHEM
from rules.facts.stability import (
    band,
    can_throttle,
    closing_losses,
    critical_length,
    holding_pressure,
    holds_at_full_lift,
    holds_at_required_flow,
    holds_if_slow,
    reduced_critical_length,
    reduced_losses,
)

high_pressure = Limit(
    "high_pressure_gas",
    "P_chatter",
    "Pa(g)",
    "Set pressure above which a gas can damage piping in a brief chatter",
    100e5,
    between=(0.0, 1e9),
)
brief_chatter = Limit(
    "brief_chatter_status",
    "status",
    "",
    "Status of a stable liquid or high-pressure valve whose inlet is beyond the critical length",
    "review",
    choices=("review", "fail"),
)

behaviour = Fact(
    "behaviour",
    "behaviour",
    "",
    "Behaviour of the valve",
    when(
        holds_at_full_lift,
        "stable",
        holds_at_required_flow,
        "stable-at-required-flow",
        band(reduced_critical_length, "flutter", "chatter"),
    ),
    source=MELHEM,
)


class Stability(Rule):
    """The combined screen. A valve is stable if its closing balance holds at full lift, or at the lift that the
    required flow needs. If not, the inlet's length tells whether it will flutter, chatter or cycle."""

    id, version = "stability", 2
    severity, topic = "practice", "inlet"
    title = "Stability"
    source = stability.SOURCE
    advice = (
        "Shorten or widen the inlet, lower the back pressure, raise the blowdown, or fit a smaller or modulating valve."
    )
    corrects = {
        2: "Version 1 excused any valve that was called thermal, took the flow of a dense or saturated gas as an ideal"
        " gas's, and could give too little loss in a common inlet, in a header with one feed or in a utility failure."
    }
    judged_on = ("relief",)
    applies, exempt = stability.APPLIES, stability.EXEMPT
    unit = "Pa"
    require = (
        when(known(holds_at_full_lift) & ~holds_at_full_lift & can_throttle, reduced_losses, closing_losses)
        <= holding_pressure
    )
    outcome = behaviour
    exceeded = when(
        behaviour == "flutter",
        "The valve is likely to flutter.",
        behaviour == "chatter",
        "The valve is likely to chatter, which can wreck it and its piping.",
        "The valve is likely to cycle at a high frequency, which can wreck it and its piping.",
    )
    if_exceeded = [
        Case(
            behaviour == "low-frequency-cycling", "review", "The valve is likely to cycle slowly, which it may survive."
        ),
        Case(holds_if_slow, "review", stability.ESTIMATE_DECIDES),
    ]
    if_met = [
        Case(
            (is_liquid | (set_pressure > high_pressure))
            & (wave_length > when(holds_at_full_lift, critical_length, reduced_critical_length)),
            brief_chatter,
            "It holds, but beyond the critical length a brief chatter can damage liquid or high-pressure piping.",
        ),
        *stability.DOUBTS,
    ]
    notes = [stability.bore_note]
    shows = resonance.INLET_WAVES
