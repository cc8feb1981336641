"""Judging variants of a group of records, within a limit on the work."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeAlias

import orjson

from rules.engine.verdict import Result, Verdict, verdicts_of
from rules.judging import Judge, Record, groups
from rules.judging.events import Events
from rules.judging.groups import references
from rules.judging.networks import Network
from rules.judging.protection import Protection
from rules.judging.sheets import TUBE_RUPTURE

Edits: TypeAlias = Mapping[tuple[str, str], Any]
"""The stored value to put at each (tag, path); None takes the key out."""

EXCHANGER_EFFORT = 100
"""An exchanger's transient counts as this many records."""


class TooMuchWork(Exception):
    """The effort allowed is spent."""


def edited(records: Mapping[str, Record], edits: Edits) -> dict[str, Record]:
    """Copies of the records that the edits touch."""
    copies = {tag: orjson.loads(orjson.dumps(records[tag])) for tag in {tag for tag, _ in edits} & records.keys()}
    for (tag, path), value in edits.items():
        if tag in copies:
            *steps, last = path.split(".")
            holder = copies[tag]
            for step in steps:
                holder = holder[int(step) - 1] if step.isdecimal() else holder.setdefault(step, {})
            if value is None:
                holder.pop(last, None)
            else:
                holder[last] = value
    return dict(sorted(copies.items()))


class Trials:
    """Variants of whole groups. `effort` is how many records may be judged in all, and `largest` at once."""

    def __init__(
        self, judge: Judge, records: Iterable[Record], effort: int | None = None, largest: int | None = None
    ) -> None:
        self.judge, self.effort, self.largest = judge, effort, largest
        self.records = {record["tag"]: record for record in records}
        self._groups = {record["tag"]: group for group in groups(self.records.values()) for record in group}
        self._bearing: dict[tuple[str, bool], list[Record]] = {}
        self._tried: dict[tuple[str, bool, bytes], Result] = {}
        self._whole: dict[tuple[str, bytes], list[Result]] = {}

    def result(self, verdict: Verdict, edits: Edits) -> Result:
        """The result of the verdict's record under the edits, from only the records that bear on it."""
        scope = verdict.tag, verdict.scenario == TUBE_RUPTURE
        key = (*scope, _key(edits))
        if key not in self._tried:
            if scope not in self._bearing:
                self._bearing[scope] = self._bearing_on(*scope)
            results = self._judge(self._bearing[scope], edits)
            self._tried[key] = next(result for result in results if result["tag"] == verdict.tag)
        return self._tried[key]

    def verdict(self, verdict: Verdict, edits: Edits) -> Verdict | None:
        """The same verdict under the edits; None if it is no longer given."""
        return next((found for found in verdicts_of(self.result(verdict, edits)) if found.key == verdict.key), None)

    def passes(self, verdict: Verdict, edits: Edits) -> bool:
        """Whether the verdict is a pass under the edits."""
        found = self.verdict(verdict, edits)
        return found is not None and found.status == "pass"

    def group(self, tag: str, edits: Edits) -> list[Result]:
        """The results of a record and of all its neighbours under the edits."""
        group = self._groups[tag]
        key = group[0]["tag"], _key(edits)
        if key not in self._whole:
            self._whole[key] = self._judge(group, edits)
        return self._whole[key]

    def downstream(self, tag: str) -> list[Record]:
        """The headers that a device or a header discharges through, in order."""
        found = []
        while (tag := self.records[tag].get("discharges_to", "")) in self.records:
            found.append(self.records[tag])
        return found

    def _judge(self, records: Sequence[Record], edits: Edits) -> list[Result]:
        if self.effort is not None:
            cost = sum(EXCHANGER_EFFORT if record["kind"] == "exchanger" else 1 for record in records)
            if cost > self.effort or len(records) > (self.largest or cost):
                raise TooMuchWork
            self.effort -= cost
        changed = edited({record["tag"]: record for record in records}, edits)
        return self.judge.judge_group([changed.get(record["tag"], record) for record in records])

    def _bearing_on(self, tag: str, with_exchangers: bool) -> list[Record]:
        """For a device: those on its item or in its events, and all that they name. For any other, its group."""
        group = self._groups[tag]
        if self.records[tag]["kind"] != "device" or with_exchangers:
            return group
        protection = Protection(group)
        on_item = _on_items(group, protection, [self.records[tag]])
        events, network = Events(group, protection), Network(group)
        keys = {key for record in on_item for key in _event_keys(events, record)}
        together = [record for record in group if keys and _event_keys(events, record) & keys]
        pending = on_item + _on_items(group, protection, together)
        # Without a second device, a shared header would be taken for a tailpipe.
        headers = (header for record in on_item for header in network.downstream(record["tag"]))
        pending += [self.records[device] for header in headers for device in network.in_service.get(header, ())]
        found: dict[str, Record] = {}
        while pending:
            record = pending.pop()
            if record["tag"] not in found:
                found[record["tag"]] = record
                pending += [self.records[named] for _, named, _ in references(record) if named in self.records]
                pending += [self.records[linked] for linked in protection.linked(record["tag"])]
        return [record for record in group if record["tag"] in found]


def _key(edits: Edits) -> bytes:
    return orjson.dumps(sorted(edits.items()))


def _event_keys(events: Events, record: Record) -> set[str]:
    scenarios = record.get("scenarios", ()) if record["kind"] == "device" else ()
    return {event.key for scenario in scenarios if (event := events.of(record["tag"], scenario))}


def _on_items(group: Sequence[Record], protection: Protection, devices: list[Record]) -> list[Record]:
    names = {protection.sharing_name.get(device["tag"]) for device in devices} - {"", None}
    return devices + [record for record in group if protection.sharing_name.get(record["tag"]) in names]
