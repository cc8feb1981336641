from rules.engine import Case, Formula, PipeFact, Rule, given, ln, log10, smallest, solver, sqrt, tanh, text, when
from rules.facts import fatigue, pipe
from rules.facts.discharge import PIPES
from rules.facts.discharge_doubts import MIXED_HEADER, PIPE_DOUBTS
from rules.facts.fatigue import EI
from rules.facts.header_loads import all_loads_known, load_note, loads_shown
from rules.facts.sound import behind_gas, plain_level
from rules.physics import piping

L, r = plain_level, fatigue.thinness
LOW_SCORE = 0.29
"""What the guidelines score a pipe that needs no action."""


@solver(version=1)
def narrowest_branch(branches: list[dict[str, str]], fitting: str) -> str:
    """The size of the narrowest branch with this fitting, or none. A branch that states no fitting is a weldolet."""
    sizes = [branch["size"] for branch in branches if branch.get("fitting", "weldolet") == fitting]
    return min(sizes, key=piping.nominal_inches, default="none")


def _fitted(name: str, symbol: str, title: str, curve: Formula) -> PipeFact:
    return PipeFact(name, symbol, "1", title, curve, source=EI, is_empirical=True)


has_branches = PipeFact("has_branches", "branches entered", "", "Branches are entered", given("pipe.branches"))
branches = PipeFact("branch_connections", "branches", "", "Branch connections", key="pipe.branches")

s = _fitted("wall_shortfall", "s_w", "Diameter over wall, short of the curve's own 91.9", 91.9 - r)
wall_term = _fitted(
    "acoustic_wall_factor", "a_w", "Factor of the wall", 0.816 + 7.063e-3 * r - 8.503e-5 * r**2 + 3.28e-7 * r**3
)
B = _fitted(
    "acoustic_load",
    "B_a",
    "Sound power, corrected for the wall",
    wall_term * (L - 0.112762 * s - 0.001812 * s**2 + 4.307277e-5 * s**3),
)
log_cycles = _fitted(
    "log_cycles_to_failure",
    "log N",
    "Logarithm of the cycles to failure",
    470711.5155 - 63075.1242 * log10(B) + 183685.4368 / sqrt(B) - 575094.3273 / B**0.1,
)


def _branch(fitting: str, mark: str) -> tuple[PipeFact, PipeFact]:
    """Of branches with one fitting the narrowest has the shortest life."""
    size = PipeFact(
        f"narrowest_{fitting}", f"NPS_{mark}", "", f"Narrowest {fitting}", narrowest_branch(branches, fitting)
    )
    q = PipeFact(
        f"{fitting}_diameter_ratio",
        f"q_{mark}",
        "1",
        f"Outside diameter of the pipe over that of the {fitting}",
        fatigue.outside_diameter / pipe.standard_outside(size),
    )
    curve = when(q >= 10, 0.5, -0.07 + 0.91 * q + 1.32 / q - 0.48 * q**1.5 + 0.065 * q**2)
    return size, _fitted(f"{fitting}_size_factor", f"F_q,{mark}", f"Life factor for the size of the {fitting}", curve)


weldolet, weldolet_size_factor = _branch("weldolet", "wol")
tee, tee_size_factor = _branch("tee", "tee")
weldolet_factor = _fitted("weldolet_factor", "F_wol", "Life factor of a weldolet", 0.29 + 0.09 * tanh((L - 172) / 2.9))
material_factor = _fitted(
    "duplex_factor",
    "F_mat",
    "Life factor of the material",
    when(fatigue.is_duplex, 0.263 + 0.087 * tanh((L - 172) / 2.9), 1.0),
)
worst_fitting = PipeFact(
    "worst_fitting",
    "worst fitting",
    "",
    "Fitting of the branch with the shortest life",
    when(
        weldolet == "none",
        "tee",
        tee == "none",
        "weldolet",
        tee_size_factor < weldolet_size_factor * weldolet_factor,
        "tee",
        "weldolet",
    ),
)
branch_factor = _fitted(
    "branch_factor",
    "F_br",
    "Life factor of the worst branch",
    when(worst_fitting == "tee", tee_size_factor, weldolet_size_factor * weldolet_factor),
)
life_score = _fitted(
    "fatigue_life_score",
    "L_f",
    "Score of the worst branch's life",
    smallest(3.1 - 0.1303 * (log_cycles * ln(10) + ln(branch_factor * material_factor)), 1.0),
)
likelihood = _fitted(
    "acoustic_likelihood",
    "LOF_ac",
    "Likelihood of failure from sound",
    when(L <= 155, LOW_SCORE, life_score < 0.5, LOW_SCORE, life_score),
)

# Beyond this the fitted curves turn, and would give a thinner wall a longer life.
TOO_THIN = Case(r > 140, "review", "The method's curves do not hold for a wall thinner than 1/140 of the diameter.")


class AcousticFatigue(Rule):
    """Sound from a gas letdown makes the wall ring, and a branch cracks first: the sooner, the narrower it is and the
    thinner the wall, and sooner at a weldolet than at a tee. The score ranks pipes; it is not a probability."""

    id, version = "acoustic-fatigue", 1
    severity, topic = "practice", "vibration"
    title = "Acoustic fatigue at a branch"
    source = fatigue.SECOND_HAND
    advice = "Fit a forged tee in place of the weldolet, use a heavier wall, or let the pressure down in stages."
    judged_on = PIPES
    applies = has_branches & behind_gas
    unit = "1"
    require = likelihood <= fatigue.most_likelihood
    otherwise = fatigue.status_over_limit(likelihood)
    exceeded = text(
        "The sound in the pipe may crack it at the ",
        when(worst_fitting == "tee", tee, weldolet),
        " ",
        worst_fitting,
        ".",
    )
    if_exceeded = [*fatigue.OUTSIDE_METHOD, MIXED_HEADER]
    pass_needs = [all_loads_known]
    if_met = [*fatigue.OUTSIDE_METHOD, TOO_THIN, *PIPE_DOUBTS]
    notes = [fatigue.small_bore_note(likelihood), load_note]
    shows = [loads_shown]
