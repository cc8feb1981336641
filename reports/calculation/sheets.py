"""A verdict's calculation sheet, made of the lines that no earlier sheet has shown."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from reports.calculation.choice import Choice, choose, contents, is_number, names_read, place_of
from reports.calculation.formulas import Text, compared
from reports.calculation.lines import Line, Lines
from reports.calculation.provenance import as_typed_at, file_of
from reports.shown_state import Reading, Remark
from reports.units import Comparison, show_usage
from reports.wording import grounds, listed
from rules.engine.entered import unknown_paths
from rules.engine.formula import Tree
from rules.engine.trace import Place, Step, Trace
from rules.engine.verdict import OPEN_STATUSES, Verdict
from rules.judging.skipped import is_withheld


class CalculationSheet(NamedTuple):
    """All that stands behind one verdict. `requirement`, `carried` and the lines' statements are in a notation."""

    verdict: Verdict
    number: int
    """0 for a sheet that stands alone."""
    heading: str
    source: str
    comparison: Comparison
    usage: str
    requirement: str
    """The rule's formula: value ≤ limit."""
    numbers: str
    """The same with the numbers put in."""
    sentences: list[str]
    """The outcome, the reason, the missing keys and the usual remedy."""
    remarks: list[Remark]
    carried: str
    """What it takes from earlier sheets."""
    file: str
    inputs: list[Line]
    steps: dict[str, list[Line]]
    """By heading: the working, what else decided the status, and what is logged for information."""
    cases: str
    """The answers that chose between formulas, such as the phase."""


def in_reading_order(trace: Trace, verdicts: Iterable[Verdict]) -> list[Verdict]:
    """One record's verdicts by scenario and pipe, the simplest first, so that each builds on those before it.

    A capacity whose load is computed leads its scenario: a reader looks for the load's working there.
    """
    sheets = trace.result["sheets"]

    def place(verdict: Verdict) -> tuple[int, int, bool, int]:
        sheet = sheets[verdict.sheet]
        leads = verdict.rule == "capacity" and sheet["origins"].get("required_flow") == "computed" and verdict.value
        return sheet["main"], verdict.sheet, not leads, len(trace.steps(verdict))

    return sorted(verdicts, key=place)


def calculation_sheets(
    reading: Reading,
    verdicts: Sequence[Verdict],
    notation: type[Text],
    *,
    first_number: int = 0,
    depth: int | None = None,
) -> Iterator[CalculationSheet]:
    """A sheet for each of one record's verdicts. Each stands alone, unless they are numbered from `first_number`.

    Numbered sheets work out a shared step only once. `depth` leaves out the steps further than that from the verdict.
    """
    writer = None
    for position, verdict in enumerate(verdicts):
        if writer is None or not first_number:
            writer = _Writer(reading, reading.trace(verdict.tag), notation(reading.definitions))
        yield writer.sheet(verdict, first_number and first_number + position, depth)


