from rules.engine import Rule
from rules.facts.rupture.shell import allowed_stress, fate, hoop_stress, peak_pressure
from rules.facts.rupture.sides import MELHEM


class ShellStress(Rule):
    """Between its test pressure and two thirds of its tensile strength a shell deforms, but should hold."""

    id, version = "shell-stress", 1
    title = "Shell stress after a tube rupture"
    source = MELHEM
    judged_on = ("exchanger",)
    unit = "Pa"
    require = hoop_stress(peak_pressure) <= allowed_stress
    exceeded = "The low side may fail."
    outcome = fate(peak_pressure)
