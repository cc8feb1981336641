from rules.engine import Fact, Rule, text, when
from rules.facts.causes import answers, checklist, contradicted_count, contradiction, none_open, open_causes, open_count
from rules.physics.causes import BY_SCENARIO

unanswered = Fact(
    "unanswered",
    "n_unsound",
    "1",
    "Causes without a sound answer",
    when(contradicted_count > 0, contradicted_count + open_count, none_open(checklist)),
)


class Causes(Rule):
    """Each cause of overpressure is answered for each item: by a scenario on one of its devices, or by the reason
    why it is not credible. Controls, trips and check valves are no such reason. A profile may exclude a cause for
    the whole site."""

    id, version = "causes", 1
    severity, topic = "code", "basis"
    title = "Causes of overpressure"
    source = "API 521"
    advice = "Add a scenario for each credible cause, and give the reason for excluding each other one."
    judged_on = ("equipment",)
    unit = "1"
    require = unanswered <= 0
    otherwise = "review"
    exceeded = contradiction
    notes = [
        when(open_count > 0, text("Not yet answered: ", open_causes, "."), ""),
        when(answers["vacuum"] == BY_SCENARIO, "Vacuum has a scenario, but no rule judges vacuum relief.", ""),
    ]
