"""The one page that says how a site stands, for a reader who will read no other."""

from collections import Counter
from collections.abc import Mapping
from typing import Any

from reports import coverage
from reports.document import fitting
from reports.document.concern_list import accepted_ids, remedy
from reports.document.outline import Chapter
from reports.markup import render
from reports.sentences import concerns_in_words, kind_of, summary, topic_title
from reports.shown_state import Reading
from reports.tables import Table
from reports.wording import counted, listed, shortened
from rules.judging.concerns import Concern

MOST_UNITS, MOST_CONCERNS = 8, 5
"""More would not fit on the page. The other plant units share a line."""
WIDTHS = {"status": 7.6, "tag": 8.5, "number": 7.2}
TILES_AND_HEADINGS = 12.5
KINDS = {
    "code": ("Code failures", "The item may be unprotected."),
    "fail": ("Other failures", "Good practice or a guideline is not met."),
    "review": ("To review", "An engineer must look."),
    "incomplete": ("Lack data", "Not known to be sound."),
}


def headline(reading: Reading) -> str:
    """How things stand, in a sentence or two."""
    if not reading.verdicts:
        return "Nothing was judged, so nothing is known to comply."
    if len(reading.tags) == 1:
        passed = f"{sum(v.status == 'pass' for v in reading.verdicts)} of {counted(len(reading.verdicts), 'verdict')}"
    else:
        passed = f"{_sound(reading).total():,} of {counted(len(reading.tags), 'record')}"
    return f"{concerns_in_words(reading.concerns)}. {passed} pass."


def of_site(reading: Reading, sections: Mapping[str, Any]) -> Chapter:
    """What is wrong, where, and what to do first."""
    accepted = accepted_ids(reading, sections)
    pressing = [concern for concern in reading.concerns if concern.id not in accepted]
    counts = Counter(map(kind_of, reading.concerns))
    brief, units = _in_brief(reading, sections, len(accepted)), _by_plant_unit(reading)
    first = _first(reading, sections, pressing[:MOST_CONCERNS])

    def fits(size: float) -> bool:
        tables = sum(fitting.table_height(table, WIDTHS, size) for table in (first, units))
        height = tables + 1.2 * fitting.text_height(brief, fitting.WIDTH / size / 1.2) + TILES_AND_HEADINGS
        return size * height <= fitting.room(reading, sections)

    page = render(
        "summary.html",
        look=next((look for look, size in fitting.SIZES.items() if fits(size)), "smallest"),
        verdict=brief,
        tiles=[(kind.replace("code", "fail"), counts[kind], *words) for kind, words in KINDS.items()],
        sound=_sound(reading).total(),
        records=len(reading.tags),
        first=first,
        more=len(pressing) - MOST_CONCERNS,
        units=units,
    )
    return Chapter("summary", "Summary", [page], new_page=True)


def _unit(reading: Reading, tag: str) -> str:
    return str(reading.records.get(tag, {}).get("plant_unit", "not given"))


def _sound(reading: Reading) -> Counter[str]:
    return Counter(_unit(reading, tag) for tag in reading.tags if reading.status(tag) in ("pass", "exempt"))


def _in_brief(reading: Reading, sections: Mapping[str, Any], accepted: int) -> str:
    sentences = [f"{coverage.scope(reading, sections)}."]
    code = [concern for concern in reading.concerns if concern.severity == "code"]
    if failed := list(dict.fromkeys(concern.tag for concern in code if concern.status == "fail")):
        sentences.append(f"A code requirement is not met on {listed(failed, 6)}, so equipment may be unprotected.")
    elif reading.verdicts:
        sentences.append("No failure of a code requirement was found.")
    if unsettled := {concern.tag for concern in code if concern.status != "fail"} - set(failed):
        sentences.append(f"On {counted(len(unsettled), 'record')} it is not yet known whether the code is met.")
    if unchecked := sum(not reading.by_tag[tag] for tag in reading.tags):
        sentences.append(f"{counted(unchecked, 'record is', 'records are')} unchecked.")
    if accepted:
        sentences.append(f"{counted(accepted, 'concern is', 'concerns are')} accepted on an engineering analysis.")
    if overdue := sum(each["state"] == "overdue" for each in sections.get("findings", ())):
        sentences.append(f"Action is overdue on {counted(overdue, 'finding')}.")
    return shortened(" ".join(sentences), 640)


def _first(reading: Reading, sections: Mapping[str, Any], concerns: list[Concern]) -> Table:
    rows = [
        [
            concern.status,
            (shortened(concern.tag, 28), topic_title(concern.topic)),
            (
                shortened(summary(concern, reading.records, reading.system), 210),
                shortened(f"Remedy: {remedy(reading, sections, concern)}", 180),
            ),
        ]
        for concern in concerns
    ]
    return Table({"Status": "status", "Tag": "tag", "Concern": "text"}, rows)


def _by_plant_unit(reading: Reading) -> Table:
    units: dict[str, Counter[str]] = {}
    for tag in reading.tags:
        units.setdefault(_unit(reading, tag), Counter())["records"] += 1
    for unit, count in _sound(reading).items():
        units[unit]["sound"] = count
    for concern in reading.concerns:
        units.setdefault(_unit(reading, concern.tag), Counter())[kind_of(concern)] += 1
    ranked = sorted(units.items(), key=lambda unit: [-unit[1][kind] for kind in KINDS])
    if len(ranked) > MOST_UNITS:
        rest = ranked[MOST_UNITS - 1 :]
        ranked[MOST_UNITS - 1 :] = [(counted(len(rest), "other unit"), sum((c for _, c in rest), Counter[str]()))]
    headings = {"records": "Records", "sound": "That pass"} | {kind: title for kind, (title, _) in KINDS.items()}
    rows = [[shortened(name, 30), *(counts[key] or "·" for key in headings)] for name, counts in ranked]
    return Table({"Plant unit": "text"} | dict.fromkeys(headings.values(), "number"), rows if len(rows) > 1 else [])
