"""Verdicts, and the logged result of one record that holds them."""

import math
from typing import Any, NamedTuple, NotRequired, Protocol, TypedDict, cast

import orjson

from rules.engine.grading import Grading

STATUSES = ("fail", "review", "incomplete", "pass", "exempt")
"""Worst first."""
OPEN_STATUSES = STATUSES[:3]
"""The statuses that make a verdict a finding."""


class LoggedSheet(TypedDict):
    """The facts of one subject: a record, one of its scenarios, or one of its pipes in a scenario."""

    subject: str
    scenario: str
    where: str
    main: int
    """The place in `sheets` of the sheet from which a device's pipe reads; otherwise its own place."""
    paths: list[str]
    """What `scenario.` and `pipe.` in a key stand for, such as `scenarios.1.` and `inlet.2.`."""
    facts: dict[str, Any]
    """Values in SI. One that is not known reads `{"unknown": {"missing": [...], "causes": [...]}}`."""
    origins: dict[str, str]
    """Only of facts whose origin is not the usual one: `entered` for a fact with a key, else as declared."""
    links: dict[str, list[int | str]]
    """For each link, places in `sheets`, or the tags of other records."""


class Result(TypedDict):
    """All that a run found for one record. Plain JSON, and the same for the same inputs."""

    tag: str
    kind: str
    sheets: list[LoggedSheet]
    verdicts: list[Any]
    """Rows that hold the fields of `Verdict` after `tag`; `verdicts_of` reads them."""
    turns: NotRequired[list[str]]
    """Only where it depends on the day: the days at whose end it may change."""


class Unparsed(Protocol):
    """Stands for a result of a large report. Its tag, kind and verdicts read as a result's do."""

    @property
    def content(self) -> bytes:
        """Its JSON."""

    def parsed(self) -> Result:
        """All of it."""


def text_of(result: Result) -> bytes:
    """A result's JSON, as the ledger holds it. The verdicts come before the far longer sheets."""
    if not isinstance(result, dict):
        return cast(Unparsed, result).content
    return orjson.dumps({"tag": result["tag"], "kind": result["kind"], "verdicts": result["verdicts"]} | result)


def parsed(result: Result) -> Result:
    """The result as plain data, even if it is `Unparsed`."""
    return result if isinstance(result, dict) else cast(Unparsed, result).parsed()


class Verdict(NamedTuple):
    """One rule's judgement of one subject."""

    tag: str
    scenario: str
    where: str
    rule: str
    version: int
    status: str
    outcome: str
    reason: str
    value: float | None
    limit: float | None
    unit: str
    missing: list[str]
    sheet: int

    @property
    def key(self) -> tuple[str, str, str, str]:
        """What stays the same from run to run: tag, scenario, where and rule."""
        return self[:4]

    @property
    def margin(self) -> float | None:
        """The limit less the value."""
        return None if self.value is None or self.limit is None else self.limit - self.value

    @property
    def usage(self) -> float | None:
        """The share of the limit that is used, 1 being on the limit; for decibels, as a ratio of amplitudes."""
        return usage_of(self.value, self.limit, self.unit)

    @property
    def is_at_limit(self) -> bool:
        """Whether it passes exactly on its limit. Only a chosen value does, as a set pressure is chosen at the MAWP."""
        if self.status != "pass" or self.value is None or self.limit is None:
            return False
        return math.isclose(self.value, self.limit, rel_tol=1e-9)

    @property
    def severity(self) -> tuple[int, float]:
        """A sort key that puts the worst verdict first."""
        return STATUSES.index(self.status), -(self.usage or 0.0)

    def as_json(self, grading: Grading | None = None) -> dict[str, Any]:
        """The documented JSON form, without `inputs` (see `Trace.as_json`). The installed rules grade by default."""
        fields = self._asdict()
        del fields["sheet"]
        severity, topic = (grading or Grading())(self.rule, self.where)
        return fields | {"margin": self.margin, "severity": severity, "topic": topic}


RULE, STATUS, VALUE, LIMIT, UNIT = (
    Verdict._fields.index(name) - 1 for name in ("rule", "status", "value", "limit", "unit")
)
"""Places in a logged row, which lacks the tag."""


def usage_of(value: float | None, limit: float | None, unit: str) -> float | None:
    """A verdict's `usage`."""
    if value is None or limit is None:
        return None
    if unit.startswith("dB"):
        return float(10 ** (min(value - limit, 200) / 20))
    return 1 + (value - limit) / max(abs(limit), 1e-12)


def is_worse(row: list[Any], other: list[Any]) -> bool:
    """Whether one logged row comes before another by `severity`."""
    if row[STATUS] != other[STATUS]:
        return STATUSES.index(row[STATUS]) < STATUSES.index(other[STATUS])
    usage = usage_of(row[VALUE], row[LIMIT], row[UNIT]) or 0.0
    return usage > (usage_of(other[VALUE], other[LIMIT], other[UNIT]) or 0.0)


def verdicts_of(result: Result) -> list[Verdict]:
    """The verdicts in a result."""
    return [Verdict(result["tag"], *row) for row in result["verdicts"]]
