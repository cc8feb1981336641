"""Findings grouped by their cause: one concern for each record and topic, the gravest first."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from rules.engine.grading import Grading
from rules.engine.rule import SEVERITIES
from rules.engine.verdict import OPEN_STATUSES, Verdict
from rules.judging.identifiers import concern_id

DATA = "data"
"""The topic of every `incomplete` finding."""
_GRAVITY = {severity: rank for rank, severity in enumerate(SEVERITIES)}


class Concern(NamedTuple):
    """A record's findings that share a topic. Its status and severity are those of the first."""

    tag: str
    topic: str
    severity: str
    verdicts: list[Verdict]
    """Gravest first. Those of a `data` concern may be a neighbour's."""
    lacks: Sequence[str] = ()
    """For a `data` concern, the paths that this record lacks."""

    @property
    def id(self) -> str:
        """The same in every run."""
        return concern_id(self.tag, self.topic)

    @property
    def status(self) -> str:
        """`fail`, `review` or `incomplete`."""
        return self.verdicts[0].status


def group_findings(verdicts: Iterable[Verdict], grading: Grading) -> list[Concern]:
    """The concerns among the verdicts: fail, review, then incomplete; within that by severity, then by margin."""

    def gravity(verdict: Verdict) -> tuple[int, int, float]:
        status, margin = verdict.severity
        return status, _GRAVITY[grading(verdict.rule, verdict.where).severity], margin

    grouped: dict[tuple[str, str], list[Verdict]] = defaultdict(list)
    lacks: dict[str, dict[str, None]] = defaultdict(dict)
    waiting: dict[str, Verdict] = {}
    for verdict in sorted((v for v in verdicts if v.status in OPEN_STATUSES), key=lambda v: gravity(v) + v.key):
        if verdict.status != "incomplete":
            grouped[verdict.tag, grading(verdict.rule, verdict.where).topic].append(verdict)
            continue
        owners = []
        for missing in verdict.missing:
            owner, _, path = missing.rpartition(": ")
            owners.append(owner := owner or verdict.tag)
            lacks[owner][path] = None
            waiting.setdefault(owner, verdict)
        grouped[verdict.tag if verdict.tag in owners or not owners else owners[0], DATA].append(verdict)
    # A finding that waits on several records is listed once, unless one of them would then have no concern at all.
    for owner, verdict in waiting.items():
        grouped.setdefault((owner, DATA), [verdict])
    concerns = [
        Concern(tag, topic, grading(some[0].rule).severity, some, list(lacks[tag]) if topic == DATA else ())
        for (tag, topic), some in grouped.items()
    ]
    return sorted(concerns, key=lambda each: (gravity(each.verdicts[0]), -len(each.verdicts), each.tag, each.topic))
