"""Opens files, and hands each to the reader of its format."""

import gc
import hashlib
import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import PurePath
from typing import Any

from checker.intake.dates import settle_dates
from checker.intake.drafts import Fault, IntakeError, Reading
from checker.intake.result import File, Intake
from checker.intake.structured import read_structured
from checker.intake.validation import validate
from checker.progress import Progress, silent
from rules.errors import BadInput
from rules.records.decoding import check_size, load

SPREADSHEETS = (".xlsx", ".xlsm", ".xls", ".ods", ".csv", ".tsv", ".txt")


def read_files(
    paths: Iterable[str | os.PathLike[str]],
    *,
    mapping: Any = None,
    skip_bad: bool = False,
    known: Mapping[str, str] | None = None,
    atmosphere: float | None = None,
    progress: Progress = silent,
) -> Intake:
    """The records in YAML, JSON and spreadsheet files. Raises IntakeError with every fault in all of them.

    `mapping` says what a spreadsheet's headings mean. With `skip_bad`, a record with a fault is left out whole and
    listed as skipped. `known` gives the kind of each tag in the register; given that, a reference to a tag that is
    nowhere is a fault. `atmosphere` is the register's, for files that state none.
    """
    with _collector_paused():
        readings = []
        for path in dict.fromkeys(os.fspath(path) for path in paths):
            try:
                readings.append(_read(path, load(path), mapping))
            except BadInput as error:
                readings.append(_unread(path, error))
        return validate(readings, skip_bad, known, atmosphere, progress)


def read_bytes(
    uploads: Iterable[tuple[str, bytes]],
    *,
    mapping: Any = None,
    skip_bad: bool = False,
    known: Mapping[str, str] | None = None,
    atmosphere: float | None = None,
    progress: Progress = silent,
) -> Intake:
    """The same as `read_files`, for the (name, content) of files that are already in memory."""
    with _collector_paused():
        return validate([_read(name, data, mapping) for name, data in uploads], skip_bad, known, atmosphere, progress)


def _read(name: str, data: bytes, mapping: Any) -> tuple[File, Reading]:
    # A file's name may hold bytes that are not text, and it is stored.
    name = name.encode(errors="replace").decode()
    try:
        check_size(len(data))
        if PurePath(name).suffix.casefold() in SPREADSHEETS:
            from checker.intake.sheets import read_sheets

            reading = read_sheets(name, data, mapping)
        else:
            reading = read_structured(name, data)
        settle_dates(name, reading.drafts)
    except BadInput as error:
        return _unread(name, error)
    return File(name, hashlib.sha256(data).hexdigest()), reading


def _unread(name: str, error: BadInput) -> tuple[File, Reading]:
    faults = error.faults if isinstance(error, IntakeError) else [Fault(name, "", "", "", str(error))]
    return File(name, ""), Reading(faults=faults)


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Reading makes millions of objects and no cycles, and the collector would go over them again and again."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if not gc.get_freeze_count():
            # This makes them all old at once, and spares the collector a pass over them as soon as it is on.
            gc.freeze()
            gc.unfreeze()
        if was_on:
            gc.enable()
