"""How grave a verdict's finding is, and on what topic."""

import functools
from collections.abc import Mapping
from typing import Any, NamedTuple


class Grade(NamedTuple):
    """`severity` is one of `rules.engine.rule.SEVERITIES`."""

    severity: str
    topic: str


class Grading:
    """Grades verdicts by the rules that a run logged. Where those declare no severity, the installed rules do."""

    def __init__(self, rules: Mapping[str, Mapping[str, Any]] | None = None) -> None:
        self._rules = rules or {}
        self._grades: dict[tuple[str, str], Grade] = {}

    def __call__(self, rule: str, where: str = "") -> Grade:
        """`where` picks among the checks of a rule that has several topics."""
        if (rule, where) not in self._grades:
            logged = self._rules.get(rule, {})
            self._grades[rule, where] = _grade(rule, logged if "severity" in logged else _installed().get(rule), where)
        return self._grades[rule, where]


def _grade(name: str, rule: Mapping[str, Any] | None, where: str) -> Grade:
    if rule is None:
        return Grade("practice", name)
    topics = (check["topic"] for check in rule["checks"] if where and check["where"] == where)
    return Grade(rule["severity"], next(topics, rule["topic"]))


@functools.cache
def _installed() -> Mapping[str, Mapping[str, Any]]:
    # The catalogue is built on the engine, and is loaded only for verdicts that come without their rules.
    from rules.catalogue import definitions

    return definitions()["rules"]
