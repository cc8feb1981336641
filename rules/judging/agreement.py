"""Whether a logged result and a fresh one say the same, though another machine or release may have made them."""

import math
from collections import Counter
from collections.abc import Container, Iterator, Sequence
from typing import Any, NamedTuple

from rules.engine.unknown import Unknown, from_logged
from rules.engine.verdict import LoggedSheet, Result, Verdict, verdicts_of
from rules.judging.networks import SINGLE_RELIEF

LAST_DIGITS = 1e-6
"""How far another machine's arithmetic may move a solver's answer."""
OTHER_RELEASE = 0.02
"""How far a verdict's numbers may move when a library has other fluid properties or another way to converge."""


def agree(a: Any, b: Any, share: float = LAST_DIGITS) -> bool:
    """Whether two values are the same, their numbers to within a share."""
    if isinstance(a, Unknown) or isinstance(b, Unknown):
        return isinstance(a, Unknown) and isinstance(b, Unknown) and a.stated == b.stated
    if isinstance(a, list) and isinstance(b, list):
        return len(a) == len(b) and all(agree(*pair, share) for pair in zip(a, b, strict=True))
    if isinstance(a, dict) and isinstance(b, dict):
        return a.keys() == b.keys() and all(agree(a[key], b[key], share) for key in a)
    if isinstance(a, int | float) and isinstance(b, int | float):
        return math.isclose(a, b, rel_tol=share, abs_tol=1e-9)
    return bool(a == b)


def same_verdict(a: Verdict, b: Verdict, share: float = LAST_DIGITS) -> bool:
    """Whether they agree in all but their wording."""
    return (a.status, a.outcome) == (b.status, b.outcome) and _same_figures(a, b, share)


def named(key: Sequence[str]) -> str:
    """A verdict or a sheet, for a message."""
    return " / ".join(filter(None, key))


class Comparison(NamedTuple):
    """Holds logged results against fresh ones, in these rules and the facts beneath them."""

    rules: Container[str]
    facts: Container[str]
    share: float

    def differences(self, logged: Result, fresh: Result) -> Iterator[str]:
        """A sentence for each."""
        was, now = ({v.key: v for v in verdicts_of(result) if v.rule in self.rules} for result in (logged, fresh))
        for key in sorted(was.keys() ^ now.keys()):
            why = "the records give no such verdict." if key in was else "this verdict is left out."
            yield f"{named(key)}: {why}"
        for key in sorted(was.keys() & now.keys()):
            old, new = was[key], now[key]
            if not (same_verdict(old, new, self.share) or self._straddle_the_limit(old, new)):
                found = f"{new.status} at {new.value}"
                yield f"{named(key)}: logged as {old.status} at {old.value}, but the records give {found}."
        if len({verdict.key for verdict in verdicts_of(logged)}) < len(logged["verdicts"]):
            yield f"{logged['tag']}: a verdict is logged twice."
        # A small difference of two large numbers keeps no share, so under another release only verdicts are compared.
        if self.share <= LAST_DIGITS:
            yield from self._sheet_differences(logged, fresh)

    def _straddle_the_limit(self, old: Verdict, new: Verdict) -> bool:
        if old.margin is None or new.margin is None or not _same_figures(old, new, self.share):
            return False
        return old.margin != new.margin and old.margin * new.margin <= 0

    def _sheet_differences(self, logged: Result, fresh: Result) -> Iterator[str]:
        """Solvers' answers and unjudged loads must be found again too."""
        again = dict(_identified(fresh))
        for identity, old in _identified(logged):
            facts = again[identity]["facts"] if identity in again else {}
            for name in (name for name in old["facts"] if name in facts and name in self.facts):
                if not _found_again(from_logged(old["facts"][name], ""), from_logged(facts[name], "")):
                    yield f"{named((logged['tag'], old['scenario'], old['where']))}: the records give another {name}."


def _same_figures(a: Verdict, b: Verdict, share: float) -> bool:
    alike = (a.key, a.version, a.unit) == (b.key, b.version, b.unit)
    return alike and agree([a.value, a.limit], [b.value, b.limit], share)


def _identified(result: Result) -> Iterator[tuple[tuple[Any, ...], LoggedSheet]]:
    """A header logs only its worst single reliefs, and a last digit or a changed rule can make another the worst."""
    seen: Counter[tuple[Any, ...]] = Counter()
    for sheet in result["sheets"]:
        identity: tuple[Any, ...] = (sheet["subject"], sheet["scenario"], sheet["where"])
        if identity[:2] == ("header", SINGLE_RELIEF):
            loads = sheet["facts"].get("loads")
            if not isinstance(loads, list):
                continue
            identity += tuple(sorted((load["tag"], load["scenario"]) for load in loads))
        seen[identity] += 1
        yield (*identity, seen[identity]), sheet


def _found_again(old: Any, new: Any) -> bool:
    """A later release may word a sentence otherwise, or have a solver say more."""
    if isinstance(old, dict) and isinstance(new, dict):
        return all(key in new and _found_again(part, new[key]) for key, part in old.items())
    if isinstance(old, list) and isinstance(new, list):
        return len(old) == len(new) and all(map(_found_again, old, new))
    return (_is_sentence(old) and _is_sentence(new)) or agree(old, new)


def _is_sentence(value: Any) -> bool:
    return isinstance(value, str) and (value.endswith(".") or not value)
