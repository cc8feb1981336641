"""The lines of a calculation sheet: an input with its origin, or a step with its formula and its result."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from reports.calculation.choice import is_number
from reports.calculation.formulas import Text, digits_needed, in_si, with_numbers
from reports.calculation.provenance import as_typed_at
from reports.shown_state import Reading
from reports.tables import Table
from reports.units import DIGITS, number, spelled, unit_for
from reports.wording import in_words, listed
from rules.engine.definitions import names_in
from rules.engine.formula import Tree, branches
from rules.engine.trace import Step, Trace

MOST_ROWS = 40
"""A longer table is cut to its first rows, and a longer list of numbers is a curve, which a figure shows."""


class Line(NamedTuple):
    """One quantity. `statement` is in the sheet's notation; all else is plain text."""

    title: str
    statement: str
    """Its symbol, and for an input its value, for a step its formula."""
    value: str = ""
    numbers: str = ""
    """The formula with the numbers put in, in SI base units."""
    origin: str = "computed"
    note: str = ""
    """For an input, where it came from; for a step, its solver or source."""
    parts: Sequence[tuple[str, str]] = ()
    """The title and value of each part of a solver's answer."""
    table: Table | None = None
    items: Sequence[str] = ()
    given: str = ""
    """In the notation: the numbers put in, in the reader's units and in SI."""


