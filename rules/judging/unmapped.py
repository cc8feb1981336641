"""Withholds each pass that a left-over column could move, or a link whose target is stated to be unknown.

No formula reads either. So the group is judged again as if the keys that they could stand for were stated to be
unknown, and a pass stands only if it comes out the same. A failure stands in any case.
"""

import copy
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from rules.engine.entered import UNKNOWN
from rules.engine.verdict import Result, Verdict, verdicts_of
from rules.judging.groups import Record
from rules.judging.protection import Protection
from rules.judging.skipped import MOST_NAMED, WITHHELD, same_finding

UNMAPPED = "unmapped"
"""The key of a record that gives, for each left-over column's heading, what it looks like."""

_CAPACITY = ("upstream_disk", "combination_factor", "kr", "scenarios.*.back_pressure_factor")
COULD_STAND_FOR = {
    "back pressure": ("superimposed_back_pressure", "outlet_pressure"),
    "derating": _CAPACITY,
    "rated capacity": (*_CAPACITY, "scenarios.*.rated_flow"),
    "overpressure": ("scenarios.*.accumulation",),
    "inlet loss": ("scenarios.*.inlet_loss",),
    "piping": ("scenarios.*.inlet_loss", "scenarios.*.built_up_back_pressure", "loss_k"),
}
"""What a left-over column may look like, and the keys through which such a column would move a verdict.

One that looks like a `quantity` bears on the headers downstream instead, since one device alone is credited. One that
hints at a `spare`, or a device `out of service`, bears on the load that the device shares with others.
"""
_SHARED_LOAD = ("scenarios.*.required_flow",)

_LINKS_OF_A_LOAD = ("event", "cause")


class _Doubt(NamedTuple):
    """What the record `tag` lacks at `path`. `keys` are the (tag, path) of the values that it puts in doubt."""

    tag: str
    path: str
    sentence: str
    keys: list[tuple[str, str]]


def unmapped_columns(records: Iterable[Record]) -> dict[str, list[str]]:
    """The heading of each column that is still to be mapped or dismissed, with the tags that have a value in it."""
    found: dict[str, list[str]] = {}
    for record in records:
        for heading in record.get(UNMAPPED, ()):
            found.setdefault(heading, []).append(record["tag"])
    return found


def withhold_doubted(records: Sequence[Record], judge: Callable[[Sequence[Record]], list[Result]]) -> list[Result]:
    """The results that `judge` gives for a group, with each pass that is in doubt made `incomplete`."""
    results = judge(records)
    by_tag = {record["tag"]: record for record in records}
    sharing = _sharing(records) if any(UNMAPPED in record for record in records) else set()
    doubts = [doubt for record in records for doubt in _doubts(record, by_tag, sharing)]
    if not doubts:
        return results
    by_key: dict[tuple[str, str], list[_Doubt]] = {}
    for doubt in doubts:
        for key in doubt.keys:
            by_key.setdefault(key, []).append(doubt)
    for result, trial in zip(results, judge(_stated_unknown(by_tag, by_key)), strict=True):
        tried = {verdict.key: verdict for verdict in verdicts_of(trial)}
        for place, verdict in enumerate(verdicts_of(result)):
            if verdict.status == "pass" and not same_finding(verdict, again := tried.get(verdict.key)):
                lacking = (path.rpartition(": ") for path in (again.missing if again else ()))
                behind = [doubt for tag, _, path in lacking for doubt in by_key.get((tag or verdict.tag, path), ())]
                result["verdicts"][place] = list(_withheld(verdict, behind or doubts)[1:])
    return results


def _doubts(record: Record, records: Mapping[str, Record], sharing: set[str]) -> Iterator[_Doubt]:
    tag = record["tag"]
    for heading, bearing in record.get(UNMAPPED, {}).items():
        sentence = f"the column '{heading}' is mapped or dismissed"
        if bearing == "out of service":
            sentence = f"{tag}, which is marked as gone, is retired or the mark is taken off"
        if keys := _moved_by(bearing, record, records, tag in sharing):
            yield _Doubt(tag, UNMAPPED, sentence, keys)
    if "mounted_on" in record.get(UNKNOWN, ()):
        yield _Doubt(tag, "mounted_on", f"the line that {tag} stands on is known", [(tag, "entrance_k")])
    for place, scenario in enumerate(record.get("scenarios", ()), 1):
        for link in (link for link in scenario.get(UNKNOWN, ()) if link in _LINKS_OF_A_LOAD):
            bores = _moved_by("quantity", record, records)
            yield _Doubt(tag, f"scenarios.{place}.{link}", f"it is known what relieves together with {tag}", bores)


def _moved_by(
    bearing: str, record: Record, records: Mapping[str, Record], shares: bool = False
) -> list[tuple[str, str]]:
    if bearing == "quantity":
        return [(header, "inside_diameter") for header in _downstream(record, records)]
    keys = COULD_STAND_FOR.get(bearing) or (_SHARED_LOAD if shares else ())
    places = range(1, len(record.get("scenarios", ())) + 1)
    return [(record["tag"], key.replace("*", str(n))) for key in keys for n in (places if "*" in key else (0,))]


def _sharing(records: Sequence[Record]) -> set[str]:
    """The devices that protect an item together with another."""
    names = Protection(records).sharing_name
    counts = Counter(names.values())
    return {tag for tag, name in names.items() if name and counts[name] > 1}


def _downstream(record: Record, records: Mapping[str, Record]) -> Iterator[str]:
    while (onward := records.get(record.get("discharges_to", ""))) and onward["kind"] == "header":
        record = onward
        yield record["tag"]


def _stated_unknown(records: Mapping[str, Record], keys: Iterable[tuple[str, str]]) -> list[Record]:
    trial = dict(records)
    for tag, path in keys:
        if trial[tag] is records[tag]:
            trial[tag] = copy.deepcopy(records[tag])
        *steps, name = path.split(".")
        part: Any = trial[tag][steps[0]][int(steps[1]) - 1] if steps else trial[tag]
        part.pop(name, None)
        part.setdefault(UNKNOWN, []).append(name)
    return list(trial.values())


def _withheld(verdict: Verdict, doubts: Sequence[_Doubt]) -> Verdict:
    awaited = list(dict.fromkeys(doubt.sentence for doubt in doubts))[:MOST_NAMED]
    missing = dict.fromkeys(d.path if d.tag == verdict.tag else f"{d.tag}: {d.path}" for d in doubts)
    reason = f"{WITHHELD} as far as is known. The pass is withheld until {', and '.join(awaited)}."
    return verdict._replace(status="incomplete", outcome="", reason=reason, missing=list(missing)[:MOST_NAMED])
