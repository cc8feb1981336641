"""What a verdict rests on. An acceptance holds only for as long as all of it stays as it was."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

from checker.register.settings import SITE
from rules.catalogue import definitions
from rules.engine.entered import split_key, value_at
from rules.engine.formula import Tree, branches
from rules.engine.sheet import Desk, Sheet, settle
from rules.engine.trace import Step, Trace
from rules.engine.verdict import LoggedSheet, Verdict
from rules.judging import Record
from rules.judging.judge import programs_for
from rules.judging.moves import alike
from rules.judging.sheets import Layout
from rules.profiles import make_profile


class Input(NamedTuple):
    """A value that a logged verdict starts from. Its `source` is `record`, `profile` or `neighbour`."""

    source: str
    title: str
    value: Any
    path: str
    """Where in the record it is, or could be, entered."""


class Entered(NamedTuple):
    """A key that a verdict looked at, in any record. A scenario goes by its name, so that their order is free."""

    tag: str
    scenario: str
    path: str
    value: Any
    """As stored; None if it was not given."""

    def holds_in(self, record: Mapping[str, Any]) -> bool:
        """Whether a later state of the record still has this value."""
        if self.scenario:
            record = next((each for each in record.get("scenarios", ()) if each["name"] == self.scenario), {})
        return alike(value_at(record, self.path), self.value)

    def __str__(self) -> str:
        from rules.records.labels import label_of

        if not self.scenario:
            return f"the {label_of(self.path)} of {self.tag or 'the site'}"
        return f"the {label_of(f'scenarios.1.{self.path}', {'scenarios': [{'name': self.scenario}]})} of {self.tag}"


def logged_inputs(trace: Trace, verdict: Verdict) -> dict[str, Input]:
    """The values beneath a verdict that were not worked out within its own result, by a name that lasts."""
    found = {}
    for step in trace.steps(verdict):
        if step.sheet < 0:
            found[step.name] = Input("profile", step.title, step.value, "")
            continue
        sheet = trace.result["sheets"][step.sheet]
        if step.formula is None or _reads_neighbour(step.formula, sheet):
            source = "record" if step.formula is None else "neighbour"
            found[f"{sheet['scenario']}/{sheet['paths'][1]}{step.name}"] = Input(
                source, step.title, step.value, step.path
            )
    return found


def differing(before: Mapping[str, Input], after: Mapping[str, Input]) -> list[Input]:
    """The inputs that have another value or, if none has, those that only one of the two verdicts read."""
    if changed := [
        after[name] for name in after if name in before and not alike(before[name].value, after[name].value)
    ]:
        return changed
    return [each for name, each in {**before, **after}.items() if name not in before or name not in after]


def entered_values(trace: Trace, verdict: Verdict, group: list[Record], site: Mapping[str, Any]) -> list[Entered]:
    """Every key that a verdict read in its group. The installed rules must be those that gave the verdict.

    A result does not say what it read in other records. But a sheet works out only what it is asked for, so after
    asking fresh sheets for the verdict's steps, what they hold is exactly what the verdict needs.
    """
    layout = Layout(Desk(site, programs_for(make_profile(changes=trace.settings))), group)
    headers = list(layout.loaded_headers())
    steps, logged = [step for step in trace.steps(verdict) if step.sheet >= 0], trace.result["sheets"]
    candidates = [
        sheet
        for sheet in (*layout.judged[verdict.tag], *headers)
        if _name(sheet) == _logged_name(verdict.tag, logged[verdict.sheet])
    ]
    # A header has a sheet of the same name for each single relief, and the verdict is that of the worst.
    own = [step for step in steps if step.sheet == verdict.sheet and isinstance(step.value, float)]
    start = max(candidates, key=lambda sheet: sum(alike(_ask(sheet, step), step.value) for step in own))
    sheets = _linked_to(start)
    by_name = {_name(sheet): sheet for sheet in reversed(sheets)}
    for step in steps:
        _ask(by_name[_logged_name(verdict.tag, logged[step.sheet])], step)
    facts = definitions()["facts"]
    found = {
        each[:3]: each for sheet in sheets for each in _entered(sheet, (facts[name]["key"] for name in sheet.facts))
    }
    return [found[place] for place in sorted(found)]


def _reads_neighbour(tree: Tree, sheet: LoggedSheet) -> bool:
    if tree[0] in ("each", "one"):
        return any(isinstance(place, str) for place in sheet["links"].get(tree[1], ()))
    return any(_reads_neighbour(branch, sheet) for branch in branches(tree))


def _name(sheet: Sheet) -> tuple[str, ...]:
    return sheet.tag, sheet.subject, sheet.label, sheet.where


def _logged_name(tag: str, sheet: LoggedSheet) -> tuple[str, ...]:
    return tag, sheet["subject"], sheet["scenario"], sheet["where"]


def _ask(sheet: Sheet, step: Step) -> Any:
    return settle(lambda asked: asked[step.name], sheet)


def _linked_to(start: Sheet) -> list[Sheet]:
    """The sheet and all that it can reach, nearest first."""
    sheets, seen = [start], {id(start)}
    for sheet in sheets:
        for other in (sheet.main, *(linked for link in sheet.links.values() for linked in link)):
            if id(other) not in seen:
                seen.add(id(other))
                sheets.append(other)
    return sheets


def _entered(sheet: Sheet, keys: Iterable[str]) -> Iterator[Entered]:
    for place, steps in map(split_key, filter(None, keys)):
        path = ".".join(steps)
        if place == "site":
            yield Entered(SITE, "", path, value_at(dict(sheet.desk.site), path))
        elif place == "record":
            yield Entered(sheet.tag, "", path, value_at(sheet.record, path))
        elif place == "scenario" and sheet.subject == "test":
            yield Entered(sheet.tag, "", sheet.paths[0] + path, value_at(sheet.scenario, path))
        elif place == "scenario" and sheet.scenario:
            yield Entered(sheet.tag, sheet.scenario["name"], path, value_at(sheet.scenario, path))
        elif place == "pipe" and sheet.pipe:
            tag, prefix = (sheet.pipe["tag"], "") if "tag" in sheet.pipe else (sheet.tag, sheet.paths[1])
            yield Entered(tag, "", prefix + path, value_at(sheet.pipe, path))
