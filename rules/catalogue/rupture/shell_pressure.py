from rules.engine import Case, Rule, first, known, text, when
from rules.facts.rupture import venting
from rules.facts.rupture.breach import break_flow
from rules.facts.rupture.shell import (
    design_pressure,
    failure_pressure,
    has_peak_pressure,
    peak_pressure,
    test_pressure,
)
from rules.facts.rupture.sides import MELHEM_2018, phase
from rules.facts.rupture.venting import VENTING_DOUBTS, is_relieved, venting_if_computable, venting_peak

peak = when(has_peak_pressure, peak_pressure, venting_peak)
device_opens = is_relieved & first(venting.peak_time != None, False)  # noqa: E711


class ShellPressure(Rule):
    """Once the surge has passed, the inflow drives both fluids out through the device, and a slower peak follows.
    A device that was sized for vapour alone is too small for that."""

    id, version = "shell-pressure", 2
    corrects = {
        2: "Version 1 let no heat pass between the fluids, so a gas that cools as it expands gave too low a peak,"
        " and it could credit a valve with a gas's discharge coefficient or with a larger area than its letter's."
    }
    severity, topic = "practice", "tube-rupture"
    title = "Venting peak after a tube rupture"
    source = MELHEM_2018
    advice = "Fit a larger device with an inlet of its size, set it lower, or widen its outlet."
    judged_on = ("exchanger",)
    unit = "Pa(g)"
    require = peak <= test_pressure
    otherwise = "review"
    exceeded = when(
        first(peak > failure_pressure, False),
        "The peak is so far above the test pressure that the low side may fail.",
        "The peak is above the test pressure, so the low side may deform.",
    )
    pass_needs = [venting_if_computable]
    if_met = [
        Case(
            first(venting_peak > test_pressure, False),
            "review",
            "The computed peak is above the test pressure. Did the study behind the entered one assume vapour only?",
        ),
        *VENTING_DOUBTS,
    ]
    outcome = venting.fate_at_worst(peak)
    notes = [
        when(
            venting.is_unrelieved,
            "With no relief device, the low side reaches the source's pressure.",
            known(venting_peak) & ~device_opens,
            "No device opens fully below the source's pressure.",
            venting.is_cycling,
            text(venting.cycling, " opens and recloses, as it passes more than comes in."),
            "",
        )
    ]
    shows = [
        design_pressure,
        failure_pressure,
        break_flow,
        when(has_peak_pressure, venting_peak, None),
        *(when(device_opens, fact, None) for fact in (venting.peak_without_heat, venting.peak_at_one_temperature)),
        *(when(device_opens, fact, None) for fact in (venting.peak_time, venting.peak_exit_force)),
        *(when(device_opens, fact, None) for fact in (venting.history, venting.force_history)),
        when(device_opens & (phase.low == "liquid"), venting.liquid_only_peak, None),
        venting.smallest_for_test,
        venting.smallest_for_strength,
    ]
