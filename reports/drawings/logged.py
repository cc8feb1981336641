"""Reads numbers out of logged results. Whatever is unknown, or was not logged, is None."""

import math
from collections.abc import Iterable
from typing import Any, Self

from reports.evidence.packed_result import PackedResult
from reports.units import show
from rules.engine.verdict import STATUSES, Result, Verdict, verdicts_of

PIPE_SUBJECTS = ("outlet", "header")
NO_VERDICT = (len(STATUSES), 0.0)
"""A severity that sorts after that of every verdict."""


def as_number(value: Any) -> float | None:
    """The value if it is a finite number."""
    return float(value) if type(value) in (int, float) and math.isfinite(value) else None


def worst_of(verdicts: Iterable[Verdict]) -> Verdict | None:
    """The most severe of the verdicts."""
    return min(verdicts, key=lambda verdict: verdict.severity, default=None)


class LoggedSheet:
    """One logged sheet, with the verdicts that were made on it."""

    def __init__(self, result: Result, place: int, logged: Any, verdicts: list[Verdict], sheets: list[Self]) -> None:
        self._result, self._place, self._sheets = result, place, sheets
        self.tag, self.subject, self._links = result["tag"], logged["subject"], logged["links"]
        self.scenario, self.where = logged["scenario"], logged["where"]
        self.verdicts = {verdict.rule: verdict for verdict in verdicts}

    @property
    def _logged(self) -> Any:
        """It is looked up each time, so that the facts of a packed result are not held."""
        return self._result["sheets"][self._place]

    def value(self, name: str, key: str = "") -> Any:
        """A fact, or one key of a solver's answer."""
        value = self._logged["facts"].get(name)
        if isinstance(value, dict) and "unknown" in value:
            return None
        return value if not key else value.get(key) if isinstance(value, dict) else None

    def is_entered(self, name: str) -> bool:
        """Whether the record gave the value of a fact that can be entered."""
        return self.value(name) is not None and name not in self._logged["origins"]

    def number(self, name: str, key: str = "") -> float | None:
        """The same, if it is a number."""
        return as_number(self.value(name, key))

    def pipes(self, side: str) -> list[Self]:
        """The sheets of a device's `inlet` or `outlet` pipes, in the order of flow."""
        return [self._sheets[place] for place in self._links.get(side, ()) if isinstance(place, int)]

    def tags(self, link: str) -> list[str]:
        """The other records behind a link."""
        return [tag for tag in self._links.get(link, ()) if isinstance(tag, str)]

    def bore(self, system: str) -> str:
        """A pipe's nominal size, or else its inside diameter; empty if it has neither."""
        diameter = self.number("inside_diameter")
        return str(self.value("size") or (show(diameter, "m", system) if diameter else ""))

    def dimensions(self, system: str) -> list[str]:
        """A pipe's size and length, as far as they are known."""
        length = self.number("length")
        return list(filter(None, (self.bore(system), "" if length is None else show(length, "m", system) + " long")))


def sheets_of(result: Result, subject: str = "") -> list[LoggedSheet]:
    """A result's sheets, or only those of one subject."""
    held: Any = result
    outlines = held.outlines() if isinstance(held, PackedResult) else result["sheets"]
    verdicts: list[list[Verdict]] = [[] for _ in outlines]
    for verdict in verdicts_of(result):
        verdicts[verdict.sheet].append(verdict)
    sheets: list[LoggedSheet] = []
    sheets.extend(LoggedSheet(result, place, outlines[place], made, sheets) for place, made in enumerate(verdicts))
    return [sheet for sheet in sheets if subject in ("", sheet.subject)]


def discharge_verdicts(sheets: Iterable[LoggedSheet]) -> list[Verdict]:
    """The verdicts that the discharge piping decides: a valve's back pressure, and all on outlets and headers."""
    return [
        verdict
        for sheet in sheets
        for verdict in sheet.verdicts.values()
        if sheet.subject in PIPE_SUBJECTS or verdict.rule == "back-pressure"
    ]
