"""Judges the records in a report's evidence again, and compares the verdicts."""

from collections.abc import Iterator, Mapping
from functools import partial
from typing import TYPE_CHECKING, Any

from checker.progress import Progress
from checker.runs.workers import work_through
from checker.verification.outcome import Answer, refuted
from reports.corrections import Correction, corrections_since
from reports.evidence import Evidence, State
from reports.wording import counted, listed
from rules.engine.verdict import verdicts_of
from rules.software import software

if TYPE_CHECKING:
    from rules.judging.replay import Replay

LEAST_TO_SHARE = 800
"""Fewer records are not worth a second process, which has to load the fluid properties for itself."""


def replayed(evidence: Evidence, progress: Progress, processes: int = 1) -> tuple[Answer, dict[str, Any]]:
    """Whether the verdicts of every state follow from its records, and how many were replayed in which way."""
    from rules.catalogue import definitions
    from rules.judging.agreement import LAST_DIGITS, OTHER_RELEASE

    faults, verdicts, recomputed = _missing_results(evidence), 0, 0
    replays: dict[str, Replay] = {}
    releases: set[str] = set()
    older: set[str] = set()
    absent: set[str] = set()
    for done, (name, state) in enumerate(evidence["states"].items()):
        progress("Replaying the verdicts", done, len(evidence["states"]))
        found = _replay(state, processes, LAST_DIGITS)
        if found.faults and (others := _other_releases(state)):
            found = _replay(state, processes, OTHER_RELEASE)
            releases |= others
        replays[name] = found
        faults += [fault if name == "current" else f"{name.capitalize()} the change: {fault}" for fault in found.faults]
        verdicts, recomputed = verdicts + found.verdicts, recomputed + found.recomputed
        older.update(found.by_logged_formula)
        absent |= definitions()["rules"].keys() - state["definitions"]["rules"].keys()
    progress("Replaying the verdicts", 1, 1)
    if evidence["kind"] == "change" and len(replays) > 1 and not faults:
        faults += _hidden_moves(evidence["states"], replays)
    counts = {
        "verdicts": verdicts,
        "recomputed": recomputed,
        "by_logged_formula": sorted(older),
        "rules_not_applied": sorted(absent),
        "other_releases": sorted(releases),
        "corrections": [] if faults else _corrections(evidence),
    }
    if faults:
        return refuted(faults), counts
    details = [f"{counted(recomputed, 'verdict')} computed again from the attached records, with the same result."]
    if releases:
        details.append(
            f"Their numbers agree only to {OTHER_RELEASE * 100:g} %. The report was judged with "
            f"{listed(sorted(releases))}, and this computer has another release: install that for an exact replay."
        )
    if older:
        details.append(
            f"{counted(verdicts - recomputed, 'verdict')} replayed by the formula that the report logged, because "
            f"this program has another version of the rule, or none: {listed(sorted(older), 30)}."
        )
    if absent:
        details.append(f"This program has rules that the report did not apply: {listed(sorted(absent), 30)}.")
    return Answer(True, details), counts


def _corrections(evidence: Evidence) -> list[Correction]:
    """What has since been corrected in the rules that gave the report's verdicts."""
    from rules.catalogue import definitions

    passed: dict[tuple[str, int], list[str]] = {}
    for state in evidence["states"].values():
        for verdict in (verdict for result in state["results"] for verdict in verdicts_of(result)):
            tags = passed.setdefault((verdict.rule, verdict.version), [])
            tags += [verdict.tag] if verdict.status in ("pass", "exempt") else []
    installed = definitions()["rules"]
    return [each for used, tags in sorted(passed.items()) for each in corrections_since(*used, installed, passed=tags)]


def _replay(state: State, processes: int, share: float) -> "Replay":
    from rules.judging.replay import replay

    records = [revision["record"] for revision in state["revisions"]]
    logged = state["definitions"], state["profile"], state["site"]
    spread = partial(work_through, processes=processes if len(records) >= LEAST_TO_SHARE else 1)
    return replay(*logged, records, state["results"], share, spread=spread, is_brief=True)


def _other_releases(state: State) -> set[str]:
    logged = state.get("software", {})
    return {f"{name} {logged[name]}" for name, release in software().items() if logged.get(name, release) != release}


def _missing_results(evidence: Evidence) -> list[str]:
    """A change report need only judge what it changes. Any other must judge its scope, or without one every record."""
    states = evidence["states"]
    latest = states.get("current") or states["after"]
    records = {revision["record"]["tag"]: revision["record"] for revision in latest["revisions"]}
    scope = evidence["scope"] or list(records)
    if evidence["kind"] == "change" and "before" in states:
        before = {revision["record"]["tag"]: revision["record"] for revision in states["before"]["revisions"]}
        scope = [tag for tag, record in records.items() if before.get(tag) != record]
    judged = {result["tag"] for result in latest["results"]}
    return [f"{tag} is in the report's scope, but has no result." for tag in scope if tag not in judged]


def _hidden_moves(states: Mapping[str, State], replays: Mapping[str, "Replay"]) -> Iterator[str]:
    """A change report leaves out the neighbours on which nothing moves, and may leave out no other."""
    before, after = replays["before"].others, replays["after"].others
    judged_before = {key[0] for key in before} | {result["tag"] for result in states["before"]["results"]}
    for tag in sorted({key[0] for key, status in after.items() if before.get(key) != status} & judged_before):
        yield f"The change moves a verdict of {tag}, which the report leaves out."
