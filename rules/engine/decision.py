"""From a check's value, limit and cases to a status. A run and a replay both decide here."""

import math
from collections.abc import Callable, Sequence
from typing import Any

from rules.engine.formula import Tree
from rules.engine.operations import NOT_FINITE, at_most
from rules.engine.sheet import as_unknown
from rules.engine.unknown import Unknown, unknown_among

Reader = Callable[[Any], Any]
Cases = list[tuple[Reader, ...]]


class Decider:
    """One check, ready to judge sheets. `reader` turns each of its trees into a function of a sheet."""

    def __init__(self, rule: str, version: int, check: dict[str, Any], reader: Callable[[Tree], Reader]) -> None:
        self.rule, self.version = rule, version
        self.where: str = check["where"]
        self.unit: str = check["unit"]
        self.applies, self.value, self.limit, self.otherwise, self.exceeded, self.outcome = (
            reader(check[part]) for part in ("applies", "value", "limit", "otherwise", "exceeded", "outcome")
        )
        self.pass_needs, self.notes, self.shows, self.always = (
            list(map(reader, check[part])) for part in ("pass_needs", "notes", "shows", "always")
        )
        self.exempt, self.if_exceeded, self.if_met = (
            [tuple(map(reader, case)) for case in check[part]] for part in ("exempt", "if_exceeded", "if_met")
        )

    def decide(self, sheet: Any) -> list[Any] | None:
        """The verdict's row in a result, or None where the rule does not apply."""
        value = limit = None
        outcome: Any = ""
        decision: Any
        missing: list[str] = []
        notes: list[str] = []
        try:
            for read in self.always:
                read(sheet)
            if self.applies(sheet) is False:
                return None
            decision = _first_that_holds(self.exempt, sheet) if self.exempt else None
            if decision is None:
                value, limit = self.value(sheet), self.limit(sheet)
                decision = self._compare(sheet, value, limit)
                for read in self.shows:
                    read(sheet)
                if decision.__class__ is not Unknown:
                    outcome = self.outcome(sheet)
            for read in self.notes:
                if (note := read(sheet)).__class__ is str and note:
                    notes.append(note)
        except Exception as error:
            decision, notes, value, limit = as_unknown(error, "verdict"), [], None, None
        if decision.__class__ is Unknown:
            missing = decision.paths(sheet.tag)
            decision = _undecided(decision, missing)
            value, limit = _number(value), _number(limit)
        status, reason = decision
        if notes:
            reason = " ".join([reason, *notes] if reason else notes)
        if not isinstance(outcome, str):
            outcome = ""
        label, where, rule, version = sheet.label, self.where or sheet.where, self.rule, self.version
        return [label, where, rule, version, status, outcome, reason, value, limit, self.unit, missing, sheet.place]

    def _compare(self, sheet: Any, value: Any, limit: Any) -> Any:
        met = at_most(value, limit)
        if met.__class__ is Unknown:
            return unknown_among([met, *(read(sheet) for read in self.pass_needs)])
        if not math.isfinite(value - limit):
            raise OverflowError(NOT_FINITE)
        if not met:
            return _first_that_holds(self.if_exceeded, sheet) or _decision(self.otherwise, self.exceeded, sheet)
        doubt = None
        for read in self.pass_needs:
            if (needed := read(sheet)).__class__ is Unknown:
                doubt = unknown_among((doubt, needed))
        for condition, status, reason in self.if_met:
            holds = condition(sheet)
            if holds is True:
                return _decision(status, reason, sheet)
            if holds is not False:
                doubt = unknown_among((doubt, holds))
        return ("pass", "") if doubt is None else doubt


def _first_that_holds(cases: Cases, sheet: Any) -> Any:
    for condition, status, reason in cases:
        if condition(sheet) is True:
            return _decision(status, reason, sheet)
    return None


def _decision(status: Reader, reason: Reader, sheet: Any) -> tuple[str, str]:
    chosen, sentence = status(sheet), reason(sheet)
    # Where it is unknown how grave an excess is, it counts as the gravest.
    return chosen if isinstance(chosen, str) else "fail", sentence if isinstance(sentence, str) else ""


def ask_by_path(missing: Sequence[str]) -> str:
    """The sentence that asks for missing keys. `rules.judging.asking` puts it in their labels."""
    more = f" and {len(missing) - 6} more" if len(missing) > 6 else ""
    return f"Enter {', '.join(missing[:6])}{more}."


def _undecided(unknown: Unknown, missing: list[str]) -> tuple[str, str]:
    asked = [ask_by_path(missing)] if missing else []
    return "review" if unknown.causes else "incomplete", " ".join([*unknown.causes[:3], *asked])


def _number(value: Any) -> float | None:
    return value if isinstance(value, int | float) and math.isfinite(value) else None
