"""Gives logged verdicts again from their evidence, which may come from a stranger.

Every logged formula is worked again on the logged facts, and every entered fact is compared with its record.
Rules that are installed with the same fingerprint are also judged anew from the records, solvers included.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from rules.catalogue import definitions as installed
from rules.engine import entries
from rules.engine.decision import Decider, Reader
from rules.engine.definitions import Definitions, Graph
from rules.engine.formula import Tree
from rules.engine.interpreter import LoggedView, NotLogged
from rules.engine.unknown import Unknown, from_logged
from rules.engine.verdict import Result, Verdict, verdicts_of
from rules.judging.groups import Record, groups, link_faults
from rules.judging.judge import Judge
from rules.judging.skipped import is_withheld, withheld
from rules.profiles import Profile, make_profile

AGREEMENT = 1e-6
"""Another machine, or another release of a library, may differ in the last digits of a solver's answer."""
MOST_FAULTS = 50


class Replay(NamedTuple):
    """What a replay found. The evidence holds if `faults` is empty."""

    verdicts: int
    recomputed: int
    """How many were judged anew from the records."""
    by_logged_formula: list[str]
    """The rules that have since changed or are not installed. Their solvers' answers were taken as logged."""
    faults: list[str]


def replay(
    definitions: Definitions,
    profile: Profile,
    site: Mapping[str, Any],
    records: Sequence[Record],
    results: Sequence[Result],
) -> Replay:
    """Replays the results. `records` holds their whole groups."""
    try:
        return _replay(definitions, profile, site, {record["tag"]: record for record in records}, results)
    except (Exception, NotLogged) as error:
        return Replay(0, 0, [], [f"The evidence is malformed ({type(error).__name__})."])


def _replay(
    definitions: Definitions,
    profile: Profile,
    site: Mapping[str, Any],
    records: dict[str, Record],
    results: Sequence[Result],
) -> Replay:
    faults = [f"{fault.tag}: {fault.message}" for fault in link_faults(records)]
    if faults:
        return Replay(0, 0, [], faults[:MOST_FAULTS])
    graph, today = Graph(definitions), installed()["rules"]
    unchanged = set()
    for name, rule in definitions["rules"].items():
        if graph.fingerprint(rule) != rule["fingerprint"]:
            faults.append(f"The formulas of {name} do not match their fingerprint.")
        elif name in today and today[name]["version"] == rule["version"]:
            unchanged.add(name)
            if today[name]["fingerprint"] != rule["fingerprint"]:
                faults.append(f"The formulas of {name} are not those of its version {rule['version']}.")
    logged = _LoggedFormulas(definitions, profile["values"], site, records)
    for result in results:
        faults += logged.faults(result)
    verdicts = [verdict for result in results for verdict in verdicts_of(result)]
    judge = Judge(make_profile(profile["name"], _plain(profile["values"]), "standard"), site)
    wanted = {result["tag"]: result for result in results}
    for group in groups(records.values()):
        if any(record["tag"] in wanted for record in group):
            for fresh in judge.judge_group(group):
                if fresh["tag"] in wanted:
                    faults += _differences(wanted[fresh["tag"]], fresh, unchanged)
    if len(wanted) < len(results):
        faults.append("A record has two results.")
    older = sorted({verdict.rule for verdict in verdicts} - unchanged)
    recomputed = sum(verdict.rule in unchanged for verdict in verdicts)
    return Replay(len(verdicts), recomputed, older, faults[:MOST_FAULTS])


def _plain(settings: Mapping[str, Any]) -> dict[str, Any]:
    """The installed settings among those logged. They are compiled in, so each must be of its declared kind."""
    kept = {name: value for name, value in settings.items() if name in installed()["settings"]}
    for name, value in kept.items():
        choices = installed()["settings"][name]["choices"]
        if not (
            value in choices if choices else value is None or (isinstance(value, int | float) and math.isfinite(value))
        ):
            raise ValueError(name)
    return {name: float(value) if type(value) is int else value for name, value in kept.items()}


def _agree(a: Any, b: Any) -> bool:
    if isinstance(a, Unknown) or isinstance(b, Unknown):
        return isinstance(a, Unknown) and isinstance(b, Unknown)
    if isinstance(a, list) and isinstance(b, list):
        return len(a) == len(b) and all(map(_agree, a, b))
    if isinstance(a, dict) and isinstance(b, dict):
        return a.keys() == b.keys() and all(_agree(a[key], b[key]) for key in a)
    if isinstance(a, int | float) and isinstance(b, int | float):
        return math.isclose(a, b, rel_tol=AGREEMENT, abs_tol=1e-9)
    return bool(a == b)


def _same_verdict(a: Verdict, b: Verdict) -> bool:
    said = (a.key, a.version, a.status, a.outcome, a.unit) == (b.key, b.version, b.status, b.outcome, b.unit)
    return said and _agree([a.value, a.limit], [b.value, b.limit])


def _named(key: Sequence[str]) -> str:
    return " / ".join(filter(None, key))


