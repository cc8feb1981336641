from rules.engine import Case, Limit, Rule
from rules.facts.device import device_type, is_disk, set_pressure
from rules.facts.fluid import fluid_notice
from rules.facts.inlet import CHOKED_INLET, inlet_chokes, inlet_loss
from rules.facts.orifice import is_thermal_relief

allowed_share = Limit(
    "inlet_loss_share",
    "s_in",
    "1",
    "Inlet loss allowed, as a fraction of the set pressure",
    0.03,
    between=(0.001, 0.15),
)


class InletLoss(Rule):
    """Pressure lost on the way to a valve can let it shut in the middle of a relief, so the loss is capped. A pass
    is no proof of stability: this rule flags only one of the six unstable PERF tests."""

    id, version = "inlet-loss", 2
    severity, topic = "practice", "inlet"
    title = "Inlet loss (the 3 % rule)"
    source = "API 520 Part II"
    advice = "Shorten or widen the inlet. A higher loss can be accepted on an engineering analysis of stability."
    corrects = {
        2: "Version 1 excused any valve that was called thermal, left out of the inlet a rupture disk's resistance and"
        " the other devices' flow, and took the rated flow of a dense or saturated gas as an ideal gas's."
    }
    judged_on = ("relief",)
    applies = ~is_disk
    exempt = [
        (device_type == "remote-sense-pilot", "The pilot senses the pressure upstream of the inlet loss."),
        (is_thermal_relief, "API 520 Part II excuses a small valve that relieves a liquid's thermal expansion."),
    ]
    unit = "Pa"
    require = inlet_loss <= allowed_share * set_pressure
    exceeded = "The inlet loses more than the allowed percentage of the set pressure."
    if_exceeded = if_met = [Case(inlet_chokes, "fail", CHOKED_INLET)]
    notes = [fluid_notice]
