from collections.abc import Sequence
from typing import ClassVar

from rules.engine import Check, Formula, Limit, Rule, first, known, when
from rules.facts.device import is_disk
from rules.facts.discharge import built_up_back_pressure, computed_back_pressure, has_back_pressure
from rules.facts.inlet import computed_inlet_loss, has_inlet_loss, inlet_loss
from rules.facts.loads.computed import computed_load, required_flow
from rules.facts.loads.method import has_required_flow, method
from rules.facts.rating import computed_rated_flow, has_rated_flow, rated_flow
from rules.facts.rupture.shell import has_peak_pressure, peak_pressure
from rules.facts.rupture.venting import computed_peak, known_peak

allowed_share = Limit(
    "recorded_value_share",
    "s_rec",
    "1",
    "Fraction by which an entered result may be less conservative than the computed one",
    0.10,
    between=(0.0, 1.0),
)


def not_kinder(recorded: Formula, computed: Formula) -> Formula:
    """The requirement on an entered result, of which a lower one is the kinder."""
    return when(computed > 0, (computed - recorded) / computed, 0.0) <= allowed_share


class Recorded(Check):
    judged_on: ClassVar[Sequence[str]] = ("relief",)
    unit = "1"
    otherwise = "review"
    exceeded = (
        "The entered result is less conservative than the one computed from the record. The study may be out of date."
    )


class RequiredFlow(Recorded):
    where = "required_flow"
    applies = (method != "") & has_required_flow & known(computed_load)
    require = not_kinder(required_flow, computed_load)
    exceeded = "The entered load is lower than the one computed from the record. The study may be out of date."


class RatedFlow(Recorded):
    where = "rated_flow"
    applies = has_rated_flow & known(computed_rated_flow)
    require = not_kinder(rated_flow, computed_rated_flow)


class InletLoss(Recorded):
    where = "inlet_loss"
    applies = has_inlet_loss & known(computed_inlet_loss) & ~is_disk
    require = not_kinder(inlet_loss, computed_inlet_loss)


class BackPressure(Recorded):
    where = "built_up_back_pressure"
    applies = has_back_pressure & known(computed_back_pressure)
    require = not_kinder(built_up_back_pressure, computed_back_pressure)


class PeakPressure(Recorded):
    judged_on = ("exchanger",)
    where = "peak_pressure"
    require = not_kinder(peak_pressure, known_peak)
    # The surge or the venting alone can show that a study is too kind, but not that it is right.
    applies = has_peak_pressure & (known(computed_peak) | first(~require, False))


class RecordedValue(Rule):
    """A result taken over from an old study overrides the program's own figure. Where the record allows both,
    an entered result that is much kinder points to a study that no longer matches the plant."""

    id, version = "recorded-value", 2
    severity, topic = "practice", "basis"
    title = "Recorded value"
    source = "A consistency check of reliefcheck's own"
    advice = "Compare the study with the piping as built. Remove the entered result to use the computed one."
    corrects = {
        2: "Version 1 could misjudge a dense or saturated gas, whose rated flow and back pressure it took as an"
        " ideal gas's, and could give too little loss in a common inlet, in a header with one feed or in a utility"
        " failure."
    }
    checks = [RequiredFlow, RatedFlow, InletLoss, BackPressure, PeakPressure]
