"""Which sheets a change can reach. It is worked out from the formulas and the links, and calculates nothing.

A fact can differ only if its own sheet has other entries or other links, or if it reads a fact that can differ. Each
sheet gets the set of such facts, as the bits of a number.
"""

import functools
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator
from typing import Any

from rules.catalogue import definitions
from rules.engine.sheet import Sheet
from rules.judging.networks import SINGLE_RELIEF

EVERY_FACT = -1
OWN, COUNT, VERDICT = "", "(count)", "(verdict)"
"""The link of a sheet to itself; what `count` reads over a link; and all the rules, as one more fact."""


class _Readers:
    """For the installed rules: which facts read which, over each link."""

    def __init__(self) -> None:
        formulas = {name: list(fact.values()) for name, fact in definitions()["facts"].items()}
        formulas[VERDICT] = [rule["checks"] for rule in definitions()["rules"].values()]
        self.bits = {name: 1 << place for place, name in enumerate((COUNT, *formulas))}
        self._readers: dict[str, dict[str, set[str]]] = defaultdict(lambda: defaultdict(set))
        for name, trees in formulas.items():
            for link, read in _readings(trees):
                self._readers[link][read].add(name)
        self.over = functools.cache(self._over)

    def _over(self, link: str, facts: int) -> int:
        """The facts of a sheet that can differ, if these can behind one of its links."""
        found = {name for read, names in self._readers[link].items() if facts & self.bits[read] for name in names}
        pending = list(found)
        while pending:
            new = self._readers[OWN].get(pending.pop(), set()) - found
            found |= new
            pending += new
        return sum(self.bits[name] for name in found)


_readers = functools.cache(_Readers)


def _readings(part: Any) -> Iterator[tuple[str, str]]:
    """The (link, fact) of every reading in some trees, those in their wording too."""
    match part:
        case ["fact", str(name)]:
            yield OWN, name
        case ["each" | "one", str(link), str(name)]:
            yield link, name
        case ["count", str(link)]:
            yield link, COUNT
        case list() | tuple() | dict():
            for inner in part.values() if isinstance(part, dict) else part:
                yield from _readings(inner)


def pair_sheets(before: Iterable[Sheet], after: Iterable[Sheet]) -> dict[Sheet, Sheet]:
    """For each sheet after a change, the one that stood for the same case before it, if there was one."""
    earlier = dict(_named(before))
    return {sheet: earlier[name] for name, sheet in _named(after) if name in earlier}


def reached(after: Iterable[Sheet], earlier: dict[Sheet, Sheet]) -> dict[Sheet, int]:
    """The sheets on which a fact or a verdict can differ from that on the `earlier` sheet, each with those facts."""
    over = _readers().over
    differing: dict[Sheet, int] = {}
    read_by: dict[Sheet, list[tuple[str, Sheet]]] = defaultdict(list)
    for sheet in after:
        old = earlier.get(sheet)
        if sheet.main is not sheet:
            read_by[sheet.main].append((OWN, sheet))
        for link, others in sheet.links.items():
            for other in others:
                read_by[other].append((link, sheet))
        if old is None or _entries(sheet) != _entries(old) or earlier.get(sheet.main) is not old.main:
            differing[sheet] = EVERY_FACT
            continue
        for link in sheet.links.keys() | old.links.keys():
            if list(map(earlier.get, sheet.links.get(link, ()))) != old.links.get(link, []):
                differing[sheet] = differing.get(sheet, 0) | over(link, EVERY_FACT)
    pending = list(differing)
    while pending:
        facts = differing[sheet := pending.pop()]
        for link, reader in read_by.get(sheet, ()):
            known = differing.get(reader, 0)
            # A pipe has the facts of its main sheet as its own. A count differs only with the link itself.
            more = known | (facts if link == OWN else over(link, facts & ~1))
            if more != known:
                differing[reader] = more
                pending.append(reader)
    return {sheet: facts for sheet, facts in differing.items() if facts}


def unreached(facts: dict[str, Any], differing: int) -> dict[str, Any]:
    """Those of a sheet's facts that are not among the `differing` ones that `reached` gave for it."""
    bits = _readers().bits
    return {name: value for name, value in facts.items() if not differing & bits[name]} if differing else facts


def _entries(sheet: Sheet) -> tuple[Any, ...]:
    return sheet.record, sheet.scenario, sheet.pipe


def _named(sheets: Iterable[Sheet]) -> Iterator[tuple[Hashable, Sheet]]:
    """Any pairing is safe, since a poor one only makes more sheets differ. A single relief goes by its valve."""
    seen: Counter[Hashable] = Counter()
    causes: dict[Sheet, Hashable] = {}
    for sheet in sheets:
        name: tuple[Any, ...] = sheet.tag, sheet.subject, sheet.label, sheet.where, sheet.paths, sheet.main.subject
        if sheet.label == SINGLE_RELIEF and (inflow := sheet.links.get("valves") or sheet.links.get("branches")):
            causes[sheet] = causes.get(inflow[0]) or (inflow[0].tag, inflow[0].label)
            name += (causes[sheet],)
        seen[name] += 1
        yield (name, seen[name]), sheet
