"""The search for the smallest changes that make a finding pass."""

import itertools
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from checker.advice.candidates import Candidate, Candidates, Ladder
from checker.advice.trials import Trials, edited
from rules.engine.verdict import Verdict, verdicts_of
from rules.judging import Record
from rules.judging.moves import Move, moves_between

MOST_PAIRS = 2


class Remedy(NamedTuple):
    """A change under which the verdict passes, judged by all the rules on all its neighbours."""

    title: str
    records: list[Record]
    """The records that it changes, as they would be."""
    after: Verdict
    breaks: list[Move]
    """The findings that it would bring or make worse."""
    closes: list[Move]
    """The other findings that it would end."""

    def as_json(self) -> dict[str, Any]:
        """Plain data."""
        return {
            "title": self.title,
            "tags": [record["tag"] for record in self.records],
            "after": self.after.as_json(),
            "breaks": [move.verdict.as_json() for move in self.breaks],
            "closes": [move.verdict.as_json() for move in self.closes],
        }


def remedies(trials: Trials, verdict: Verdict, units: str) -> Iterator[Remedy]:
    """The least change of each kind that passes; where no kind does alone, of two kinds together."""
    ladders = Candidates(trials, verdict, units).ladders()
    singles = _least(trials, verdict, [ladder() for ladder in ladders])
    if first := next(singles, None):
        yield first
        yield from singles
    else:
        pairs = [_together(one, other) for one, other in itertools.combinations(ladders, 2)]
        yield from itertools.islice(_least(trials, verdict, pairs), MOST_PAIRS)


def _least(trials: Trials, verdict: Verdict, ladders: Sequence[Ladder]) -> Iterator[Remedy]:
    for ladder in ladders:
        passing = next((candidate for candidate in ladder if trials.passes(verdict, candidate.edits)), None)
        if passing is None:
            continue
        results = trials.group(verdict.tag, passing.edits)
        after = next(v for result in results for v in verdicts_of(result) if v.key == verdict.key)
        moves = [
            move for move in moves_between(trials.group(verdict.tag, {}), results) if move.verdict.key != verdict.key
        ]
        yield Remedy(
            passing.title[0].upper() + passing.title[1:],
            list(edited(trials.records, passing.edits).values()),
            after,
            [move for move in moves if move.is_harm],
            [move for move in moves if move.effect == "closed"],
        )


def _together(one: Callable[[], Ladder], other: Callable[[], Ladder]) -> Ladder:
    """Both ladders climbed at the same pace."""
    firsts, seconds = list(one()), list(other())
    steps = max(len(firsts), len(seconds)) if firsts and seconds else 0
    for step in range(1, steps + 1):
        first, second = (rungs[-(-step * len(rungs) // steps) - 1] for rungs in (firsts, seconds))
        if all(second.edits.get(place, value) == value for place, value in first.edits.items()):
            yield Candidate(f"{first.title}, and {second.title}", {**first.edits, **second.edits})
