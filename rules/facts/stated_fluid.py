"""A scenario's fluid as its record states it. A computed load may relieve it in another state."""

from rules.engine import Fact, given

fluid = Fact("fluid", "fluid", "", "Fluid", key="scenario.fluid")
stated_temperature = Fact("stated_temperature", "T_stated", "K", "Temperature, as stated", key="scenario.temperature")
quality = Fact("quality", "x_v", "1", "Vapour quality", key="scenario.quality")
stated_phase = Fact("stated_phase", "phase_stated", "", "Phase, as stated", key="scenario.fluid.phase")
is_named = Fact(
    "is_named",
    "named",
    "",
    "The fluid is given by name or by composition",
    given("scenario.fluid.name") | given("scenario.fluid.composition"),
)
