"""What a pump or a compressor delivers against a blocked outlet."""

from rules.engine import Fact, constant, known, missing, solver, when
from rules.facts import fluid
from rules.facts.codes import design_basis, relieving_pressure
from rules.facts.loads import source
from rules.facts.loads.walls import API_521
from rules.facts.site import atmosphere
from rules.physics.loads.pump import flow_at_head

GRAVITY = constant("g", "m/s2", "Standard gravity", 9.80665)
FIXED_SPEED, VARIABLE_SPEED = 1.26, 1.39
"""The shut-off head over the rated one, in one company's practice."""


@solver(version=1)
def flow_on_curve(curve: list[list[float]], head: float) -> float:
    """The pump's curve, read linearly. Beyond an end it gives that end's flow."""
    return flow_at_head(curve, head)


@solver(version=1)
def last_head(curve: list[list[float]]) -> float:
    """The head at the curve's largest flow."""
    return curve[-1][1]


swept_volume = Fact("swept_volume", "q_swept", "m3/s", "Swept volume at the highest speed", key="scenario.swept_volume")
displaced = Fact(
    "displaced_flow",
    "m_disp",
    "kg/s",
    "Flow of the displacement machine",
    swept_volume * when(source.machine_phase == "liquid", fluid.density, source.density),
    source=API_521,
)

curve = Fact("pump_curve", "curve", "", "The pump's curve", key="scenario.pump_curve")
head = Fact(
    "pump_head",
    "H",
    "m",
    "Head at the relieving pressure",
    (relieving_pressure - source.suction_pressure) / (fluid.density * GRAVITY),
)
volume_flow = Fact("pump_volume_flow", "q", "m3/s", "Flow on the curve at that head", flow_on_curve(curve, head))
is_past_curve = Fact(
    "is_past_curve", "past the curve", "", "The head is below the curve's end", known(curve) & (head < last_head(curve))
)
rated_head = Fact("rated_head", "H_rated", "m", "Rated head", key="scenario.rated_head")
has_variable_speed = Fact(
    "has_variable_speed", "variable speed", "", "The pump's speed varies", key="scenario.variable_speed", default=False
)
shut_off_pressure = Fact(
    "shut_off_pressure",
    "P_shut",
    "Pa(a)",
    "Pressure at shut-off, from the rated head",
    source.suction_pressure
    + when(has_variable_speed, VARIABLE_SPEED, FIXED_SPEED) * rated_head * fluid.density * GRAVITY,
    origin="estimated",
    source="One company's practice",
)
pumped = Fact(
    "pumped_flow",
    "m_pump",
    "kg/s",
    "Flow of the centrifugal pump",
    when(
        known(curve),
        fluid.density * volume_flow,
        shut_off_pressure <= design_basis + atmosphere,
        0.0,
        missing("scenario.pump_curve"),
    ),
    source=API_521,
)
