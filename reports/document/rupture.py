"""What an exchanger's dossier says of a tube rupture beside its verdicts."""

from markupsafe import Markup

from reports.document.outline import Chapter
from reports.markup import macro
from reports.shown_state import Reading
from reports.tables import Table
from reports.wording import in_words

OUTCOMES = {
    "may-fail": "The low-pressure side may fail.",
    "may-deform": "The low-pressure side may deform, but should hold.",
    "holds": "The low-pressure side holds.",
}
"""Worst first."""


def in_brief(reading: Reading) -> Chapter:
    """For each exchanger: its fate in plain words, frequencies, smallest devices, and what no formula covers."""
    exchangers = [tag for tag in reading.tags if reading.record(tag)["kind"] == "exchanger" and reading.by_tag[tag]]
    return Chapter("rupture", "If a tube ruptures", [_of_exchanger(reading, tag) for tag in exchangers])


def _fate(reading: Reading, tag: str) -> str:
    """A verdict that is still open without an outcome could hide the worst, so it withholds any reassurance."""
    verdicts = reading.by_tag[tag]
    worst = next((code for code in OUTCOMES if any(verdict.outcome == code for verdict in verdicts)), "")
    unsettled = [v.rule for v in verdicts if v.status in ("review", "incomplete") and v.outcome in ("", "holds")]
    if not worst or (unsettled and worst != "may-fail"):
        known = f" As far as is known, the outcome is: {in_words(worst)}." if worst else ""
        return f"The fate of the low-pressure side is not settled: see {', '.join(unsettled) or 'the verdicts'}.{known}"
    return OUTCOMES[worst]


def _of_exchanger(reading: Reading, tag: str) -> Markup:
    trace = reading.trace(tag)
    shown = {step.name: step for verdict in reading.by_tag[tag] for step in trace.shown(verdict)}.values()
    figures = [[s.title, reading.show(s.value, s.unit)] for s in shown if not isinstance(s.value, dict | list | None)]
    parts = [macro("notice", f"{tag}: {_fate(reading, tag)}")]
    parts += Table({"For information": "text", "Value": "figure"}, [row for row in figures if row[1]]).pieces()
    for step in shown:
        if isinstance(step.value, list) and step.value and all(isinstance(line, str) for line in step.value):
            parts += [macro("subheading", step.title), macro("bullets", step.value)]
    return Markup().join(parts)
