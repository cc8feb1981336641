"""What every record shares."""

from rules.engine import Fact, Formula, given
from rules.engine.entered import STANDARD_ATMOSPHERE
from rules.physics.constants import GAS_CONSTANT

R = GAS_CONSTANT

atmosphere = Fact(
    "atmosphere", "P_a", "Pa(a)", "Atmospheric pressure", key="site.atmosphere", default=STANDARD_ATMOSPHERE
)
tag = Fact("tag", "tag", "", "Tag", key="tag")
scenario_name = Fact("scenario_name", "scenario", "", "Scenario", key="scenario.name")


def entered(name: str, key: str) -> Formula:
    """A logged fact that says whether a key is entered."""
    return Fact(
        f"has_{name}", name.replace("_", " "), "", f"{name.replace('_', ' ').capitalize()} is entered", given(key)
    )
