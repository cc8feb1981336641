"""Finds, for each event, the worst way from a valve to the outlet of its network."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from reports.drawings.logged import NO_VERDICT, LoggedSheet, discharge_verdicts, sheets_of
from rules.engine.verdict import Result
from rules.judging.networks import SINGLE_RELIEF

Severity = tuple[int, float]
Load = tuple[str, str]
"""A valve's tag and scenario."""
Way = tuple[Severity, Load, list[LoggedSheet]]
"""A path whose relief is only named, so that not every valve's sheets are held at once."""


class Path(NamedTuple):
    """A relief, and the headers that it passes in that event."""

    relief: LoggedSheet
    headers: list[LoggedSheet]
    severity: Severity


def worst_paths(results: Mapping[str, Result], through: str = "") -> list[Path]:
    """One path for each network and event, worst first; if `through` names a valve or a header, one that has it.

    Of single reliefs a header logs only its worst, so a path is found only where all its headers logged the same.
    """
    occasions: dict[tuple[str, ...], dict[str, LoggedSheet]] = {}
    entering: dict[LoggedSheet, list[Load]] = {}
    for result in results.values():
        for header in sheets_of(result, "header") if result["kind"] == "header" else ():
            loads, valves = list(_loads(header)), set(header.tags("valves"))
            entering[header] = [load for load in loads if load[0] in valves]
            alone = min(loads, default=()) if header.scenario == SINGLE_RELIEF else ()
            occasions.setdefault((*header.tags("terminal"), header.scenario, *alone), {})[header.tag] = header
    reliefs = {
        (tag, relief.scenario): _severity(relief, *relief.pipes("outlet"))
        for tag, result in results.items()
        if occasions and result["kind"] == "device"
        for relief in sheets_of(result, "relief")
    }
    found: dict[tuple[str, ...], Way] = {}
    for occasion, headers in sorted(occasions.items()):
        way = _worst_way(headers, entering, reliefs, through)
        if way and (occasion[:2] not in found or way[0] < found[occasion[:2]][0]):
            found[occasion[:2]] = way
    return [
        Path(next(each for each in sheets_of(results[tag], "relief") if each.scenario == scenario), passed, severity)
        for severity, (tag, scenario), passed in sorted(found.values(), key=lambda way: way[0])
    ]


def _loads(header: LoggedSheet) -> Iterator[Load]:
    return ((load["tag"], load["scenario"]) for load in header.value("loads") or ())


def _severity(*sheets: LoggedSheet) -> Severity:
    return min((verdict.severity for verdict in discharge_verdicts(sheets)), default=NO_VERDICT)


def _worst_way(
    headers: dict[str, LoggedSheet],
    entering: Mapping[LoggedSheet, list[Load]],
    reliefs: Mapping[Load, Severity],
    through: str,
) -> Way | None:
    ranked: list[tuple[Severity, Severity, Load, str]] = []
    pending = [(header, NO_VERDICT, not through) for header in headers.values() if not header.tags("header")]
    while pending:
        header, downstream, is_wanted = pending.pop()
        worst, is_wanted = min(downstream, _severity(header)), is_wanted or header.tag == through
        pending += [(headers[tag], worst, is_wanted) for tag in header.tags("branches") if tag in headers]
        for load in entering[header]:
            if load in reliefs and (is_wanted or load[0] == through):
                own = reliefs[load]
                ranked.append((min(own, worst), own, load, header.tag))
    if not ranked:
        return None
    severity, _, load, entry = min(ranked)
    passed = [headers[entry]]
    while (onward := passed[-1].tags("header")) and len(passed) < len(headers):
        passed.append(headers[onward[0]])
    return severity, load, passed
