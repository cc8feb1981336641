"""What the scenarios of devices and lines have in common."""

from collections.abc import Iterator

from rules.records.fluid import Fluid, settle_fluid
from rules.records.scrutiny import Part, Scrutiny, items
from rules.records.value_type import Model, key
from rules.records.values import Fraction, Label, Temperature


class Scenario(Model):
    """One case of flow."""

    name: Label = key(
        "Unique in its record. One without a name is called scenario 1, 2 and so on.",
        headings="governing|relief|sizing|design|controlling|overpressure? scenario name|description?, "
        "sizing|design|relief basis, relief|overpressure cause",
        loose="cause, basis",
        usual=True,
    )
    fluid: Fluid = key("What flows.", within="{part}'s {key}", usual=True)
    temperature: Temperature = key(
        "A device's relieving temperature, or a line's own.",
        headings="relief|fluid|flowing temperature",
        loose="inlet temperature, t",
        usual=True,
    )
    quality: Fraction = key(
        "Fraction of vapour by mass in a named fluid at saturation, in place of temperature.",
        "vapour quality",
        headings="steam|vapour quality, dryness fraction?, vapour mass fraction",
    )


def settled_scenarios(record: Part, scrutiny: Scrutiny) -> Iterator[tuple[str, Part]]:
    """Each scenario after the start of its paths, with its name and fluid settled."""
    for position, (at, scenario) in enumerate(items(record, "scenarios"), 1):
        scenario.setdefault("name", f"scenario {position}")
        settle_fluid(scenario, at, scrutiny)
        yield at, scenario
    scrutiny.distinct(((f"{at}name", scenario["name"]) for at, scenario in items(record, "scenarios")), "scenario")