class _Writer:
    def __init__(self, reading: Reading, trace: Trace, notation: Text) -> None:
        self.reading, self.trace, self.notation = reading, trace, notation
        self.lines = Lines(reading, trace, notation)
        self.shown_on: dict[Place, int] = {}
        self.said_on: dict[str, int] = {}
        self.told: set[Place] = set()

    def sheet(self, verdict: Verdict, number: int, depth: int | None) -> CalculationSheet:
        rule, sides = self.reading.rule(verdict), self.trace.comparison(verdict)
        whole = choose(self.trace, verdict, depth)
        among = self.trace.steps(verdict)
        said = contents(among)
        self.shown_on = {p: self.said_on[line] for p, line in said.items() if line in self.said_on} | self.shown_on
        new = Choice(*([step for step in steps if place_of(step) not in self.shown_on] for steps in whole))
        read = names_read([*sides, *(step.formula for step in new.working + new.further)])
        carried = self._carried(step for steps in whole for step in steps if step.name in read)
        # A bare result may still be worked out on a later sheet.
        shown = [place_of(step) for step in (*new.inputs, *new.working, *new.further, *new.cases)]
        self.shown_on |= dict.fromkeys(shown, number)
        self.said_on |= {said[place]: number for place in shown}
        requirement, numbers = self._requirement(verdict, sides)
        steps = {
            "Working": [
                *(self.lines.brief(step) for step in new.bare if step.name in read),
                *self.lines.working(new.working, rule["source"], among),
            ],
            "Further checks": self.lines.working(new.further, rule["source"], among),
            "For information": [line for line in self._information(verdict, number) if depth is None or line.table],
        }
        return CalculationSheet(
            verdict=verdict,
            number=number,
            heading=self.reading.heading(verdict),
            source=rule["source"],
            comparison=self.reading.comparison(verdict),
            usage=_usage(verdict),
            requirement=requirement,
            numbers=numbers,
            sentences=_sentences(self.reading, verdict),
            remarks=self.reading.remarks(verdict),
            carried=carried,
            file=file_of(self.reading.revisions[verdict.tag]),
            inputs=list(map(self.lines.input, new.inputs)),
            steps={heading: lines for heading, lines in steps.items() if lines},
            cases=" ".join(map(self.lines.case, new.cases)),
        )

    def _requirement(self, verdict: Verdict, sides: tuple[Tree, Tree]) -> tuple[str, str]:
        if verdict.status == "exempt":
            return "", ""
        formula = self.notation.finished(self.notation(["le", *sides]))
        if verdict.value is None or verdict.limit is None:
            return formula, ""
        return formula, compared(sides, self.trace.sheets[verdict.sheet], verdict.value, verdict.limit, verdict.unit)

    def _carried(self, steps: Iterable[Step]) -> str:
        by_sheet: dict[int, list[str]] = {}
        earlier = [step for step in steps if is_number(step.value) and place_of(step) in self.shown_on]
        uses = Counter(step.symbol for step in earlier)
        stated = self.lines.in_both_units if self.reading.system == "us" else self.lines.stated
        for step in earlier:
            pipe = self.notation.words(f" ({step.where})") if step.where and uses[step.symbol] > 1 else ""
            by_sheet.setdefault(self.shown_on[place_of(step)], []).append(f"{stated(step)}{pipe}")
        parts = [f"From sheet {number}: {', '.join(values)}." for number, values in sorted(by_sheet.items())]
        return self.notation.finished(" ".join(parts))

    def _information(self, verdict: Verdict, number: int) -> Iterator[Line]:
        for step in self.trace.shown(verdict) if verdict.status != "exempt" else ():
            line, earlier = self.lines.brief(step), self.shown_on.get(place_of(step))
            if line.table and earlier not in (None, number) and verdict.status not in OPEN_STATUSES:
                yield Line(line.title, "", f"on sheet {earlier}")
            elif line.table or (earlier is None and place_of(step) not in self.told and step.value not in (None, [])):
                yield from [line] * bool(line.statement or line.value or line.table or line.items or line.parts)
            self.told.add(place_of(step))
            if not is_number(step.value):
                # A number may still be worked out on a later sheet.
                self.shown_on.setdefault(place_of(step), number)


def _usage(verdict: Verdict) -> str:
    if verdict.usage is None or verdict.limit == 0:
        return ""
    return "at its limit" if verdict.is_at_limit else f"{show_usage(verdict.usage)} used"


def _sentences(reading: Reading, verdict: Verdict) -> list[str]:
    advice = reading.rule(verdict)["advice"]
    labels = dict.fromkeys(reading.label(path, verdict.tag) for path in verdict.missing if not is_withheld(verdict))
    unnamed = [f"the {label}" for label in labels if label not in verdict.reason]
    revision = reading.revisions[verdict.tag]
    cells = [as_typed_at(revision, path) for path in unknown_paths(revision["record"]) if path in verdict.missing]
    sentences = [
        grounds(verdict),
        f"Not known in the file: {listed(list(filter(None, cells)))}." if any(cells) else "",
        f"Also missing: {listed(unnamed, 60)}." if unnamed else "",
        f"Usual remedy: {advice}" if advice and verdict.status in OPEN_STATUSES and (verdict.margin or 0) < 0 else "",
    ]
    return list(filter(None, sentences))
