"""The chapter of calculation sheets."""

from collections.abc import Mapping
from typing import Any

from markupsafe import Markup

from reports.calculation import Html, calculation_sheets, in_reading_order
from reports.design_basis import device_basis
from reports.document.outline import Chapter, ContentsLine
from reports.document.register import identification
from reports.markup import macro, render
from reports.shown_state import Reading
from rules.engine.grading import Grading
from rules.engine.verdict import Verdict
from rules.judging.concerns import DATA

WORST = 10
"""So many concerns get a sheet by default, each for its gravest finding."""
MOST_IN_FULL = 30
"""Where more records than this have findings, a site report's sheets stop at `BRIEF_DEPTH`; a dossier's never do."""
BRIEF_DEPTH = 1
MOST_FOR_A_RECORD = 30
"""A record with more verdicts than this gets only its main sheets, unless all are asked for."""
MOST_ENTRIES = 6
"""More would push the contents onto a second page. The bookmarks still hold them all."""


class Calculations:
    """Numbered sheets for some verdicts, record by record. `anchors` leads to each, by its verdict's key."""

    def __init__(self, reading: Reading, verdicts: list[Verdict], depth: int | None = None) -> None:
        self.reading, self.depth = reading, depth
        self._by_tag: dict[str, list[Verdict]] = {}
        for verdict in verdicts:
            self._by_tag.setdefault(verdict.tag, []).append(verdict)
        self._by_tag = {tag: in_reading_order(reading.trace(tag), some) for tag, some in self._by_tag.items()}
        ordered = [verdict for some in self._by_tag.values() for verdict in some]
        self._numbers = {verdict.key: number for number, verdict in enumerate(ordered, 1)}
        self.anchors: dict[tuple[str, ...], str] = {key: f"sheet-{number}" for key, number in self._numbers.items()}

    @classmethod
    def chosen(cls, reading: Reading, sections: Mapping[str, Any], *, is_dossier: bool = False) -> "Calculations":
        """The sheets that the section `sheets` asks for: by default a dossier has the main ones, others the worst."""
        choice = sections.get("sheets") or ("main" if is_dossier else "worst")
        if choice == "main":
            return cls(reading, [verdict for tag in reading.tags for verdict in _main(reading, tag)])
        if choice == "none":
            return cls(reading, [])
        if choice == "all" and is_dossier:
            return cls(reading, [verdict for verdicts in reading.by_tag.values() for verdict in verdicts])
        concerns = [concern for concern in reading.concerns if concern.topic != DATA]
        depth = BRIEF_DEPTH if len({concern.tag for concern in concerns}) > MOST_IN_FULL and not is_dossier else None
        if choice == "worst":
            return cls(reading, [concern.verdicts[0] for concern in concerns[:WORST]], depth)
        return cls(reading, [verdict for concern in concerns for verdict in concern.verdicts], depth)

    def chapter(self, title: str = "Calculation sheets") -> Chapter:
        """All the sheets. What several sheets of a record share is worked out on the first."""
        entries = [ContentsLine(f"calculations-{n}", tag) for n, tag in enumerate(self._by_tag, 1)]
        pieces = [piece for entry in entries for piece in self._of_record(entry)]
        if pieces:
            counts = {"sheets": len(self.anchors), "verdicts": len(self.reading.verdicts)}
            lead = render("calculations.html", system=self.reading.system, brief=bool(self.depth), **counts)
            pieces[0] = lead + pieces[0]
        return Chapter("calculations", title, pieces, entries if 1 < len(entries) <= MOST_ENTRIES else (), True)

    def _of_record(self, entry: ContentsLine) -> list[Markup]:
        verdicts = self._by_tag[entry.title]
        first = self._numbers[verdicts[0].key]
        sheets = calculation_sheets(self.reading, verdicts, Html, first_number=first, depth=self.depth)
        pieces = [macro("calculation_sheet", sheet) for sheet in sheets]
        return [
            macro("record_heading", entry.anchor, identification(self.reading, entry.title)) + pieces[0],
            *pieces[1:],
        ]


def _main(reading: Reading, tag: str) -> list[Verdict]:
    """Each concern's gravest finding, each computed load, and what code and practice ask in the governing scenario."""
    verdicts = reading.by_tag[tag]
    if len(verdicts) <= MOST_FOR_A_RECORD:
        return verdicts
    grading, scenario = Grading(reading.definitions["rules"]), next((v.scenario for v in verdicts if v.scenario), "")
    wanted = {concern.verdicts[0].key for concern in reading.concerns if concern.topic != DATA}
    is_device = reading.record(tag)["kind"] == "device"
    if is_device:
        basis = device_basis(reading, tag)
        scenario = basis.governing.name if basis.governing else scenario
        wanted |= {case.capacity.key for case in basis.cases if case.capacity and case.source.startswith("computed")}
    leading = (verdict for verdict in verdicts if verdict.scenario in ("", scenario))
    wanted |= {v.key for v in leading if not is_device or grading(v.rule, v.where).severity != "guideline"}
    return [verdict for verdict in verdicts if verdict.key in wanted and verdict.status != "incomplete"]
