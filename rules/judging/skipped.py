"""Withholds each pass that depends on a row which an import skipped.

The site's `skipped` lists such rows, each as its name and the `ties` that it would have had. What a verdict depends
on is found by trial: the group is judged again without all that the rows put in doubt, and a pass stands only if it
comes out the same. A failure stands in any case, since it was found on sound data.
"""

from collections.abc import Callable, Container, Mapping, Sequence
from typing import Any

from rules.engine.entered import UNKNOWN
from rules.engine.verdict import Result, Verdict, verdicts_of
from rules.judging.groups import Record, protected_item
from rules.kinds import KINDS

SKIPPED_ROW = "skipped row"
"""What a withheld verdict is missing, after the name of the row."""
WITHHELD = "Within the limit only"
"""How the reason of a withheld pass begins."""
MOST_NAMED = 6


def withhold_passes(
    records: Sequence[Record], site: Mapping[str, Any], judge: Callable[[Sequence[Record]], list[Result]]
) -> list[Result]:
    """The results that `judge` gives for a group, with each pass that waits on a skipped row made `incomplete`."""
    results = judge(records)
    if not site.get("skipped"):
        return results
    held = {f"{way}:{record['tag']}" for record in records for way in ("tag", "load")}
    held |= {f"{way}:{protected_item(record)}" for record in records for way in ("item", "equipment")}
    rows = [row for row in site["skipped"] if not held.isdisjoint(row["ties"])]
    if not rows:
        return results
    names = list(dict.fromkeys(row["name"] for row in rows))[:MOST_NAMED]
    doubts = {tie for row in rows for tie in row["ties"]}
    trials = judge(_without_doubts(records, doubts))
    for result, trial in zip(results, trials, strict=True):
        tried = {verdict.key: verdict for verdict in verdicts_of(trial)}
        result["verdicts"] = [
            list(withheld(verdict, names)[1:])
            if verdict.status == "pass" and not same_finding(verdict, tried.get(verdict.key))
            else row
            for verdict, row in zip(verdicts_of(result), result["verdicts"], strict=True)
        ]
    return results


def withheld(verdict: Verdict, names: Sequence[str]) -> Verdict:
    """A pass as it is logged while the rows of these names are owed."""
    reason = f"{WITHHELD} without what an import skipped: {', '.join(names)}. Mend and import it."
    missing = [f"{name}: {SKIPPED_ROW}" for name in names]
    return verdict._replace(status="incomplete", outcome="", reason=reason, missing=missing)


def is_withheld(verdict: Verdict) -> bool:
    """Whether the verdict would pass but for a skipped row, a left-over column or an unknown link."""
    return verdict.status == "incomplete" and verdict.reason.startswith(WITHHELD)


def same_finding(verdict: Verdict, trial: Verdict | None) -> bool:
    """Whether a trial gave the verdict again."""
    return trial is not None and (verdict.status, verdict.value, verdict.limit) == (
        trial.status,
        trial.value,
        trial.limit,
    )


def _without_doubts(records: Sequence[Record], doubts: set[str]) -> list[Record]:
    """The records, less all that a skipped row may change. Only their references are beyond doubt."""
    by_tag = {record["tag"]: record for record in records}
    trial = dict(by_tag)
    loaded = [tag for tag in by_tag if f"load:{tag}" in doubts]
    for tag, record in by_tag.items():
        if f"tag:{tag}" in doubts or f"equipment:{protected_item(record)}" in doubts:
            trial[tag] = _references_only(record)
        elif f"item:{protected_item(record)}" in doubts and "scenarios" in record:
            # Devices on one item share the largest load that any of them states.
            trial[tag] = record | {"scenarios": [_only(s, s.keys() - {"required_flow"}) for s in record["scenarios"]]}
    loaded += [record.get("discharges_to", "") for tag, record in trial.items() if record is not by_tag[tag]]
    passed = set()
    while loaded:
        if (tag := loaded.pop()) in by_tag and by_tag[tag]["kind"] == "header" and tag not in passed:
            passed.add(tag)
            trial[tag] = _references_only(trial[tag], "outlet_pressure")
            loaded.append(trial[tag].get("discharges_to", ""))
    return list(trial.values())


def _references_only(record: Record, *besides: str) -> Record:
    kind = KINDS[record["kind"]]
    kept = _only(record, ("tag", "kind", kind.item, *(reference.key for reference in kind.references), *besides))
    # A device would fall back on its own MAWP if that of its equipment were merely absent.
    return kept | {UNKNOWN: ["mawp"]} if record["kind"] == "equipment" else kept


def _only(values: Mapping[str, Any], keys: Container[str]) -> dict[str, Any]:
    return {key: value for key, value in values.items() if key in keys}
