"""How a rule is declared."""

import inspect
from collections.abc import Mapping, Sequence
from typing import Any, ClassVar, NamedTuple

from rules.engine.formula import Formula, Operand, tree_of

RULES: dict[str, type["Rule"]] = {}

SEVERITIES = {
    "code": "The item may be unprotected",
    "practice": "Recommended practice is not met",
    "guideline": "A design guideline or early screen is exceeded",
}
"""What a finding of each severity means, gravest first."""


class Case(NamedTuple):
    """When the condition holds, the verdict takes this status and reason."""

    condition: Formula
    status: Operand
    reason: Operand


class Check:
    """One comparison, value ≤ limit, and what its result means."""

    judged_on: ClassVar[Sequence[str]]
    """The subjects whose sheets it judges; see `rules.kinds`."""
    where: ClassVar[str] = ""
    """Tells the verdicts of several checks of one rule apart."""
    topic: ClassVar[str] = ""
    """A record's findings on one topic are one concern. A check without one takes its rule's; a rule, its own id."""
    applies: ClassVar[Operand] = True
    """No verdict is given where this is known to be false."""
    exempt: ClassVar[Sequence[tuple[Formula, str]]] = ()
    """Conditions under which the rule's own source excuses the equipment, each with its reason."""
    require: ClassVar[Formula]
    unit: ClassVar[str]
    otherwise: ClassVar[Operand] = "fail"
    exceeded: ClassVar[Operand]
    """The reason given when the value is over the limit."""
    if_exceeded: ClassVar[Sequence[Case]] = ()
    """The first that is known to hold replaces `otherwise` and `exceeded`."""
    pass_needs: ClassVar[Sequence[Formula]] = ()
    """A value within its limit passes only if these are known too."""
    if_met: ClassVar[Sequence[Case]] = ()
    """The first that holds replaces the pass. A condition that is unknown withholds the pass."""
    outcome: ClassVar[Operand] = ""
    notes: ClassVar[Sequence[Operand]] = ()
    """Sentences added to the reason. Those that are empty or unknown are left out."""
    shows: ClassVar[Sequence[Formula]] = ()
    """Facts that are logged with the verdict, for information."""
    always: ClassVar[Sequence[Formula]] = ()
    """Facts that are logged even where the rule does not apply."""

    @classmethod
    def as_check(cls) -> dict[str, Any]:
        """The check as the ledger keeps it."""
        if isinstance(cls.judged_on, str):
            raise TypeError(f'judged_on is a tuple; write ("{cls.judged_on}",)')
        relation, *sides = cls.require.tree
        if relation not in ("le", "ge"):
            raise ValueError(f"{cls.__name__} must read: value <= limit")
        # Python turns `a <= b` into `b >= a` where b's class derives from a's.
        value, limit = sides if relation == "le" else reversed(sides)
        return {
            "judged_on": list(cls.judged_on),
            "where": cls.where,
            "unit": cls.unit,
            "value": value,
            "limit": limit,
            **{part: tree_of(getattr(cls, part)) for part in ("applies", "otherwise", "exceeded", "outcome")},
            **{part: list(map(tree_of, getattr(cls, part))) for part in ("pass_needs", "notes", "shows", "always")},
            "exempt": [[tree_of(part) for part in (condition, "exempt", reason)] for condition, reason in cls.exempt],
            "if_exceeded": [list(map(tree_of, case)) for case in cls.if_exceeded],
            "if_met": [list(map(tree_of, case)) for case in cls.if_met],
        }


class Rule(Check):
    """A check with a permanent id. Its docstring tells an engineer why it matters."""

    id: ClassVar[str]
    version: ClassVar[int]
    title: ClassVar[str]
    source: ClassVar[str]
    severity: ClassVar[str] = "practice"
    """One of `SEVERITIES`."""
    corrects: ClassVar[Mapping[int, str]] = {}
    """For each version that corrected a result, one sentence on what was wrong before it. Entries are never removed."""
    advice: ClassVar[str] = ""
    """What usually puts it right."""
    checks: ClassVar[Sequence[type[Check]]] = ()
    """Only for a rule that makes several comparisons."""

    def __init_subclass__(cls) -> None:
        if cls.id in RULES:
            raise ValueError(f"the rule {cls.id} is declared twice")
        RULES[cls.id] = cls

    @classmethod
    def as_rule(cls) -> dict[str, Any]:
        """The rule as the ledger keeps it."""
        topic = cls.topic or cls.id
        return {
            "version": cls.version,
            "title": cls.title,
            "summary": " ".join(inspect.cleandoc(cls.__doc__ or "").split()),
            "source": cls.source,
            "advice": cls.advice,
            "severity": cls.severity,
            "topic": topic,
            "corrects": {str(version): sentence for version, sentence in sorted(cls.corrects.items())},
            "checks": [check.as_check() | {"topic": check.topic or topic} for check in cls.checks or [cls]],
        }
