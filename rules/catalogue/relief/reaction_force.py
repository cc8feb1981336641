from rules.catalogue.rupture.vent_force import InTubeRupture
from rules.engine import Check, Fact, Rule, largest, when
from rules.facts.fluid import is_gas
from rules.facts.forces import is_open, is_rated, load_factor, steady_force, support_rating
from rules.facts.transient_forces import TRANSIENT_LOADS, sends_shock, transient_force

design_force = Fact(
    "design_force", "F", "N", "Force for static analysis", largest(steady_force, load_factor * transient_force)
)


class InScenario(Check):
    judged_on = ("relief",)
    applies = is_rated
    unit = "N"
    require = design_force <= support_rating
    exceeded = "The force is more than the supports are rated for."
    notes = [when(is_gas & ~is_open & ~sends_shock, "In closed piping the steady forces cancel.", "")]
    always = [design_force, steady_force, *TRANSIENT_LOADS]


class ReactionForce(Rule):
    """An open discharge pushes back on its pipe, and liquid that fills an empty pipe, or the shock from a disk,
    loads each straight run. The forces are always listed; they are judged where the supports' rating is given."""

    id, version = "reaction-force", 2
    corrects = {
        2: "Version 1 could give too little force: it let no heat pass in a tube rupture, and took the flow and the"
        " shock of a named gas as an ideal gas's."
    }
    severity, topic = "practice", "discharge"
    title = "Reaction force"
    source = "API 520 Part II; ASME B31.1, Appendix II; Melhem (2018)"
    advice = "Strengthen the supports, widen the outlet, or split the discharge over two opposed outlets."
    checks = [InScenario, InTubeRupture]
