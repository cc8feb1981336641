"""What was read from a set of files."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, NotRequired, TypedDict

from checker.intake.drafts import Fault, SheetRole

READER = 2
"""It goes up when the same spreadsheet gives other records."""


class Source(TypedDict):
    """Where a record came from: its file, its own `place` there, and [place, text as typed] by path."""

    file: str
    sha256: str
    place: str
    values: dict[str, list[str]]
    reader: NotRequired[int]
    """The `READER` of a spreadsheet. The first release wrote none."""


class Skipped(NamedTuple):
    """A record that was left out for its faults. The tag is empty if it had none."""

    file: str
    place: str
    tag: str
    message: str
    record: Mapping[str, Any]
    """As much of it as could be read."""
    is_stray: bool = False
    """Whether it is a scenario or a pipe of a record that its file does not list."""


class File(NamedTuple):
    """A file that was read."""

    name: str
    sha256: str


@dataclass
class Intake:
    """Records in their stored form and in the order of their files. `site` holds only the keys that a file gave."""

    records: list[dict[str, Any]] = field(default_factory=list)
    site: dict[str, Any] = field(default_factory=dict)
    sources: dict[str, Source] = field(default_factory=dict)
    notices: list[str] = field(default_factory=list)
    skipped: list[Skipped] = field(default_factory=list)
    columns: list[Any] = field(default_factory=list)
    files: list[File] = field(default_factory=list)
    sheets: list[SheetRole] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)
    """Those of the records that were skipped."""

    def fault_at(self, tag: str, path: str, message: str) -> Fault:
        """A fault that was found later, with its file and place if the record came from these files."""
        if source := self.sources.get(tag):
            return Fault(source["file"], place_of(source["values"], path, source["place"]), tag, path, message)
        return Fault("", "", tag, path, message)


def place_of(values: Mapping[str, Sequence[str]], path: str, start: str) -> str:
    """Where the value at a path was typed; failing that, the nearest value beside it, or the record's `start`."""
    while path:
        if path in values:
            return values[path][0]
        if beneath := next((other for other in values if other.startswith(f"{path}.")), None):
            return values[beneath][0]
        path = path.rpartition(".")[0]
    return start
