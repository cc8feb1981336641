"""What a report covers, and what it leaves out.

The section `coverage` lists tags: `not_judged` are in the register but not in the run, `revised` have changed since
the run, `retired` have left the register since, `due_since` have had a test fall due, and `skipped_since`
name the rows that a later import left out.
"""

from collections import Counter
from collections.abc import Mapping
from typing import Any

from reports.shown_state import Reading
from reports.wording import counted, listed, skipped_notice
from rules.kinds import KINDS


def tags(sections: Mapping[str, Any], why: str) -> list[str]:
    """The tags under one of the section's keys."""
    found: list[str] = sections.get("coverage", {}).get(why, [])
    return found


def scope(reading: Reading, sections: Mapping[str, Any]) -> str:
    """The extent of a site report, in a line."""
    kinds = Counter(reading.record(tag)["kind"] for tag in reading.tags)
    judged = ", ".join(_counted(count, kind) for kind, count in kinds.most_common()) or "no records"
    whole = f"plant unit {sections['plant_unit']}" if sections.get("plant_unit") else "register"
    return f"{'Part of the' if tags(sections, 'not_judged') else 'The whole'} {whole}: {judged}"


def _counted(count: int, kind: str) -> str:
    """A report may be read where a company's own kind is not installed."""
    return KINDS[kind].counted(count) if kind in KINDS else counted(count, kind)


def notices(reading: Reading, sections: Mapping[str, Any]) -> list[str]:
    """What a reader must know before relying on the report."""
    found = []
    if sections.get("trial"):
        found.append(f"This run is a trial under the profile {reading.state['profile']['name']}. It closes no finding.")
    if left_out := tags(sections, "not_judged"):
        found.append(
            f"This run covers only part of the register. It says nothing of {counted(len(left_out), 'other record')}: "
            f"{listed(left_out, 6)}."
        )
    if revised := tags(sections, "revised"):
        found.append(f"Revised since this run, so that the verdicts here may no longer hold: {listed(revised, 6)}.")
    if due := tags(sections, "due_since"):
        found.append(f"A test has fallen due since this run, so check these again: {listed(due, 6)}.")
    if retired := tags(sections, "retired"):
        found.append(f"Retired since this run: {listed(retired, 6)}.")
    if skipped := reading.state["skipped"]:
        found.append(skipped_notice(skipped))
    if later := tags(sections, "skipped_since"):
        found.append(f"An import has skipped rows since this run, so these are unchecked: {listed(later, 6)}.")
    return found
