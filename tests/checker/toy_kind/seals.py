"""A company's own kind of record, with a date, a reference and a rule: the car seal on a device's block valve."""

from rules.engine import Fact, Limit, Rule, count, one, solver, text, when
from rules.engine.subjects import Link, Subject
from rules.facts.site import tag
from rules.kinds import Kind, Page, Reference
from rules.physics.days import day_number
from rules.records.dates import Date
from rules.records.record import Tagged
from rules.records.value_type import key
from rules.records.values import Tie


class Seal(Tagged):
    """A car seal."""

    guards: Tie = key("Tag of the device whose block valve it holds open.", "guarded device", usual=True)
    fitted: Date = key("The day on which it was fitted.", "day of fitting", headings="sealed on", usual=True)
    inspected: Date = key("The day of its first inspection.", "day of inspection", usual=True)


Kind(
    "seal",
    "seals",
    "a seal",
    model=Seal,
    subjects=(Subject("seal", "a seal", ("seal",), {"guards": Link("plain", "the guarded device")}),),
    references=(Reference("guards", "device"),),
    pages=(Page("Seals", "guards fitted inspected", titles="car seals"),),
)


@solver(version=1)
def days_from(start: str, end: str) -> int:
    """The days from one date to another."""
    return day_number(end) - day_number(start)


fitted = Fact("seal_fitted", "d_fit", "", "Day of fitting", key="fitted")
inspected = Fact("seal_inspected", "d_insp", "", "Day of inspection", key="inspected")
unseen = Fact("seal_unseen", "n_days", "1", "Days before the first inspection", days_from(fitted, inspected))
guarded = Fact("seal_guards", "device", "", "Guarded device", when(count("guards") > 0, one("guards", tag), "nothing"))
most_unseen = Limit("most_unseen", "n_max", "1", "Days allowed before a seal's first inspection", 30)


class SealInspection(Rule):
    """A new seal is inspected within a month."""

    id, version = "seal-inspection", 1
    title, source = "Seal inspection", "Company practice"
    judged_on = ("seal",)
    unit = "1"
    require = unseen <= most_unseen
    exceeded = text("The seal on ", guarded, " was inspected late.")
