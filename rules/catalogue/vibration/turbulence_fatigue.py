from rules.catalogue.piping.momentum import momentum
from rules.engine import Formula, PipeFact, Rule, by_subject, constant, exp, given, ln, sqrt, text, when
from rules.facts import fatigue, fluid
from rules.facts.discharge import PIPES, exit_phase
from rules.facts.discharge_doubts import MIXED_HEADER, PIPE_DOUBTS
from rules.facts.fatigue import EI
from rules.facts.header_loads import all_loads_known, header_medium, load_note, loads_shown

D, r = fatigue.millimetres, fatigue.thinness
CENTIPOISE = constant("cP", "Pa s", "One centipoise", 1e-3)

has_span = PipeFact("has_support_span", "span entered", "", "A support span is entered", given("pipe.support_span"))
span = PipeFact("support_span", "L_span", "m", "Longest span between major supports", key="pipe.support_span")


def _longest(kind: str, mark: str, metres: Formula) -> PipeFact:
    title = f"Longest span that counts as {kind.replace('_', '-')}"
    return PipeFact(f"longest_{kind}_span", f"L_{mark}", "m", title, metres, source=EI, is_empirical=True)


def _strength(kind: str, mark: str, pascals: Formula) -> PipeFact:
    title = f"Vibration factor on {kind.replace('_', '-')} supports"
    return PipeFact(f"{kind}_vibration_factor", f"F_v,{mark}", "Pa", title, pascals, source=EI, is_empirical=True)


stiff_span = _longest("stiff", "stiff", 2.0563 + 0.02 * D - 1.2346e-5 * D**2)
medium_stiff_span = _longest("medium_stiff", "ms", 3.3601 + 0.025262 * D - 1.1886e-5 * D**2)
medium_span = _longest("medium", "med", 4.429 + 0.033583 * D - 1.5968e-5 * D**2)

stiff = _strength("stiff", "stiff", (446187 + 646 * D + 9.17e-4 * D**3) * r ** (0.1 * ln(D) - 1.3739))
medium_stiff = _strength("medium_stiff", "ms", (283921 + 370 * D) * r ** (0.1106 * ln(D) - 1.501))
medium = _strength(
    "medium",
    "med",
    when(
        D >= 273,
        (150412 + 209 * D) * r ** (0.0815 * ln(D) - 1.3269),
        exp((13.1 - 4.75e-3 * D + 1.41e-5 * D**2) * r ** (-0.132 + 2.28e-4 * D - 3.72e-7 * D**2)),
    ),
)
flexible = _strength(
    "flexible",
    "flex",
    when(
        D >= 273,
        (49397 + 41.21 * D) * r ** (0.0815 * ln(D) - 1.3842),
        exp((12.22 - 4.42e-3 * D + 1.32e-5 * D**2) * r ** (-0.164 + 2.84e-4 * D - 4.62e-7 * D**2)),
    ),
)

supports = PipeFact(
    "support_arrangement",
    "supports",
    "",
    "Stiffness of the supports",
    when(
        span <= stiff_span,
        "stiff",
        span <= medium_stiff_span,
        "medium-stiff",
        span <= medium_span,
        "medium",
        "flexible",
    ),
    source=EI,
)
vibration_factor = PipeFact(
    "vibration_factor",
    "F_v",
    "Pa",
    "Vibration factor of the pipe on its supports",
    when(supports == "stiff", stiff, supports == "medium-stiff", medium_stiff, supports == "medium", medium, flexible),
    source=EI,
)
viscosity_factor = PipeFact(
    "viscosity_factor",
    "F_μ",
    "1",
    "Fluid viscosity factor",
    when(
        exit_phase == "gas",
        sqrt(by_subject(header=header_medium["viscosity"], other=fluid.viscosity) / CENTIPOISE),
        1.0,
    ),
    source=EI,
)
likelihood = PipeFact(
    "turbulence_likelihood",
    "LOF_turb",
    "1",
    "Likelihood of failure from turbulence",
    momentum * viscosity_factor / vibration_factor,
    source=EI,
)


class TurbulenceFatigue(Rule):
    """Turbulence shakes a pipe between its supports, and the longer the span and the thinner the wall, the sooner a
    weld cracks. The likelihood of failure is a score for ranking pipes, not a probability."""

    id, version = "turbulence-fatigue", 1
    severity, topic = "practice", "vibration"
    title = "Fatigue from turbulence"
    source = fatigue.SECOND_HAND
    advice = "Add supports to shorten the span, or use a heavier wall or a larger pipe."
    judged_on = PIPES
    applies = has_span
    unit = "1"
    require = likelihood <= fatigue.most_likelihood
    otherwise = fatigue.status_over_limit(likelihood)
    exceeded = text("Turbulence may shake the pipe until it cracks: at this span its supports count as ", supports, ".")
    if_exceeded = [*fatigue.OUTSIDE_METHOD, MIXED_HEADER]
    pass_needs = [all_loads_known]
    if_met = [*fatigue.OUTSIDE_METHOD, *PIPE_DOUBTS]
    notes = [fatigue.small_bore_note(likelihood), load_note]
    # The plot of the score against the span is drawn from these.
    shows = [medium_stiff_span, medium_span, stiff, medium_stiff, medium, flexible, loads_shown]
