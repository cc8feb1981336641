"""Judges a changed group from its earlier results, working out only the facts that the change can reach.

The verdicts are those of a full judgement. Every other fact is taken as it was logged.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from itertools import filterfalse
from typing import Any

from rules.engine.sheet import Sheet
from rules.engine.unknown import Unknown
from rules.engine.verdict import Result, Verdict, verdicts_of
from rules.judging.asking import ask_by_label
from rules.judging.groups import Record
from rules.judging.judge import Judge, Worst, result_of
from rules.judging.networks import SINGLE_RELIEF
from rules.judging.reach import pair_sheets, reached, unreached
from rules.judging.sheets import Layout

Earlier = Callable[[Collection[str]], Mapping[str, Result]]
"""Gives the results of some records before the change, from a judge with the same rules, profile and site."""


def rejudge(judge: Judge, before: Sequence[Record], after: Sequence[Record], earlier: Earlier) -> dict[str, Result]:
    """The results after a change of the records that it can reach; the others keep theirs. Both sides are whole groups.

    `judge.may_withhold` must be false of both, since a withheld pass rests on a second judgement of the whole group.
    """
    old, new = judge.lay_out(before), judge.lay_out(after)
    rejudging = _Rejudging(judge, old, new, earlier)
    due = [tag for tag, record in new.records.items() if record != old.records.get(tag) or rejudging.reaches(tag)]
    rejudging.take_over(due)
    judged = {tag: rejudging.verdicts(tag) for tag in due}
    results = {tag: result_of(new.records[tag], new.judged[tag], judged[tag][0].values()) for tag in due}
    for tag in due:
        _add_standing(results[tag], rejudging.logged.get(tag), judged[tag][1])
    ask_by_label(results.values(), new.records)
    old.desk.clear()
    new.desk.clear()
    return results


class _Rejudging:
    def __init__(self, judge: Judge, old: Layout, new: Layout, earlier: Earlier) -> None:
        self._judge, self._earlier = judge, earlier
        self._was, self._now = _judged_sheets(old), _judged_sheets(new)
        pairs = pair_sheets(old.desk.sheets, new.desk.sheets)
        self._moved = reached(new.desk.sheets, pairs)
        self._later = {was: now for now, was in pairs.items()}
        self._unmoved = {pairs[sheet] for sheet in pairs.keys() - self._moved.keys()}
        self._old_sheets: dict[str, list[Sheet]] = {tag: [] for tag in old.records}
        for sheet in filterfalse(_is_single_relief, old.desk.sheets):
            self._old_sheets[sheet.tag].append(sheet)
        self._places: dict[Sheet, int] = {}
        self.logged: dict[str, Result] = {}

    def reaches(self, tag: str) -> bool:
        return not (self._moved.keys().isdisjoint(self._now[tag]) and self._unmoved.issuperset(self._was[tag]))

    def take_over(self, tags: Iterable[str]) -> None:
        """Puts the logged facts of these records on their old sheets, and those that cannot differ on the new."""
        results = self._earlier([tag for tag in tags if tag in self._old_sheets and tag not in self.logged])
        self.logged |= results
        for tag, result in results.items():
            for old, place in _logged_places(result, self._old_sheets[tag]):
                logged = result["sheets"][place]
                unknown = {name: _unknown(value, tag) for name, value in logged["facts"].items() if _is_unknown(value)}
                old.facts |= (facts := logged["facts"] | unknown)
                if sheet := self._later.get(old):
                    differing, self._places[sheet] = self._moved.get(sheet, 0), place
                    sheet.unknowns += unreached(unknown, differing).keys() - sheet.facts.keys()
                    sheet.facts |= unreached(facts, differing)
                    sheet.origins |= unreached(logged["origins"], differing)

    def verdicts(self, tag: str) -> tuple[Worst, list[Verdict]]:
        """A record's verdicts on its new sheets, and those of a header's single reliefs that stand as logged."""
        verdicts, now = verdicts_of(self.logged[tag]) if tag in self.logged else [], self._now[tag]
        gone = [sheet for sheet in self._was[tag] if sheet not in self._unmoved]
        # Sheets of one scenario and pipe may give verdicts under one key, and only the worst was logged.
        open_cases = {
            (s.label, s.where) for s in (*gone, *(s for s in now if s in self._moved or s not in self._places))
        }
        by_place: dict[int, list[Verdict]] = defaultdict(list)
        for verdict in verdicts:
            by_place[verdict.sheet].append(verdict)
        worst: Worst = {}
        for sheet in filterfalse(_is_single_relief, now):
            if (sheet.label, sheet.where) in open_cases:
                self._judge.decide(sheet, worst)
            else:
                worst |= {verdict.key[1:]: (list(verdict[1:]), sheet) for verdict in by_place[self._places[sheet]]}
        if not (singles := list(filter(_is_single_relief, now))):
            return worst, []
        logged = [verdict for verdict in verdicts if verdict.scenario == SINGLE_RELIEF]
        return worst, self._single_reliefs(singles, filter(_is_single_relief, gone), logged, worst)

    def _single_reliefs(
        self, sheets: list[Sheet], gone: Iterable[Sheet], logged: list[Verdict], worst: Worst
    ) -> list[Verdict]:
        """Adds to `worst` a header's new verdicts in its single reliefs, and gives the logged ones that still stand.

        Only the worst single relief is logged, and none that has not moved can be worse. So the others are judged
        only where the logged one has moved or is tied, and only until one is as bad as it was.
        """
        fresh, replaced = self._decide(filter(self._moved.__contains__, sheets), {}), self._decide(gone, {})
        bounds = {verdict.key[1:]: verdict.severity for verdict in logged}
        bounds = {key: bound for key, bound in bounds.items() if fresh.get(key, bound) >= bound}
        sought = {key for key, bound in bounds.items() if bound in (fresh.get(key), replaced.get(key))}
        standing = bounds.keys() - sought
        own: Worst = {}
        for sheet in sheets:
            if sought or sheet in self._moved:
                so_far = self._decide([sheet], own)
                sought -= {key for key in sought if key in so_far and so_far[key] <= bounds[key]}
        worst |= {key: judged for key, judged in own.items() if key not in standing}
        return [verdict for verdict in logged if verdict.key[1:] in standing]

    def _decide(self, singles: Iterable[Sheet], worst: Worst) -> dict[tuple[str, ...], tuple[int, float]]:
        """Judges the sheets, and gives the severity of each worst verdict so far."""
        sheets = list(singles)
        upstream, devices = list(sheets), set()
        for header in upstream:
            upstream += header.links.get("branches", ())
            devices |= {valve.tag for valve in header.links.get("valves", ())}
        self.take_over(devices)
        for sheet in sheets:
            self._judge.decide(sheet, worst)
        return {key: Verdict("", *row).severity for key, (row, _) in worst.items()}


def _judged_sheets(layout: Layout) -> dict[str, list[Sheet]]:
    """By tag, in the order of a full judgement."""
    found: dict[str, list[Sheet]] = defaultdict(list)
    for sheets in (layout.loaded_headers(), *layout.judged.values()):
        for sheet in sheets:
            found[sheet.tag].append(sheet)
    return found


def _is_single_relief(sheet: Sheet) -> bool:
    return sheet.subject == "header" and sheet.label == SINGLE_RELIEF


def _is_unknown(value: Any) -> bool:
    return type(value) is dict and "unknown" in value


def _unknown(value: dict[str, Any], tag: str) -> Unknown:
    """It is logged as its own record sees it, and other records will now read it."""
    logged = value["unknown"]
    missing = ((owner or tag, path) for owner, _, path in (each.rpartition(": ") for each in logged["missing"]))
    return Unknown(tuple(missing), tuple(logged["causes"]), "stated" in logged)


def _logged_places(result: Result, sheets: list[Sheet]) -> Iterator[tuple[Sheet, int]]:
    """Each of a record's sheets that has a name of its own, and its place in the record's result."""
    named: dict[tuple[str, ...], list[Sheet]] = defaultdict(list)
    for sheet in sheets:
        named[sheet.subject, sheet.label, sheet.where, sheet.main.subject, *sheet.paths].append(sheet)
    for place, kept in enumerate(result["sheets"]):
        main = result["sheets"][kept["main"]]["subject"]
        if len(same := named[kept["subject"], kept["scenario"], kept["where"], main, *kept["paths"]]) == 1:
            yield same[0], place


def _add_standing(result: Result, logged: Result | None, verdicts: list[Verdict]) -> None:
    """Completes a header's result with the logged verdicts that stand, and their sheets."""
    places: dict[int, int] = {}
    for verdict in verdicts:
        if logged and verdict.sheet not in places:
            places[verdict.sheet] = len(result["sheets"])
            result["sheets"].append({**logged["sheets"][verdict.sheet], "main": places[verdict.sheet]})
        result["verdicts"].append([*verdict[1:-1], places[verdict.sheet]])
