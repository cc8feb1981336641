"""A record between its draft and the register."""

from dataclasses import dataclass
from typing import Any

from checker.intake.drafts import Draft, Fault
from checker.intake.result import File, place_of
from rules.phrases import capitalised
from rules.records.attributes import as_label
from rules.records.labels import label_of
from rules.records.parsing import read_record
from rules.records.scrutiny import Scrutiny
from rules.records.spelling import tidy

AWAITED = " (no header yet)"
"""After a destination in YAML or JSON, it says that the header is known to be missing."""


@dataclass(slots=True)
class Candidate:
    """A record on its way in. Its `tag` is empty if it has none."""

    file: File
    draft: Draft
    tag: str
    record: dict[str, Any]
    scrutiny: Scrutiny
    awaits_header: bool = False

    def place(self, path: str) -> str:
        """Where the value at a path was typed."""
        return place_of(self.draft.values, path, self.draft.place)

    def is_sound(self) -> bool:
        """Whether nothing has been found wrong with it."""
        return not (self.draft.faults or self.scrutiny.faults)

    def faults(self) -> list[Fault]:
        """All that is wrong with it."""
        found = [Fault(self.file.name, self.place(path), self.tag, path, text) for path, text in self.scrutiny.faults]
        return [fault._replace(tag=fault.tag or self.tag) for fault in self.draft.faults] + found


def examine(file: File, draft: Draft, scrutiny: Scrutiny) -> Candidate:
    """Reads a draft into its stored form, as far as it is sound."""
    record = read_record(draft.kind, draft.typed, scrutiny)
    if scrutiny.spreadsheet:
        _keep_unused(record, draft, scrutiny)
    tagless = any(path == "tag" for path, _ in scrutiny.faults)
    if awaits_header := record.get("discharges_to", "").endswith(AWAITED):
        record["discharges_to"] = record["discharges_to"].removesuffix(AWAITED)
    return Candidate(file, draft, "" if tagless else record.get("tag", ""), record, scrutiny, awaits_header)


def _keep_unused(record: dict[str, Any], draft: Draft, scrutiny: Scrutiny) -> None:
    """A cell that its key could not use stays with the record."""
    for path in (path for path in scrutiny.unused if path in draft.values):
        label = as_label(capitalised(label_of(path, record)))
        record.setdefault("attributes", {})[label] = tidy(draft.values[path][1])
