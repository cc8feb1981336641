"""A record between its draft and the register."""

from dataclasses import dataclass
from typing import Any

from checker.intake.drafts import Draft, Fault
from checker.intake.result import File, place_of
from rules.records.parsing import read_record
from rules.records.scrutiny import Scrutiny


@dataclass(slots=True)
class Candidate:
    """A record on its way in. Its `tag` is empty if it has none."""

    file: File
    draft: Draft
    tag: str
    record: dict[str, Any]
    scrutiny: Scrutiny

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
    tagless = any(path == "tag" for path, _ in scrutiny.faults)
    return Candidate(file, draft, "" if tagless else record.get("tag", ""), record, scrutiny)
