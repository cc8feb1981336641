"""What both of the Energy Institute's likelihoods of failure share: the pipe's section, the limit and the range."""

from rules.engine import Case, Formula, Limit, PipeFact, known, solver, when
from rules.facts import pipe
from rules.facts.site import millimetre
from rules.facts.sound import NOT_STEEL

GUIDELINES = "Energy Institute, Guidelines for the Avoidance of Vibration Induced Fatigue Failure, 2nd edition (2008)"
SECOND_HAND = f"{GUIDELINES}, from public transcriptions"
EI = "Energy Institute (2008)"


@solver(version=1)
def names_duplex(material: str) -> bool:
    """Whether the material's name is that of a duplex steel: it has the word, or a grade such as 2205 or 2507."""
    return any(word in material.lower() for word in ("duplex", "2205", "2507", "31803", "32750", "32760"))


outside_diameter = PipeFact(
    "outside_diameter",
    "D_o",
    "m",
    "Outside diameter",
    when(known(pipe.size), pipe.standard_outside(pipe.size), pipe.inside_diameter + 2 * pipe.wall),
)
millimetres = PipeFact(
    "outside_millimetres", "D_mm", "1", "Outside diameter in millimetres", outside_diameter / millimetre
)
thinness = PipeFact("outside_over_wall", "r_w", "1", "Outside diameter over wall", outside_diameter / pipe.wall)
is_duplex = PipeFact("is_duplex", "duplex", "", "The pipe is of duplex steel", names_duplex(pipe.material))

most_likelihood = Limit(
    "likelihood_of_failure_limit",
    "LOF_max",
    "1",
    "Likelihood of fatigue failure allowed",
    0.5,
    between=(0.3, 0.5),
    source=EI,
)

OUTSIDE_METHOD = [
    Case(
        (millimetres < 60) | (millimetres > 762),
        "review",
        "The method holds for outside diameters of 60 to 762 mm (2 to 30 in). This score is an extrapolation.",
    ),
    NOT_STEEL._replace(condition=NOT_STEEL.condition & ~is_duplex),
]


def status_over_limit(score: Formula) -> Formula:
    """The guidelines ask for a redesign from a score of 1, and for a closer analysis below that."""
    return when(score >= 1, "fail", "review")


def small_bore_note(score: Formula) -> Formula:
    """Vibration that the pipe itself bears can still break what is welded to it."""
    return when(score >= 0.3, "At a score of 0.3 or more, the pipe's small-bore connections need a look.", "")
