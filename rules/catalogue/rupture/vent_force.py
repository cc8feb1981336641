from rules.engine import Case, Check, Fact, when
from rules.facts.forces import is_rated, support_rating
from rules.facts.rupture.forces import design_force, exit_force, fills_outlet, first_slug, sends_shock, shock_force
from rules.facts.transient_forces import MELHEM_2018

shortfall = Fact(
    "exit_force_shortfall", "s_F", "1", "The published exit force over that of this method", 1.52, source=MELHEM_2018
)


class InTubeRupture(Check):
    """The `reaction-force` of a device that vents an exchanger."""

    judged_on = ("rupture",)
    applies = is_rated
    unit = "N"
    require = design_force <= support_rating
    exceeded = "The force is more than the supports are rated for."
    if_met = [
        Case(
            shortfall * design_force > support_rating,
            "review",
            "This method's exit force is below that of the published example, and the supports lack that much in hand.",
        )
    ]
    always = [
        design_force,
        exit_force,
        *(when(fills_outlet, load, None) for load in first_slug.loads),
        when(sends_shock, shock_force, None),
    ]
