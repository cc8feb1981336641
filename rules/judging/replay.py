"""Gives logged verdicts again from their evidence, which may come from a stranger.

Every logged formula is worked again on the logged facts, and every entered fact is compared with its record.
Rules that are installed with the same fingerprint are also judged anew from the records, solvers included.
Where these are all the rules, a result that comes out the same to the last digit needs no other check.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import lru_cache, partial
from typing import Any, NamedTuple

import orjson

from rules.catalogue import definitions as installed
from rules.engine import entered
from rules.engine.decision import Decider, Reader
from rules.engine.definitions import Definitions, Graph
from rules.engine.formula import Tree
from rules.engine.interpreter import LoggedView, NotLogged
from rules.engine.unknown import Unknown, from_logged
from rules.engine.verdict import RULE, Result, Verdict, parsed, text_of, verdicts_of
from rules.judging.agreement import LAST_DIGITS, Comparison, agree, named, same_verdict
from rules.judging.groups import Record, groups, link_faults
from rules.judging.judge import Judge
from rules.judging.skipped import is_withheld, withheld
from rules.profiles import Profile, make_profile

MOST_FAULTS = 50

Replayed = tuple[list[str], dict[tuple[str, ...], str]]
Spread = Callable[[Callable[[list[Record]], Replayed], Sequence[list[Record]]], Iterable[Replayed]]


class Replay(NamedTuple):
    """What a replay found. The evidence holds if `faults` is empty."""

    verdicts: int
    recomputed: int
    """How many were judged anew from the records."""
    by_logged_formula: list[str]
    """The rules that have since changed or are not installed. Their solvers' answers were taken as logged."""
    faults: list[str]
    others: Mapping[tuple[str, ...], str] = {}
    """By key, the statuses that the installed rules give on the rest of the results' groups."""


def replay(
    definitions: Definitions,
    profile: Profile,
    site: Mapping[str, Any],
    records: Sequence[Record],
    results: Sequence[Result],
    share: float = LAST_DIGITS,
    *,
    spread: Spread = map,
    is_brief: bool = False,
) -> Replay:
    """Replays the results. `records` holds their whole groups, and fresh numbers may differ by the `share`.

    `spread` is a `map` that may use several processes. `is_brief` skips the formulas of results that are the same.
    """
    try:
        if faults := _outline_faults(records, results):
            return Replay(0, 0, [], faults[:MOST_FAULTS])
        by_tag = {record["tag"]: record for record in records}
        return _replay(definitions, profile, site, by_tag, results, share, spread, is_brief)
    except MemoryError:
        raise
    except (Exception, NotLogged) as error:
        return Replay(0, 0, [], [_malformed(error)])


def _malformed(error: BaseException) -> str:
    return f"The evidence is malformed ({type(error).__name__})."


def _outline_faults(records: Sequence[Record], results: Sequence[Result]) -> list[str]:
    by_tag, judged = {record["tag"]: record for record in records}, {result["tag"] for result in results}
    faults = [f"{fault.tag}: {fault.message}" for fault in link_faults(by_tag, is_awaited=bool)]
    if len(by_tag) < len(records) or len(judged) < len(results):
        faults.append("A record or its result is there twice.")
    return faults + [f"{tag} has a result, but no record." for tag in sorted(judged - by_tag.keys())]


@lru_cache(maxsize=4)
def _traced(definitions: bytes) -> dict[str, tuple[str, list[tuple[str, str]]]]:
    """Each rule's true fingerprint, and what lies beneath it. The states of a report mostly share their formulas."""
    graph = Graph(orjson.loads(definitions))
    return {name: (graph.fingerprint(rule), graph.beneath(rule)) for name, rule in graph.definitions["rules"].items()}


def _replay(
    definitions: Definitions,
    profile: Profile,
    site: Mapping[str, Any],
    records: dict[str, Record],
    results: Sequence[Result],
    share: float,
    spread: Spread,
    is_brief: bool,
) -> Replay:
    text = orjson.dumps(definitions)
    traced, today = _traced(text), installed()["rules"]
    faults, unchanged = [], set()
    # Whatever lies only beneath other rules may mean something else today.
    beneath: set[tuple[str, str]] = set()
    for name, rule in definitions["rules"].items():
        fingerprint, below = traced[name]
        if fingerprint != rule["fingerprint"]:
            faults.append(f"The formulas of {name} do not match their fingerprint.")
        elif name in today and today[name]["version"] == rule["version"]:
            if today[name]["fingerprint"] == rule["fingerprint"]:
                unchanged.add(name)
                beneath.update(below)
            else:
                faults.append(f"The formulas of {name} are not those of its version {rule['version']}.")
    logged = _LoggedFormulas(definitions, profile["values"], site, records)
    is_brief = is_brief and (text == (own := orjson.dumps(installed())) or definitions == orjson.loads(own))
    read = definitions["settings"] if is_brief else [name for section, name in beneath if section == "settings"]
    settings = {name: _plain(name, profile["values"][name]) for name in read}
    judge = Judge(make_profile(profile["name"], settings, "standard"), site)
    comparison = Comparison(unchanged, {name for section, name in beneath if section == "facts"}, share)
    wanted = {result["tag"]: result for result in results}
    replay_group = partial(_replay_group, judge, logged, comparison, wanted, is_brief)
    others: dict[tuple[str, ...], str] = {}
    needed = [group for group in groups(records.values()) if any(record["tag"] in wanted for record in group)]
    # The largest go first, so that two flares are not left to one process.
    for found, statuses in spread(replay_group, sorted(needed, key=len, reverse=True)):
        faults += found
        others |= statuses
    rules = [row[RULE] for result in results for row in result["verdicts"]]
    recomputed = sum(rule in unchanged for rule in rules)
    return Replay(len(rules), recomputed, sorted(set(rules) - unchanged), faults[:MOST_FAULTS], others)


