"""What the reader of a file format hands over: records as they were typed, and where each value stood."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from rules.errors import BadInput
from rules.records.spelling import printable


class Fault(NamedTuple):
    """Something in a file that the user must change. Parts that do not apply are empty."""

    file: str
    place: str
    tag: str
    path: str
    message: str

    def __str__(self) -> str:
        parts = (", ".join(filter(None, (self.file, self.place))), self.tag, self.path, self.message)
        return printable(": ".join(filter(None, parts)))


class SheetRole(NamedTuple):
    """What a sheet was taken for. `title` is what a mapping file calls it, also if it has no `name`."""

    file: str
    name: str
    title: str
    role: str


class IntakeError(BadInput):
    """The files cannot be taken. The message lists all the `faults`, one to a line.

    Like faults of a spreadsheet's column count as one, and `cells` has each by itself. `columns` and `sheets` tell how
    the files were read so far.
    """

    def __init__(
        self,
        faults: list[Fault],
        advice: str = "",
        *,
        cells: list[Fault] | None = None,
        columns: Sequence[Any] = (),
        sheets: Sequence[SheetRole] = (),
    ) -> None:
        count = f"{len(faults):,} faults" if len(faults) > 1 else "1 fault"
        lines = [f"{count} in the input; nothing was stored.", *(f"  {fault}" for fault in faults), advice]
        super().__init__("\n".join(filter(None, lines)))
        self.faults, self.cells, self.columns, self.sheets = faults, cells or faults, columns, sheets


@dataclass(slots=True)
class Draft:
    """One record as typed: nested dicts and lists of text, under the keys of the record format.

    `place` is where it starts, such as `line 12` or `Devices!A7`. `values` gives for a path, such as
    `inlet.1.length`, its place and its text as typed. `faults` are what the reader found wrong with this record.
    It `is_stray` if it is only a scenario or a pipe, and the file lists no record with its tag.
    """

    kind: str
    typed: dict[str, Any]
    place: str
    values: dict[str, tuple[str, str]] = field(default_factory=dict)
    faults: list[Fault] = field(default_factory=list)
    is_stray: bool = False


@dataclass(slots=True)
class Reading:
    """All that a reader made of one file.

    `site` is a draft with the keys `site` and `atmosphere`, if the file has either. `faults` concern the file as a
    whole, so that skipping bad records does not get past them. `columns` tells how each spreadsheet column was
    read, and `sheets` each sheet. `spreadsheet` allows the trade's conventions for cells, each with a notice.
    """

    drafts: list[Draft] = field(default_factory=list)
    site: Draft | None = None
    faults: list[Fault] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    columns: list[Any] = field(default_factory=list)
    sheets: list[SheetRole] = field(default_factory=list)
    spreadsheet: bool = False
