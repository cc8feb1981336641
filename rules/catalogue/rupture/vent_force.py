from rules.engine import Case, Check, when
from rules.facts.forces import is_open, is_rated, support_rating
from rules.facts.rupture.forces import (
    design_force,
    doubt,
    exit_force,
    fills_outlet,
    first_slug,
    sends_shock,
    shock_force,
)


class InTubeRupture(Check):
    """The `reaction-force` of a device that vents an exchanger."""

    judged_on = ("rupture",)
    applies = is_rated
    unit = "N"
    require = design_force <= support_rating
    exceeded = "The force is more than the supports are rated for."
    if_met = [Case(is_open & (doubt != ""), "review", doubt)]
    always = [
        design_force,
        exit_force,
        *(when(fills_outlet, load, None) for load in first_slug.loads),
        when(sends_shock, shock_force, None),
    ]
