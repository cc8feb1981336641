"""The few results of a run that matter to the history of findings, so that following them need not read the rest.

One change on a flare gives hundreds of records a new result with the same statuses. Each run that judges anything
logs which of its results open, close or alter a finding, and which may upset an acceptance. That is only a guide to
what to read. Runs of an earlier release have none until the next check, and meanwhile all their results are read.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from functools import cache
from typing import Any

from checker.ledger import bodies
from checker.ledger.entry import Entry
from checker.ledger.indexes import Placing
from checker.runs.results import verdicts_in
from checker.site import Site
from rules.engine.trace import Trace
from rules.engine.verdict import OPEN_STATUSES, verdicts_of


def turning_points(site: Site, *, after: int = 0, until: int | None = None) -> Iterator[bodies.TurningPoints]:
    """Those of each run between two entries, oldest first."""
    standings = site.ledger.numbers(bodies.STANDING, after=after, until=until)
    logged = {entry.subject: entry.body for entry in site.entries(bodies.TURNING_POINTS, after=after)}
    for number in standings:
        if points := logged.get(str(number)):
            yield points
        else:
            entry = site.ledger.entry(number)
            placings = list(map(Placing._make, entry.body))
            yield _points(entry, [(each.tag, each.result) for each in placings], placings)


def log_turning_points(site: Site, before: Mapping[str, Placing]) -> None:
    """Logs those of the run that has just placed its records, and of any earlier run that has none."""
    logged = set(map(int, site.ledger.subjects(bodies.TURNING_POINTS)))
    owed = [number for number in site.ledger.numbers(bodies.STANDING) if number not in logged]
    finder, placed = _Finder(site), dict(before) if len(owed) == 1 else {}
    for entry in site.entries((bodies.AMENDMENT, bodies.STANDING), after=owed[0] - 1):
        if entry.kind == bodies.AMENDMENT:
            for tag in entry.body["retired"]:
                placed.pop(tag, None)
            continue
        placings = list(map(Placing._make, entry.body))
        if entry.number not in logged:
            site.append(bodies.TURNING_POINTS, str(entry.number), finder.between(placed, placings, entry))
        placed |= {placing.tag: placing for placing in placings}


def _points(standing: Entry[Any], results: list[tuple[str, int]], watched: list[Placing]) -> bodies.TurningPoints:
    rows = [(each.tag, each.result, each.basis) for each in watched]
    return {"entry": standing.number, "by": standing.by, "at": standing.at, "results": results, "watched": rows}


class _Finder:
    def __init__(self, site: Site) -> None:
        self._ledger, self._body = site.ledger, cache(lambda number: site.ledger.entry(number).body)
        self._accepted: dict[str, set[tuple[str, ...]]] = defaultdict(set)
        for entry in site.entries(bodies.FINDING):
            if "grounds" in (body := entry.body):
                self._accepted[entry.subject].add(tuple(body["key"]))

    def between(self, before: Mapping[str, Placing], placings: list[Placing], run: Entry[Any]) -> bodies.TurningPoints:
        results = [(each.tag, each.result) for each in placings if each.tag not in before]
        revised = [each for each in placings if each.tag in before and before[each.tag].result != each.result]
        earlier = self._ledger.read(before[each.tag].result for each in revised)
        for old, new in zip(earlier, self._ledger.read(each.result for each in revised), strict=True):
            was, now = _statuses(old), _statuses(new)
            if was != now:
                # A finding keeps the last verdict that was given, and that is in the result before it vanished.
                results += [(new.subject, each.number) for each in (old, new)[was.keys() <= now.keys() :]]
        accepted = (each for each in placings if each.tag in self._accepted)
        return _points(run, results, [each for each in accepted if self._may_upset(before.get(each.tag), each)])

    def _may_upset(self, old: Placing | None, new: Placing) -> bool:
        if old is None or old.basis != new.basis:
            return True
        keys = self._accepted[new.tag]
        return old.result != new.result and self._workings(old, keys) != self._workings(new, keys)

    def _workings(self, placing: Placing, keys: Collection[tuple[str, ...]]) -> dict[Any, Any]:
        basis, result = self._body(placing.basis), self._ledger.body(bodies.RESULT, placing.result)
        trace = Trace(self._body(basis["definitions"]), self._body(basis["profile"])["values"], result)
        verdicts = (verdict for verdict in verdicts_of(result) if verdict.key in keys)
        return {each.key: (each[:-1], [(s.name, s.path, s.value) for s in trace.steps(each)]) for each in verdicts}


def _statuses(result: Entry[Any]) -> dict[tuple[str, ...], str]:
    return {each.key: each.status if each.status in OPEN_STATUSES else "" for each in verdicts_in(result.content)}
