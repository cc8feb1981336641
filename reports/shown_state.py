"""One state of the evidence, indexed as a reader's questions need it."""

import re
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any, NotRequired, TypedDict

from reports.evidence import Evidence, State
from reports.units import Comparison, show, show_comparison
from reports.wording import situation
from rules.engine.grading import Grading
from rules.engine.trace import Trace
from rules.engine.verdict import OPEN_STATUSES, Verdict, verdicts_of
from rules.judging.asking import input_label, with_labels
from rules.judging.concerns import Concern, group_findings


class Remark(TypedDict):
    """Something said of one verdict beside its calculation, such as a remedy or an acceptance. Plain JSON."""

    key: list[str]
    """The verdict's tag, scenario, where and rule."""
    title: str
    lines: list[str]
    brief: NotRequired[str]
    """A few words for the tables that list the verdict."""
    remedy: NotRequired[str]
    """The best remedy that was found, as a sentence."""


def in_tag_order(tags: Iterable[str]) -> list[str]:
    """The tags as an engineer would file them: PSV-9 before PSV-10."""
    return sorted(tags, key=lambda tag: (re.sub(r"\d+", lambda digits: digits[0].zfill(12), tag.casefold()), tag))


class Reading:
    """The verdicts of a state in a reader's units. `scope` limits it to some tags."""

    def __init__(
        self, state: State, system: str = "si", scope: Sequence[str] = (), remarks: Iterable[Remark] = ()
    ) -> None:
        self.state, self.system, self.definitions = state, system, state["definitions"]
        self.results = {result["tag"]: result for result in state["results"]}
        """Also those outside the scope."""
        self.revisions = {revision["record"]["tag"]: revision for revision in state["revisions"]}
        self.records = {tag: revision["record"] for tag, revision in self.revisions.items()}
        self.tags = [tag for tag in scope if tag in self.results] if scope else in_tag_order(self.results)
        self._remarks: dict[tuple[str, ...], list[Remark]] = {}
        for remark in remarks:
            self._remarks.setdefault(tuple(remark["key"]), []).append(remark)

    @cached_property
    def by_tag(self) -> dict[str, list[Verdict]]:
        """Each record's verdicts, worst first."""
        return {tag: self._verdicts_of(tag) for tag in self.tags}

    @cached_property
    def verdicts(self) -> list[Verdict]:
        """All in the scope, worst first."""
        return sorted((v for verdicts in self.by_tag.values() for v in verdicts), key=lambda v: v.severity)

    @cached_property
    def findings(self) -> list[Verdict]:
        """Those that are fail, review or incomplete."""
        return [verdict for verdict in self.verdicts if verdict.status in OPEN_STATUSES]

    def _verdicts_of(self, tag: str) -> list[Verdict]:
        verdicts = (with_labels(verdict, self.records) for verdict in verdicts_of(self.results[tag]))
        return sorted(verdicts, key=lambda verdict: verdict.severity)

    @cached_property
    def concerns(self) -> list[Concern]:
        """The findings grouped by cause, the gravest first."""
        return group_findings(self.findings, Grading(self.definitions["rules"]))

    def label(self, missing: str, tag: str) -> str:
        """What a verdict on the record lacks, as a phrase to follow "the"."""
        return input_label(missing, tag, self.records)

    @property
    def run_number(self) -> int | None:
        """None where the results are not those of a logged run."""
        return self.state["run"]["number"] if self.state["run"] else None

    def record(self, tag: str) -> dict[str, Any]:
        """A record as it was judged."""
        return self.records[tag]

    def status(self, tag: str) -> str:
        """The status of a record's worst verdict, or `unchecked`."""
        return self.by_tag[tag][0].status if self.by_tag[tag] else "unchecked"

    def trace(self, tag: str) -> Trace:
        """What a record's verdicts read."""
        return Trace(self.definitions, self.state["profile"]["values"], self.results[tag])

    def rule(self, verdict: Verdict) -> dict[str, Any]:
        """The logged definition of a verdict's rule."""
        return self.definitions["rules"][verdict.rule]

    def heading(self, verdict: Verdict) -> str:
        """The rule's title with the scenario and pipe, unless the title names them already."""
        title: str = self.rule(verdict)["title"]
        where = situation(verdict)
        return f"{title} · {where}" if where and not title.endswith(f" {where}") else title

    def remarks(self, verdict: Verdict) -> list[Remark]:
        """What is said of a verdict beside its calculation."""
        return self._remarks.get(verdict.key, [])

    def show(self, value: Any, unit: str) -> str:
        """A logged value in the reader's units."""
        return show(value, unit, self.system)

    def comparison(self, verdict: Verdict) -> Comparison:
        """A verdict's value, limit and margin in the reader's units."""
        return show_comparison(verdict.value, verdict.limit, verdict.unit, self.system)


def reading_of(evidence: Evidence, system: str, state: str = "current") -> Reading:
    """One state of the evidence, within its scope and with its remarks."""
    return Reading(evidence["states"][state], system, evidence["scope"], evidence["sections"].get("remarks", ()))
