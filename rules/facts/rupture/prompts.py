"""What a report on a tube rupture tells beside the verdicts."""

from rules.engine import Fact, first, solver, when
from rules.facts.rupture import breach, shell
from rules.facts.rupture.sides import MELHEM_2018


@solver(version=1)
def listed(*sentences: str) -> list[str]:
    """The sentences that apply."""
    return [sentence for sentence in sentences if sentence]


is_tested_above_source = Fact(
    "meets_ten_thirteenths",
    "10/13",
    "",
    "The low side is tested above the high side's design pressure (the 10/13 rule, which excuses nothing here)",
    shell.test_pressure >= shell.design_pressures.source,
)
prompts = Fact(
    "rupture_prompts",
    "prompts",
    "",
    "What no formula covers",
    listed(
        "Piping and equipment tied to the low side see the same pressure. Can they take it?",
        "Can the two fluids react, or can one boil explosively when it meets the other?",
        "Can process fluid flow back into a utility, such as cooling water or steam?",
        when(
            breach.tubes_hold_gas & first(breach.tube_mach > 0.5, False),
            "The gas in the tubes is faster than Mach 0.5, so a break is more frequent than stated.",
            "",
        ),
    ),
    source=MELHEM_2018,
)
