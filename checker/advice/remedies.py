"""The search for the smallest changes that make a finding pass."""

import itertools
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from checker.advice.candidates import ENTERED_RESULTS, Candidate, Finding, Ladder, without
from checker.advice.ladders import Kind, kinds_of_change
from checker.advice.trials import edited
from checker.advice.unclaimed import unclaimed_credits
from reports.wording import listed
from rules.engine.grading import Grading
from rules.engine.verdict import OPEN_STATUSES, STATUSES, Verdict, verdicts_of
from rules.judging import Record
from rules.judging.asking import inputs_in_words
from rules.judging.moves import Move, moves_between
from rules.phrases import capitalised

MOST_PAIRS = 2
NOTICEABLE = 0.01
"""The fraction by which a `code` finding that is already open may grow before that rules a remedy out."""
BENCH_TEST = "pop-test"
"""It judges the last test against the setting. A valve that is set anew is tested anew, so that is no harm."""


class Remedy(NamedTuple):
    """A change under which the verdict passes, judged by all the rules on all its neighbours."""

    title: str
    records: list[Record]
    """The records that it changes, as they would be."""
    after: Verdict
    breaks: list[Move]
    """The findings that it would bring. None is of a `code` rule."""
    closes: list[Move]
    """The other findings that it would end."""
    worsens: tuple[Move, ...] = ()
    """The findings that are open already, and would get a graver status."""
    needs_test: bool = False

    @property
    def harms(self) -> int:
        """How many findings it brings or makes graver."""
        return len(self.breaks) + len(self.worsens)

    def as_json(self) -> dict[str, Any]:
        """Plain data."""
        return {
            "title": self.title,
            "tags": [record["tag"] for record in self.records],
            "after": self.after.as_json(),
            **{part: [m.verdict.as_json() for m in getattr(self, part)] for part in ("breaks", "closes", "worsens")},
        }


class Obstacle(NamedTuple):
    """What stands between a finding and its remedy, or makes one needless. `missing` are the inputs to enter."""

    sentence: str
    missing: list[str]


