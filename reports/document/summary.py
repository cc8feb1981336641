"""The page that says how a site stands."""

from collections import Counter
from collections.abc import Mapping
from typing import Any

from reports import coverage
from reports.document.outline import Chapter
from reports.drawings import margin_chart
from reports.markup import render
from reports.shown_state import Reading
from reports.tables import Table
from reports.wording import MARKS, counted
from rules.engine.verdict import OPEN_STATUSES, STATUSES

MOST_UNITS = 6
"""More plant units would not fit on the page; the others share a line."""
_SAID = {
    "fail": ("fails", "fail"),
    "review": ("needs an engineer's review", "need an engineer's review"),
    "incomplete": ("lacks data", "lack data"),
    "pass": ("passes", "pass"),
    "exempt": ("is exempt", "are exempt"),
    "unchecked": ("is unchecked", "are unchecked"),
}


def headline(reading: Reading) -> str:
    """How things stand, in one sentence: by verdict for one record, and by record for several."""
    if len(reading.tags) == 1:
        counts, noun = Counter(verdict.status for verdict in reading.verdicts), "verdict"
    else:
        counts, noun = Counter(map(reading.status, reading.tags)), "record"
    if not counts:
        return "Nothing was judged, so nothing is known to comply."
    *others, last = [counted(counts[status], *said) for status, said in _SAID.items() if counts[status]]
    return f"Of {counted(counts.total(), noun)}, {', '.join(others)}{' and ' if others else ''}{last}."


def of_site(reading: Reading, sections: Mapping[str, Any]) -> Chapter:
    """Records by their worst verdict, the chart of margins, and the plant units."""
    records = Counter(map(reading.status, reading.tags))
    records["unchecked"] += len(reading.state["skipped"]) + len(coverage.tags(sections, "not_judged"))
    page = render(
        "standing.html",
        records=records,
        verdicts=Counter(verdict.status for verdict in reading.verdicts),
        statuses=STATUSES,
        notices=coverage.notices(reading, sections),
        chart=margin_chart(reading.verdicts),
        units=_by_plant_unit(reading),
    )
    return Chapter("standing", "How the site stands", [page], new_page=True)


def _by_plant_unit(reading: Reading) -> Table:
    units: dict[str, Counter[str]] = {}
    for tag in reading.tags:
        units.setdefault(reading.record(tag).get("plant_unit", "not given"), Counter())[reading.status(tag)] += 1
    ranked = sorted(units.items(), key=lambda unit: [-unit[1][status] for status in OPEN_STATUSES])
    if len(ranked) > MOST_UNITS:
        rest = ranked[MOST_UNITS - 1 :]
        ranked[MOST_UNITS - 1 :] = [(counted(len(rest), "other unit"), sum((c for _, c in rest), Counter[str]()))]
    columns = {"Records by plant unit": "text"} | {status.capitalize(): "number" for status in MARKS}
    rows = [[name, *(counts[status] or "·" for status in MARKS)] for name, counts in ranked]
    return Table(columns, rows if len(rows) > 1 else [])
