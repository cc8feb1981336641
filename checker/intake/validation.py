"""The step that all formats share: from drafts to stored records, with every fault and notice."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from checker.intake.candidate import Candidate, examine
from checker.intake.drafts import Fault, IntakeError, Reading
from checker.intake.links import Links
from checker.intake.one_cause import by_cause
from checker.intake.result import READER, File, Intake, Skipped
from checker.progress import Progress, silent
from rules.engine.entered import STANDARD_ATMOSPHERE
from rules.records.labels import label_of
from rules.records.scrutiny import Scrutiny

NAMED_FLUIDS = (".fluid", ".gas", ".liquid")
"""Text at these paths is stored as the fluid's `name`."""
WAYS_ROUND = (
    "Mend the cells, or say what a word means under `cells:` in a mapping file (--mapping). "
    "`check --skip-bad` takes the sound records meanwhile."
)


def validate(
    readings: Sequence[tuple[File, Reading]],
    skip_bad: bool,
    known: Mapping[str, str] | None,
    atmosphere: float | None,
    progress: Progress = silent,
) -> Intake:
    """The intake of all the files together. Raises IntakeError."""
    intake = Intake(files=[file for file, _ in readings])
    faults = [fault for _, reading in readings for fault in reading.faults]
    all_read = not faults
    faults += _read_site(readings, intake.site)
    atmosphere = intake.site.get("atmosphere") or atmosphere or STANDARD_ATMOSPHERE
    candidates, total = [], sum(len(reading.drafts) for _, reading in readings)
    for file, reading in readings:
        for draft in reading.drafts:
            candidates.append(examine(file, draft, Scrutiny(atmosphere, reading.spreadsheet)))
            progress("Reading records", len(candidates), total)
    links = Links(candidates, known)
    links.refuse_duplicates(both=skip_bad)
    links.settle_references()
    links.notice_near_items()
    # A file that could not be read may hold what the others name.
    if all_read:
        links.refuse_loose_ends()
    if skip_bad and not faults:
        links.refuse_dependants()
    bad = [candidate for candidate in candidates if not candidate.is_sound()]
    for _, reading in readings:
        intake.notices += reading.notices
        intake.columns += reading.columns
        intake.sheets += reading.sheets
    intake.faults = [fault for candidate in bad for fault in candidate.faults()]
    if faults or (bad and (not skip_bad or len(bad) == len(candidates))):
        can_skip = not faults and len(bad) < len(candidates) and bad[0].scrutiny.spreadsheet
        listed = faults + _listed(intake.faults, {file.name for file, reading in readings if reading.spreadsheet})
        cells, advice = faults + intake.faults, WAYS_ROUND if can_skip else ""
        raise IntakeError(listed, advice, cells=cells, columns=intake.columns, sheets=intake.sheets)
    sound = [candidate for candidate in candidates if candidate.is_sound()]
    for candidate in sound:
        _take(candidate, intake)
    intake.notices += _notices(sound)
    intake.skipped = list(map(_skipped, bad))
    return intake


def _listed(faults: list[Fault], spreadsheets: set[str]) -> list[Fault]:
    in_cells = by_cause([fault for fault in faults if fault.file in spreadsheets])
    return [fault for fault in faults if fault.file not in spreadsheets] + in_cells


def _read_site(readings: Sequence[tuple[File, Reading]], site: dict[str, Any]) -> Iterator[Fault]:
    given_in: dict[str, str] = {}
    for file, reading in readings:
        if reading.site:
            candidate = examine(file, reading.site, Scrutiny(spreadsheet=reading.spreadsheet))
            for name, value in candidate.record.items():
                given_in.setdefault(name, file.name)
                if site.setdefault(name, value) != value:
                    candidate.scrutiny.refuse(name, f"it differs from that in {given_in[name]}; a register has one")
            yield from candidate.faults()


def _take(candidate: Candidate, intake: Intake) -> None:
    values = {path: list(typed) for path, typed in candidate.draft.values.items()}
    for path in [path for path in values if path.endswith(NAMED_FLUIDS)]:
        values[f"{path}.name"] = values[path]
    name, sha256 = candidate.file
    intake.records.append(candidate.record)
    intake.sources[candidate.tag] = {"file": name, "sha256": sha256, "place": candidate.draft.place, "values": values}
    if candidate.scrutiny.spreadsheet:
        intake.sources[candidate.tag]["reader"] = READER


def _skipped(candidate: Candidate) -> Skipped:
    first, *others = candidate.faults()
    causes = [str(first._replace(file="", place="", tag="")), *(str(o._replace(file="", tag="")) for o in others)]
    return Skipped(
        first.file, first.place, candidate.tag, "; ".join(causes), candidate.record, candidate.draft.is_stray
    )


def _notices(candidates: list[Candidate]) -> Iterator[str]:
    """One line for all the like notices of a file, naming the first."""
    alike: dict[tuple[str, str, str], list[tuple[Candidate, str]]] = {}
    for candidate in candidates:
        for path, message in candidate.scrutiny.notices:
            alike.setdefault((candidate.file.name, path.rpartition(".")[2], message), []).append((candidate, path))
    for (file, _, message), ((first, path), *others) in alike.items():
        key = label_of(path, first.record) if first.scrutiny.spreadsheet else path
        more = f" (and {len(others):,} more like it)" if others else ""
        yield f"{Fault(file, first.place(path), first.tag, key, message)}{more}"