class Lines:
    """Writes the steps of one record as lines."""

    def __init__(self, reading: Reading, trace: Trace, notation: Text) -> None:
        self.reading, self.trace, self.notation = reading, trace, notation
        self._revision = reading.revisions[trace.result["tag"]]
        self._described: set[str] = set()

    def title(self, step: Step) -> str:
        """A step's title, with the pipe that it belongs to."""
        return f"{step.title} ({step.where})" if step.where else step.title

    def value(self, step: Step) -> str:
        """A step's value in the reader's units."""
        if isinstance(step.value, dict) and step.origin == "entered" and "composition" in step.value:
            parts = (f"{name} {100 * part:.4g} %" for name, part in step.value["composition"].items())
            return f"{step.value.get('label', 'a mixture')} ({', '.join(parts)}, by moles)"
        if isinstance(step.value, dict):
            return step.value.get("name") or ", ".join(
                f"{in_words(key)} {part}" for key, part in step.value.items() if isinstance(part, str | int)
            )
        if isinstance(step.value, list) and any(isinstance(part, list | dict) for part in step.value):
            return "a table"
        if isinstance(step.value, list) and step.value:
            return listed([self.reading.show(part, step.unit) for part in step.value], 6)
        return self.reading.show(step.value, step.unit)

    def stated(self, step: Step) -> str:
        """`symbol = value`, in the notation."""
        return self.notation.finished(f"{self.notation.symbol(step.symbol)} = {self.notation.words(self.value(step))}")

    def in_both_units(self, step: Step) -> str:
        """The same, and then the value in the SI base unit in which it is put into formulas."""
        if not self._is_converted(step):
            return self.stated(step)
        return self.stated(step) + f" =\N{NO-BREAK SPACE}{in_si(step.value, step.unit)}"

    def _is_converted(self, step: Step) -> bool:
        return is_number(step.value) and unit_for(step.unit, self.reading.system, step.value).name != spelled(step.unit)

    def given(self, trees: Sequence[Tree], sheet: int, among: Sequence[Step]) -> str:
        """For a reader of US units, each number that is put into the formulas, in both units."""
        if self.reading.system != "us":
            return ""
        names, view = [name for section, name in names_in(trees) if section == "facts"], self.trace.sheets[sheet]
        by_place = {(step.sheet, step.name): step for step in among}
        read = (by_place.get((view.owner(name).place, name)) for name in dict.fromkeys(names))
        stated = [self.in_both_units(step) for step in read if step and self._is_converted(step)]
        return self.notation.finished(f"with {',  '.join(stated)}" if stated else "")

    def input(self, step: Step) -> Line:
        """A value that no formula on this sheet gives."""
        if step.value is None:
            return Line(self.title(step), "?", origin="missing", note="missing")
        statement = self.in_both_units(step) if step.unit else self.value(step)
        typed = as_typed_at(self._revision, step.path) if step.origin == "entered" else ""
        notes = {
            "entered": f"entered: {typed}" if typed else "entered",
            "assumed": f"assumed: profile {self.reading.state['profile']['name']}",
        }
        return Line(self.title(step), statement, origin=step.origin, note=notes.get(step.origin, step.origin))

    def brief(self, step: Step) -> Line:
        """A step's result without its working."""
        table, items = self._listing(step)
        symbol = self.notation.finished(self.notation.symbol(step.symbol)) if step.unit else ""
        value = "" if table or items or isinstance(step.value, dict) else self.value(step)
        if isinstance(step.value, str):
            symbol, value = value, ""
        return Line(
            self.title(step), symbol, value, origin=step.origin, parts=self._parts(step), table=table, items=items
        )

    def case(self, step: Step) -> str:
        """A word that was worked out, or a condition that holds, as a sentence."""
        return f"{self.title(step)}." if step.value is True else f"{self.title(step)}: {str(step.value).rstrip('.')}."

    def working(self, steps: Sequence[Step], source: str, among: Sequence[Step] = ()) -> list[Line]:
        """Steps with their formulas and numbers. A source is named where it changes, starting from `source`.

        `among` are all the steps of the verdict, in which the values that these read are found.
        """
        lines: list[Line] = []
        above = None
        for step in steps:
            assert step.formula is not None
            if above and step.formula == ["fact", above.name] and (step.where, step.unit) == (above.where, above.unit):
                # A step that only passes on the one above it shares that one's line.
                shared = lines.pop()
                symbol = self.notation.finished(f"{self.notation.symbol(step.symbol)} = ")
                lines.append(shared._replace(title=self.title(step), statement=symbol + shared.statement))
            else:
                notes = [*self._solvers(step), *self._other_records(step)]
                if step.source and step.source not in source:
                    notes.append(f"Source: {(source := step.source)}.")
                statement = self.notation.finished(
                    f"{self.notation.symbol(step.symbol)} = {self.notation(step.formula)}"
                )
                numbers = self._numbers(step)
                given = self.given([step.formula], step.sheet, among) if numbers else ""
                line = self.brief(step)
                lines.append(line._replace(statement=statement, numbers=numbers, given=given, note=" ".join(notes)))
            above = step if is_number(step.value) else None
        return lines

    def _parts(self, step: Step) -> list[tuple[str, str]]:
        answer = step.value if isinstance(step.value, dict) else {}
        keys = self._keys(step, answer).items()
        shown = [(title, answer[key], unit) for key, (title, unit) in keys if answer.get(key) not in (None, "")]
        return [
            (title, self.reading.show(part, unit)) for title, part, unit in shown if not isinstance(part, dict | list)
        ]

    def _numbers(self, step: Step) -> str:
        assert step.formula is not None
        if not is_number(step.value) or step.formula[0] in ("fact", "setting", "one", "item", "const", "count"):
            return ""
        sheet = self.trace.sheets[step.sheet]
        digits = digits_needed(step.formula, sheet, step.value)
        numbers = with_numbers(self.reading.definitions, step.formula, sheet, digits)
        return f"= {numbers} =\N{NO-BREAK SPACE}{in_si(step.value, step.unit)}"

    def _solvers(self, step: Step) -> Iterator[str]:
        """Each is named every time. The outermost is also described, once for each record."""
        for inner, name in enumerate(_solvers_in(step)):
            solver, summary = self.reading.definitions["solvers"][name], ""
            if not inner and name not in self._described:
                summary = f" {solver['summary']}"
                self._described.add(name)
            yield f"Solver “{in_words(name)}”, version {solver['version']}.{summary}"

    def _other_records(self, step: Step) -> Iterator[str]:
        links = self.trace.result["sheets"][step.sheet]["links"]
        for link in dict.fromkeys(_links_in(step.formula or [""])):
            if tags := [place for place in links.get(link, ()) if isinstance(place, str)]:
                yield f"[{in_words(link)}] is {listed(tags)}."

    def _keys(self, step: Step, answer: dict[str, Any]) -> dict[str, Sequence[str]]:
        """The title and unit of each key: as its solver declares them, or else those of the fact of that name."""
        solvers, facts = self.reading.definitions["solvers"], self.reading.definitions["facts"]
        declared = {key: named for name in _solvers_in(step) for key, named in solvers[name].get("answer", {}).items()}
        if declared or not _solvers_in(step):
            return declared
        # A name does not tell gauge from absolute.
        alike = [key for key in answer if key in facts and not facts[key]["unit"].startswith("Pa(")]
        return {key: (facts[key]["title"], facts[key]["unit"]) for key in alike}

    def _listing(self, step: Step) -> tuple[Table | None, list[str]]:
        rows = step.value
        if not isinstance(rows, list) or not rows:
            return None, []
        if all(isinstance(row, str) for row in rows):
            return None, rows
        if not all(isinstance(row, dict) for row in rows) or not (keys := self._keys(step, rows[0])):
            return None, []
        if "share" in keys:
            rows = sorted(rows, key=lambda row: -(row["share"] or 0))
        cells = [[self._cell(key, row.get(key), unit) for key, (_, unit) in keys.items()] for row in rows[:MOST_ROWS]]
        if len(rows) > MOST_ROWS:
            cells.append([f"and {len(rows) - MOST_ROWS} more", *[""] * (len(keys) - 1)])
        return Table({title: "figure" if unit else "text" for title, unit in keys.values()}, cells), []

    def _cell(self, key: str, value: Any, unit: str) -> str:
        if key == "share" and is_number(value):
            return f"{number(100 * value, DIGITS - 1)} %"
        return self.reading.show(value, unit)


def _links_in(tree: Tree) -> Iterator[str]:
    if tree[0] in ("each", "one"):
        yield tree[1]
    for branch in branches(tree):
        yield from _links_in(branch)


def _solvers_in(step: Step) -> list[str]:
    named = names_in([step.formula] if step.formula else [])
    return list(dict.fromkeys(name for section, name in named if section == "solvers"))