def _replay_group(
    judge: Judge,
    logged: "_LoggedFormulas",
    comparison: Comparison,
    wanted: Mapping[str, Result],
    is_brief: bool,
    group: list[Record],
) -> Replayed:
    found: list[str] = []
    statuses: dict[tuple[str, ...], str] = {}
    try:
        for fresh in judge.judge_group(group):
            if (old := wanted.get(fresh["tag"])) is None:
                statuses |= {v.key: v.status for v in verdicts_of(fresh) if v.rule in comparison.rules}
            elif not (is_brief and text_of(old) == text_of(fresh)):
                old = parsed(old)
                # As the ledger would hold it: JSON has no tuple and no infinity.
                found += [*logged.faults(old), *comparison.differences(old, orjson.loads(orjson.dumps(fresh)))]
    except MemoryError:
        raise
    except (Exception, NotLogged) as error:
        found.append(_malformed(error))
    return found[:MOST_FAULTS], statuses


def _plain(name: str, value: Any) -> Any:
    """A logged setting is compiled in, so it must be of its declared kind."""
    setting = installed()["settings"][name]
    if isinstance(value, str):
        is_plain = value in setting["choices"] if setting["choices"] else not setting["unit"]
    else:
        is_plain = value is None or (isinstance(value, int | float) and math.isfinite(value))
    if not is_plain:
        raise ValueError(name)
    return float(value) if type(value) is int else value


class _LoggedFormulas:
    """Checks results against the formulas that were logged with them."""

    def __init__(
        self, definitions: Definitions, settings: Mapping[str, Any], site: Mapping[str, Any], records: dict[str, Record]
    ) -> None:
        self.definitions, self.settings, self.site, self.records = definitions, settings, site, records
        self._unknown: dict[str, list[str]] = {}
        self.deciders = {
            (name, subject, check["where"]): Decider(name, rule["version"], check, _reader)
            for name, rule in definitions["rules"].items()
            for check in rule["checks"]
            for subject in check["judged_on"]
        }

    def __reduce__(self) -> tuple[Any, ...]:
        """For a worker that cannot be forked. It makes its own deciders."""
        return _LoggedFormulas, (self.definitions, self.settings, self.site, self.records)

    def faults(self, result: Result) -> Iterator[str]:
        views = [LoggedView(self.definitions, self.settings, result, place) for place in range(len(result["sheets"]))]
        for view in views:
            for name, value in view.logged["facts"].items():
                if not self._fact_holds(view, name, from_logged(value, view.tag)):
                    yield f"{named((view.tag, view.label, view.where))}: {name} does not follow from its inputs."
        for verdict in verdicts_of(result):
            view = views[verdict.sheet]
            place = verdict.rule, view.logged["subject"]
            decider = self.deciders.get((*place, verdict.where)) or self.deciders[(*place, "")]
            try:
                row = decider.decide(view)
            except NotLogged:
                continue
            found = Verdict(view.tag, *row) if row else None
            if found and found.status == "pass" and is_withheld(verdict):
                found = withheld(found, ())
            if found is None or not same_verdict(verdict, found):
                yield f"{named(verdict.key)}: the logged formula does not give the logged verdict."

    def _fact_holds(self, view: LoggedView, name: str, value: Any) -> bool:
        fact = self.definitions["facts"][name]
        if view.owner(name) is not view:
            return agree(value, view.fact(name))
        typed, is_stated_unknown = self._entered(view, name) if fact["key"] else (None, False)
        if is_stated_unknown:
            return agree(value, Unknown(stated=True))
        if (typed is not None) != (view.origin(name) == "entered" and not isinstance(value, Unknown)):
            return typed is not None and isinstance(value, Unknown) and fact["share_of"] is not None
        try:
            if typed is None:
                return agree(value, view.evaluate(fact["formula"]) if fact["formula"] else Unknown())
            if fact["share_of"]:
                typed = entered.difference(typed, fact["unit"], view.evaluate(fact["share_of"]))
            elif fact["unit"] in ("Pa(g)", "Pa(a)") and isinstance(typed, dict):
                typed = entered.level(typed, fact["unit"], self.site.get("atmosphere") or entered.STANDARD_ATMOSPHERE)
            return agree(value, typed)
        except NotLogged:
            return True
        except (ArithmeticError, ValueError, LookupError, TypeError):
            return isinstance(value, Unknown)

    def _entered(self, view: LoggedView, name: str) -> tuple[Any, bool]:
        """What the record holds under the fact's key, and whether it states that to be unknown, wholly or in part."""
        place, steps = entered.split_key(self.definitions["facts"][name]["key"])
        if place == "site":
            return entered.value_at(self.site, ".".join(steps)), False
        if place == "scenario" and not view.logged["paths"][0]:
            return None, False
        owner, _, path = view.path(name).rpartition(": ")
        tag = owner or view.tag
        if tag not in self._unknown:
            self._unknown[tag] = [f"{each}." for each in entered.unknown_paths(self.records[tag])]
        return entered.value_at(self.records[tag], path), any(
            each.startswith(f"{path}.") for each in self._unknown[tag]
        )


def _reader(tree: Tree) -> Reader:
    def read(view: LoggedView) -> Any:
        return view.evaluate(tree)

    return read
