"""A concern in the sentences that the terminal, the pages and the reports share."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

from reports.units import show_comparison, show_usage
from reports.wording import RECORDED_VALUE, counted, in_words, listed, situation
from rules.engine.verdict import Verdict
from rules.judging import Record
from rules.judging.asking import inputs_in_words, with_labels
from rules.judging.concerns import DATA, Concern
from rules.judging.skipped import SKIPPED_ROW
from rules.judging.unmapped import UNMAPPED

Rules = Mapping[str, Mapping[str, Any]]

MOST_INPUTS = 4
TOPICS = {
    "basis": "Design basis",
    "setting": "Set pressure",
    "capacity": "Capacity",
    "inlet": "Inlet",
    "discharge": "Discharge",
    "vibration": "Vibration",
    "tube-rupture": "Tube rupture",
    "testing": "Testing",
    DATA: "Missing data",
}
_END_OF_SENTENCE = re.compile(r"(?<=\.) (?=[A-Z])")


def topic_title(topic: str) -> str:
    """A company's own topic reads as its id does."""
    return TOPICS.get(topic) or in_words(topic).capitalize()


def summary(concern: Concern, records: Mapping[str, Record], system: str = "si") -> str:
    """What is wrong, in one sentence: that of the gravest finding, with its figures."""
    if concern.topic == DATA:
        return _lack(concern, records)
    verdict = with_labels(concern.verdicts[0], records)
    said = _END_OF_SENTENCE.split(verdict.reason)[0].rstrip(".") or f"The rule {verdict.rule} is not met"
    particulars = ", ".join(filter(None, (_excess(verdict, system), situation(verdict))))
    return f"{said} ({particulars})." if particulars else f"{said}."


def usual_remedy(concern: Concern, rules: Rules) -> str:
    """What puts such a concern right as a rule, where no remedy has been worked out for this one."""
    lead = concern.verdicts[0]
    if SKIPPED_ROW in concern.lacks:
        return "Correct the row and import it again."
    if list(concern.lacks) == [UNMAPPED]:
        return "Map the column to its key, or dismiss it, and import the file again."
    if concern.topic == DATA and concern.lacks:
        return "Enter what is missing, and check again."
    advice: str = rules.get(lead.rule, {}).get("advice", "")
    if lead.status == "review" and (lead.margin is None or lead.margin >= 0):
        return "Have an engineer review it, and accept it on that analysis."
    return advice or "Have an engineer review it."


def rules_behind(concern: Concern, rules: Rules, most: int = 6) -> str:
    """The titles of the rules whose findings it holds."""
    titles = dict.fromkeys(rules.get(v.rule, {}).get("title", v.rule) for v in concern.verdicts)
    return listed([re.sub(r", (.*)", r" (\1)", title) for title in titles], most)


def kind_of(concern: Concern) -> str:
    """Its status, or `code` for the failure of a code requirement."""
    return "code" if (concern.status, concern.severity) == ("fail", "code") else concern.status


def concerns_in_words(concerns: Iterable[Concern]) -> str:
    """`7 concerns: 1 fails the code, 2 fail on practice or guidelines, 3 need review and 1 lacks data`."""
    said = {
        "code": ("fails a code requirement", "fail a code requirement"),
        "fail": ("fails on practice or a guideline", "fail on practice or a guideline"),
        "review": ("needs review", "need review"),
        "incomplete": ("lacks data", "lack data"),
    }
    kinds = list(map(kind_of, concerns))
    if not kinds:
        return "No concern"
    *others, last = [counted(kinds.count(kind), *words) for kind, words in said.items() if kind in kinds]
    return f"{counted(len(kinds), 'concern')}: {', '.join(others)}{' and ' * bool(others)}{last}"


def _excess(verdict: Verdict, system: str) -> str:
    if not verdict.limit or (verdict.margin or 0) >= 0:
        return ""
    if verdict.rule == RECORDED_VALUE:
        return f"by {show_usage(verdict.value)}"
    value, limit, _ = show_comparison(verdict.value, verdict.limit, verdict.unit, system)
    return f"{value} against {limit}"


def _lack(concern: Concern, records: Mapping[str, Record]) -> str:
    others = sorted({verdict.tag for verdict in concern.verdicts} - {concern.tag})
    checks = counted(len(concern.verdicts), "check")
    if others:
        is_own_too = any(verdict.tag == concern.tag for verdict in concern.verdicts)
        checks += f"{', here and' * is_own_too} on {listed(others, 3)}{',' * is_own_too}"
    if SKIPPED_ROW in concern.lacks:
        return f"An import skipped this row for its faults, so {checks} cannot pass."
    if not concern.lacks:
        return _END_OF_SENTENCE.split(concern.verdicts[0].reason)[0] or f"{checks} cannot be made."
    inputs = [path for path in concern.lacks if path != UNMAPPED]
    wanted = [inputs_in_words(inputs, concern.tag, records, MOST_INPUTS)] if inputs else []
    if UNMAPPED in concern.lacks:
        columns = [f"“{heading}”" for heading in records.get(concern.tag, {}).get(UNMAPPED, ())]
        wanted.append(f"the meaning of the spreadsheet's {'columns' if columns[1:] else 'column'} {listed(columns, 3)}")
    return f"{checks} cannot be made without {', nor without '.join(wanted)}."
