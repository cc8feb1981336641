"""Judges the records in a report's evidence again, and compares the verdicts."""

from typing import Any

from checker.progress import Progress
from checker.verification.outcome import Answer, refuted
from reports.evidence import Evidence
from reports.wording import counted, listed


def replayed(evidence: Evidence, progress: Progress) -> tuple[Answer, dict[str, Any]]:
    """Whether the verdicts of every state follow from its records, and how many were replayed in which way."""
    from rules.catalogue import definitions
    from rules.judging.replay import replay

    faults, verdicts, recomputed = _missing_results(evidence), 0, 0
    older: set[str] = set()
    absent: set[str] = set()
    for done, (name, state) in enumerate(evidence["states"].items()):
        progress("Replaying the verdicts", done, len(evidence["states"]))
        records = [revision["record"] for revision in state["revisions"]]
        found = replay(state["definitions"], state["profile"], state["site"], records, state["results"])
        faults += [fault if name == "current" else f"{name.capitalize()} the change: {fault}" for fault in found.faults]
        verdicts, recomputed = verdicts + found.verdicts, recomputed + found.recomputed
        older.update(found.by_logged_formula)
        absent |= definitions()["rules"].keys() - state["definitions"]["rules"].keys()
    progress("Replaying the verdicts", 1, 1)
    counts = {
        "verdicts": verdicts,
        "recomputed": recomputed,
        "by_logged_formula": sorted(older),
        "rules_not_applied": sorted(absent),
    }
    if faults:
        return refuted(faults), counts
    details = [f"{counted(recomputed, 'verdict')} computed again from the attached records, with the same result."]
    if older:
        details.append(
            f"{counted(verdicts - recomputed, 'verdict')} replayed by the formula that the report logged, because "
            f"this program has another version of the rule, or none: {listed(sorted(older), 30)}."
        )
    if absent:
        details.append(f"This program has rules that the report did not apply: {listed(sorted(absent), 30)}.")
    return Answer(True, details), counts


def _missing_results(evidence: Evidence) -> list[str]:
    judged = {result["tag"] for state in evidence["states"].values() for result in state["results"]}
    scope = evidence["scope"]
    if evidence["kind"] == "site":
        scope = [str(each["record"].get("tag")) for state in evidence["states"].values() for each in state["revisions"]]
    return [f"{tag} is in the report's scope, but has no result." for tag in scope if tag not in judged]
