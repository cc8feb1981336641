"""The table of loads for the pipe-stress engineer. They are logged whether or not a support rating is given."""

from collections.abc import Iterator

from reports.calculation.choice import is_number
from reports.document.outline import Chapter
from reports.markup import macro
from reports.shown_state import Reading
from reports.tables import Table
from reports.wording import listed
from rules.engine.trace import Step, Trace
from rules.engine.verdict import Verdict

TITLE = "Loads for the pipe-stress engineer"
MOST_RECORDS = 60
ELSEWHERE = "Each device's dossier has its loads. So has this report, if issued with all calculation sheets."
RULES = ("reaction-force", "tube-surge")
PLACES = {
    "relief": "On each device",
    "rupture": "On each device, in a tube rupture",
    "outlet": "On each outlet run",
    "inlet": "On each inlet run",
    "exchanger": "On each shell, in a tube rupture",
}
LEAD = (
    "Forces are for static analysis. Those on a straight run, and those of a shock or a surge, are without the dynamic "
    "load factor. A scenario that puts no force on the piping, such as gas into a closed system, is left out."
)

Row = tuple[str, str, str]
"""Tag, scenario and pipe."""


def for_pipe_stress(reading: Reading, *, is_whole: bool) -> Chapter:
    """A table for each kind of place on which a load acts. Unless `is_whole`, a long report only points to them."""
    if not is_whole and len(reading.tags) > MOST_RECORDS:
        return Chapter("loads", TITLE, [macro("lead", ELSEWHERE)])
    by_place: dict[str, dict[Row, dict[str, Step]]] = {subject: {} for subject in PLACES}
    not_known: dict[str, None] = {}
    relieving = [device for tag in reading.tags for device in reading.record(tag).get("relieved_by", ())]
    for tag in dict.fromkeys([*reading.tags, *filter(reading.results.__contains__, relieving)]):
        trace = reading.trace(tag)
        for step in _loads(trace):
            sheet = trace.result["sheets"][step.sheet]
            if is_number(step.value):
                by_place[sheet["subject"]].setdefault((tag, sheet["scenario"], step.where), {})[step.title] = step
            else:
                not_known[tag] = None
    pieces = [
        piece
        for subject, rows in by_place.items()
        for piece in _table(reading, rows).pieces(macro("subheading", PLACES[subject]))
    ]
    if pieces or not_known:
        lacking = f" Some loads are not known on {listed(list(not_known), 30)}." * bool(not_known)
        pieces[:1] = [macro("lead", LEAD + lacking) + (pieces[0] if pieces else "")]
    return Chapter("loads", TITLE, pieces)


def _loads(trace: Trace) -> Iterator[Step]:
    for name in RULES:
        checks = trace.definitions["rules"].get(name, {}).get("checks", ())
        subjects = {subject for check in checks for subject in check["judged_on"]}
        for place, sheet in enumerate(trace.result["sheets"]):
            if sheet["subject"] in subjects:
                unjudged = Verdict(trace.result["tag"], "", "", name, 0, "", "", "", None, None, "", [], place)
                yield from (step for step in trace.shown(unjudged) if _is_load(step))


def _is_load(step: Step) -> bool:
    return step.unit in ("N", "N s") or step.name.endswith(("_duration", "_joint_pressure"))


def _table(reading: Reading, rows: dict[Row, dict[str, Step]]) -> Table:
    loaded = {row: steps for row, steps in rows.items() if any(step.value for step in steps.values())}
    titles = list(dict.fromkeys(title for steps in loaded.values() for title in steps))
    columns = {"Tag": "tag", "Scenario": "name"} | dict.fromkeys(titles, "figure")
    cells = [
        [
            tag,
            ", ".join(filter(None, situation)),
            *(reading.show(steps[title].value, steps[title].unit) if title in steps else "" for title in titles),
        ]
        for (tag, *situation), steps in loaded.items()
    ]
    return Table(columns, cells, "dense")