class Search:
    """The remedies for one finding. After it, `obstacles` says what is worth knowing besides."""

    def __init__(self, finding: Finding) -> None:
        self.finding, self.trials, self.verdict = finding, finding.trials, finding.verdict
        self.kinds = kinds_of_change(finding)
        self._grade = Grading(self.trials.judge.definitions["rules"])
        self._offered: list[list[Record]] = []
        self._missing: list[str] = []
        self._broken: list[str] = []
        self._doubts: list[str] = []

    def remedies(self) -> Iterator[Remedy]:
        """The least change of each kind that passes; where no kind does alone, of two kinds together."""
        yield from self._least(kind(self.finding) for kind in self.kinds)
        if not self._offered:
            pairs = (self._together(*pair) for pair in itertools.combinations(self.kinds, 2))
            yield from itertools.islice(self._least(pairs), MOST_PAIRS)

    def obstacles(self) -> Iterator[Obstacle]:
        """Missing data first: it is the cheapest to put right."""
        if unclaimed := unclaimed_credits(self.finding):
            lead = "The finding rests on a default or an estimate, so better data may close it."
            yield Obstacle(f"{lead} Enter {self._in_words(unclaimed)}.", unclaimed)
        if not self.kinds or self._grade(self.verdict.rule).topic == "testing":
            return
        studies = without(self.finding.record, *ENTERED_RESULTS)
        # Where a study's result stands in for piping that is not on record, this notes the piping as missing.
        if studies and self._passes(Candidate("", studies)):
            yield Obstacle(
                "The finding rests on an entered result, and would pass on the computed one. "
                "Find out which is right before changing the plant.",
                [],
            )
        if self._offered:
            return
        if missing := list(dict.fromkeys(self._missing)):
            lead = "Missing data is the obstacle: no change can be judged in full."
            yield Obstacle(f"{lead} Enter {self._in_words(missing)}.", missing)
        elif self._broken:
            rules = listed(list(dict.fromkeys(self._broken)))
            yield Obstacle(
                f"No remedy is offered: the changes that would pass harm {rules}, which the code demands.", []
            )
        elif (self.verdict.margin or 0) < 0 and self._doubts:
            yield Obstacle(f"A change can bring it within its limit, but it stays open. {self._doubts[0]}", [])
        elif (self.verdict.margin or 0) < 0:
            yield Obstacle("None of the usual changes passes, alone or with another.", [])

    def _in_words(self, missing: list[str]) -> str:
        return inputs_in_words(missing, self.verdict.tag, self.trials.records)

    def _least(self, ladders: Iterable[Ladder]) -> Iterator[Remedy]:
        for ladder in ladders:
            remedy = next(map(self._judged_in_full, filter(self._passes, ladder)), None)
            if remedy and remedy.records not in self._offered:
                self._offered.append(remedy.records)
                yield remedy

    def _passes(self, candidate: Candidate) -> bool:
        after = self.trials.verdict(self.verdict, candidate.edits)
        self._note(after)
        return after is not None and after.status == "pass"

    def _note(self, after: Verdict | None) -> None:
        if after and after.status == "incomplete":
            # A change that is not enough anyway says nothing about what is missing.
            self._missing += after.missing if (after.margin or 0) >= 0 else []
        elif after and after.status == "review" and after.margin is not None and after.margin >= 0:
            self._doubts.append(after.reason)

    def _judged_in_full(self, candidate: Candidate) -> Remedy | None:
        """None if the change does not hold among all the neighbours, or harms a `code` rule."""
        tag, key = self.verdict.tag, self.verdict.key
        results = self.trials.group(tag, candidate.edits)
        after = next((v for result in results for v in verdicts_of(result) if v.key == key), None)
        if after is None or after.status != "pass":
            return None
        every = [move for move in moves_between(self.trials.group(tag, {}), results) if move.verdict.key != key]
        moves = [move for move in every if move.verdict.rule != BENCH_TEST]
        if harmed := [move.verdict for move in moves if self._harms_code(move)]:
            if all(verdict.status == "incomplete" for verdict in harmed):
                self._missing += [self._from_here(path, verdict) for verdict in harmed for path in verdict.missing]
            else:
                self._broken += [verdict.rule for verdict in harmed if verdict.status != "incomplete"]
            return None
        return Remedy(
            capitalised(candidate.title),
            list(edited(self.trials.records, candidate.edits).values()),
            after,
            [move for move in moves if move.effect == "new finding"],
            [move for move in moves if move.effect == "closed"],
            tuple(filter(_gets_graver, moves)),
            len(moves) < len(every),
        )

    def _from_here(self, path: str, of: Verdict) -> str:
        """What a neighbour's verdict lacks, as this verdict would name it."""
        owner, _, key = path.rpartition(": ")
        return key if (owner or of.tag) == self.verdict.tag else f"{owner or of.tag}: {key}"

    def _harms_code(self, move: Move) -> bool:
        before, after = move
        if not after or after.status not in OPEN_STATUSES or self._grade(after.rule, after.where).severity != "code":
            return False
        if not before or move.effect == "new finding" or _gets_graver(move):
            return True
        # A capacity that falls may fall below a load that is not known yet.
        pairs = [(after.usage, before.usage)] if after.status != "incomplete" else [(before.limit, after.limit)]
        return any(high is not None and low is not None and high > (1 + NOTICEABLE) * low for high, low in pairs)

    def _together(self, one: Kind, other: Kind) -> Ladder:
        """Both ladders climbed at the same pace."""
        firsts, seconds = list(one(self.finding)), list(other(self.finding))
        steps = max(len(firsts), len(seconds)) if firsts and seconds else 0
        for step in range(1, steps + 1):
            first, second = (rungs[-(-step * len(rungs) // steps) - 1] for rungs in (firsts, seconds))
            if all(second.edits.get(place, value) == value for place, value in first.edits.items()):
                yield Candidate(f"{first.title}, and {second.title}", {**first.edits, **second.edits})


def _gets_graver(move: Move) -> bool:
    """An open finding moves towards `fail`, or can no longer be judged."""
    before, after = move
    if not before or not after or move.effect != "worse" or before.status == after.status:
        return False
    if after.status == "incomplete":
        return after.margin is None or after.margin < 0
    return STATUSES.index(after.status) < STATUSES.index(before.status)
