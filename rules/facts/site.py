"""What every record shares."""

import sys

from rules.engine import Fact, Formula, constant, given
from rules.engine.entered import STANDARD_ATMOSPHERE
from rules.engine.fact import DECLARED_IN
from rules.physics.constants import BAR, GAS_CONSTANT, GRAVITY, INCH, PSI

R = constant("R_u", "J/(kmol K)", "Universal gas constant", GAS_CONSTANT)
gravity = constant("g", "m/s2", "Standard gravity", GRAVITY)
bar = constant("bar", "Pa", "One bar", BAR)
psi = constant("psi", "Pa", "One pound per square inch", PSI)
inch = constant("inch", "m", "One inch", INCH)
millimetre = constant("mm", "m", "One millimetre", 1e-3)

atmosphere = Fact(
    "atmosphere", "P_a", "Pa(a)", "Atmospheric pressure", key="site.atmosphere", default=STANDARD_ATMOSPHERE
)
tag = Fact("tag", "tag", "", "Tag", key="tag")
scenario_name = Fact("scenario_name", "scenario", "", "Scenario", key="scenario.name")


def entered(name: str, key: str) -> Formula:
    """A logged fact that says whether a key is entered."""
    words = name.replace("_", " ")
    fact = Fact(f"has_{name}", f"{words} entered", "", f"{words.capitalize()} is entered", given(key))
    # The catalogue lists it with the facts that ask, not with those of the site.
    DECLARED_IN[f"has_{name}"] = sys._getframe(1).f_globals["__name__"]
    return fact
