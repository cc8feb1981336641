from rules.catalogue.rupture.tube_surge import MIXTURE_STIFFENS
from rules.engine import Case, Rule, first, known, when
from rules.facts.rupture.best_estimate import PIPE_FLOW_NOTE, best_estimate, nozzle_fails
from rules.facts.rupture.breach import break_frequency, leak_frequencies, tube_mach, tubes_hold_gas
from rules.facts.rupture.prompts import is_tested_above_source, prompts
from rules.facts.rupture.shell import (
    allowed_stress,
    failure_pressure,
    has_peak_pressure,
    hoop_stress,
    peak_pressure,
    test_pressure,
)
from rules.facts.rupture.sides import MELHEM_2018
from rules.facts.rupture.venting import (
    VENTING_DOUBTS,
    fate_at_worst,
    governing_pressure,
    venting_if_computable,
    venting_peak,
)

expected = fate_at_worst(governing_pressure)


class ShellStress(Rule):
    """The low side must not burst at the higher of the surge and the venting peak. Between its test pressure and two
    thirds of its tensile strength it may yield without bursting. Whether to tolerate that is the owner's choice."""

    id, version = "shell-stress", 2
    corrects = {
        2: "Version 1 let no heat pass between the fluids, and could pass a shell that a warmed gas would burst,"
        " and it could credit a valve with a gas's discharge coefficient or with a larger area than its letter's."
    }
    severity, topic = "code", "tube-rupture"
    title = "Shell stress after a tube rupture"
    source = f"{MELHEM_2018}; hoop stress as in ASME VIII Division 1"
    advice = "If the venting peak governs, fit a larger device. If the surge does, use smaller tubes or a thicker wall."
    judged_on = ("exchanger",)
    unit = "Pa"
    require = hoop_stress(governing_pressure) <= allowed_stress
    exceeded = "The stress is more than the tensile strength allows: the low side may fail."
    pass_needs = [venting_if_computable]
    if_met = [
        Case(
            first(venting_peak > failure_pressure, False),
            "review",
            "At the computed venting peak the low side may fail. Did the entered peak's study assume vapour only?",
        ),
        *VENTING_DOUBTS,
        MIXTURE_STIFFENS._replace(condition=~has_peak_pressure & MIXTURE_STIFFENS.condition),
    ]
    outcome = expected
    notes = [
        when(
            has_peak_pressure & (governing_pressure > peak_pressure), "A higher pressure replaces the entered peak.", ""
        ),
        when(
            (governing_pressure > test_pressure) & (expected == "may-deform") & known(failure_pressure),
            "Above its test pressure the low side may deform, but it should hold.",
            "",
        ),
        PIPE_FLOW_NOTE,
    ]
    shows = [
        failure_pressure,
        when(nozzle_fails & known(best_estimate), best_estimate, None),
        break_frequency,
        *leak_frequencies,
        when(tubes_hold_gas & known(tube_mach), tube_mach, None),
        when(known(is_tested_above_source), is_tested_above_source, None),
        prompts,
    ]