def _differences(logged: Result, fresh: Result, rules: set[str]) -> Iterator[str]:
    was, now = ({v.key: v for v in verdicts_of(result) if v.rule in rules} for result in (logged, fresh))
    for key in was.keys() ^ now.keys():
        yield f"{_named(key)}: " + ("the records give no such verdict." if key in was else "this verdict is left out.")
    for key in was.keys() & now.keys():
        old, new = was[key], now[key]
        if not _same_verdict(old, new):
            found = f"{new.status} at {new.value}"
            yield f"{_named(key)}: logged as {old.status} at {old.value}, but the records give {found}."
    if was.keys() == now.keys() and len(logged["verdicts"]) == len(fresh["verdicts"]) == len(was):
        yield from _sheet_differences(logged, fresh)
    if len({verdict.key for verdict in verdicts_of(logged)}) < len(logged["verdicts"]):
        yield f"{logged['tag']}: a verdict is logged twice."


def _sheet_differences(logged: Result, fresh: Result) -> Iterator[str]:
    """Where no rule has changed, every logged number must be found again: solvers' answers and unjudged loads too."""
    for old, new in zip(logged["sheets"], fresh["sheets"], strict=False):
        for name in old["facts"].keys() & new["facts"].keys():
            if not _agree(*(_figures(from_logged(sheet["facts"][name], "")) for sheet in (old, new))):
                yield f"{_named((logged['tag'], old['scenario'], old['where']))}: the records give another {name}."


def _figures(value: Any) -> Any:
    """A value without its sentences, whose wording may change from release to release."""
    if isinstance(value, dict):
        return {key: _figures(part) for key, part in value.items()}
    if isinstance(value, list):
        return list(map(_figures, value))
    return "" if isinstance(value, str) and (value.endswith(".") or not value) else value


class _LoggedFormulas:
    """Checks results against the formulas that were logged with them."""

    def __init__(
        self, definitions: Definitions, settings: Mapping[str, Any], site: Mapping[str, Any], records: dict[str, Record]
    ) -> None:
        self.definitions, self.settings, self.site, self.records = definitions, settings, site, records
        self.deciders = {
            (name, subject, check["where"]): Decider(name, rule["version"], check, _reader)
            for name, rule in definitions["rules"].items()
            for check in rule["checks"]
            for subject in check["judged_on"]
        }

    def faults(self, result: Result) -> Iterator[str]:
        views = [LoggedView(self.definitions, self.settings, result, place) for place in range(len(result["sheets"]))]
        for view in views:
            for name, value in view.logged["facts"].items():
                if not self._fact_holds(view, name, from_logged(value, view.tag)):
                    yield f"{_named((view.tag, view.label, view.where))}: {name} does not follow from its inputs."
        for verdict in verdicts_of(result):
            view = views[verdict.sheet]
            place = verdict.rule, view.logged["subject"]
            decider = self.deciders.get((*place, verdict.where)) or self.deciders[(*place, "")]
            try:
                row = decider(view)
            except NotLogged:
                continue
            found = Verdict(view.tag, *row) if row else None
            if found and found.status == "pass" and is_withheld(verdict):
                found = withheld(found, ())
            if found is None or not _same_verdict(verdict, found):
                yield f"{_named(verdict.key)}: the logged formula does not give the logged verdict."

    def _fact_holds(self, view: LoggedView, name: str, value: Any) -> bool:
        fact = self.definitions["facts"][name]
        if view.owner(name) is not view:
            return _agree(value, view.fact(name))
        entered = self._entered(view, name) if fact["key"] else None
        if (entered is not None) != (view.origin(name) == "entered" and not isinstance(value, Unknown)):
            return entered is not None and isinstance(value, Unknown) and fact["share_of"] is not None
        try:
            if entered is None:
                return _agree(value, view.evaluate(fact["formula"]) if fact["formula"] else Unknown())
            if fact["share_of"]:
                entered = entries.difference(entered, fact["unit"], view.evaluate(fact["share_of"]))
            elif fact["unit"] in ("Pa(g)", "Pa(a)") and isinstance(entered, dict):
                entered = entries.level(
                    entered, fact["unit"], self.site.get("atmosphere") or entries.STANDARD_ATMOSPHERE
                )
            return _agree(value, entered)
        except NotLogged:
            return True
        except (ArithmeticError, ValueError, LookupError, TypeError):
            return isinstance(value, Unknown)

    def _entered(self, view: LoggedView, name: str) -> Any:
        place, steps = entries.split_key(self.definitions["facts"][name]["key"])
        if place == "site":
            return entries.value_at(self.site, ".".join(steps))
        if place == "scenario" and not view.logged["paths"][0]:
            return None
        owner, _, path = view.path(name).rpartition(": ")
        return entries.value_at(self.records[owner or view.tag], path)


def _reader(tree: Tree) -> Reader:
    def read(view: LoggedView) -> Any:
        return view.evaluate(tree)

    return read
