"""The step that all formats share: from drafts to stored records, with every fault and notice."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from checker.intake.drafts import Draft, Fault, IntakeError, Reading
from checker.intake.result import File, Intake, Skipped, place_of
from rules.engine.entries import STANDARD_ATMOSPHERE
from rules.judging.groups import references
from rules.records.reading import read_record
from rules.records.scrutiny import Scrutiny
from rules.records.spelling import letters, nearest, quoted

FLARE_WORDS = ("flare", "closedsystem", "closeddrain", "blowdown")
MOST_SUGGESTIONS = 20
"""Finding the nearest tag takes a pass over all of them, so only the first faults get one."""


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


def validate(
    readings: Sequence[tuple[File, Reading]],
    skip_bad: bool,
    known: Callable[[str], bool] | None,
    atmosphere: float | None,
) -> Intake:
    """The intake of all the files together. Raises IntakeError."""
    intake = Intake(files=[file for file, _ in readings])
    faults = [fault for _, reading in readings for fault in reading.faults]
    all_read = not faults
    faults += _read_site(readings, intake.site)
    atmosphere = intake.site.get("atmosphere") or atmosphere or STANDARD_ATMOSPHERE
    candidates = [
        _candidate(file, draft, Scrutiny(atmosphere, reading.spreadsheet))
        for file, reading in readings
        for draft in reading.drafts
    ]
    by_tag = _refuse_duplicates(candidates, skip_bad)
    _follow_references(candidates, by_tag, known, strict=all_read)
    if skip_bad and not faults:
        _refuse_dependants(candidates, known)
    bad = [candidate for candidate in candidates if not candidate.is_sound()]
    if faults or (bad and (not skip_bad or len(bad) == len(candidates))):
        raise IntakeError(faults + [fault for candidate in bad for fault in candidate.faults()])
    for _, reading in readings:
        intake.notices += reading.notices
        intake.columns += reading.columns
    sound = [candidate for candidate in candidates if candidate.is_sound()]
    for candidate in sound:
        _take(candidate, intake)
    intake.notices += _notices(sound)
    intake.skipped = [_skipped(candidate) for candidate in bad]
    return intake


def _candidate(file: File, draft: Draft, scrutiny: Scrutiny) -> Candidate:
    record = read_record(draft.kind, draft.typed, scrutiny)
    tagless = any(path == "tag" for path, _ in scrutiny.faults)
    return Candidate(file, draft, "" if tagless else record.get("tag", ""), record, scrutiny)


def _read_site(readings: Sequence[tuple[File, Reading]], site: dict[str, Any]) -> Iterator[Fault]:
    given_in: dict[str, str] = {}
    for file, reading in readings:
        if reading.site:
            candidate = _candidate(file, reading.site, Scrutiny(spreadsheet=reading.spreadsheet))
            for name, value in candidate.record.items():
                given_in.setdefault(name, file.name)
                if site.setdefault(name, value) != value:
                    candidate.scrutiny.refuse(name, f"it differs from that in {given_in[name]}; a register has one")
            yield from candidate.faults()


def _refuse_duplicates(candidates: list[Candidate], skip_bad: bool) -> dict[str, Candidate]:
    by_tag: dict[str, Candidate] = {}
    for candidate in candidates:
        if candidate.tag and (first := by_tag.setdefault(candidate.tag, candidate)) is not candidate:
            # Nothing tells which of the two is right, so neither is taken.
            for one, other in [(candidate, first)] + [(first, candidate)] * (skip_bad and first.is_sound()):
                where = f"{other.file.name}, {other.place('tag')}"
                one.scrutiny.refuse("tag", f"the {other.draft.kind} at {where} has the same tag; a tag must be unique")
    return by_tag


def _follow_references(
    candidates: list[Candidate], by_tag: dict[str, Candidate], known: Callable[[str], bool] | None, strict: bool
) -> None:
    """Matches references to tags whatever their letter case, and refuses those that lead nowhere."""
    spellings: dict[str, list[str]] = {}
    for tag in by_tag:
        spellings.setdefault(tag.casefold(), []).append(tag)
    suggestions = 0
    for candidate in candidates:
        for path, tag, kind in list(references(candidate.record)):
            if tag not in by_tag and known and known(tag):
                continue
            if tag not in by_tag and len(spellings.get(tag.casefold(), ())) == 1:
                tag = spellings[tag.casefold()][0]
                name, _, position = path.partition(".")
                holder, step = (candidate.record[name], int(position) - 1) if position else (candidate.record, name)
                holder[step] = tag
            if tag in by_tag:
                if (found := by_tag[tag].draft.kind) != kind:
                    candidate.scrutiny.refuse(path, f"{quoted(tag)} is a record under {found}s, not a {kind}")
            elif kind == "header" and candidate.scrutiny.spreadsheet and any(w in letters(tag) for w in FLARE_WORDS):
                del candidate.record[path]
                candidate.scrutiny.notice(path, f"there is no header {quoted(tag)}, so the back pressure is missing")
            elif known and strict:
                suggestions += 1
                others = (other for other, found in by_tag.items() if found.draft.kind == kind)
                meant = nearest(tag, others) if suggestions <= MOST_SUGGESTIONS else None
                hint = "; name a header or atmosphere" if kind == "header" else ""
                hint = f"; did you mean {quoted(meant)}?" if meant else hint
                candidate.scrutiny.refuse(path, f"there is no {kind} {quoted(tag)}{hint}")


def _refuse_dependants(candidates: list[Candidate], known: Callable[[str], bool] | None) -> None:
    """A record cannot be stored without those that it names."""
    dependants: dict[str, list[tuple[Candidate, str]]] = {}
    for candidate in candidates:
        for path, tag, _ in references(candidate.record):
            dependants.setdefault(tag, []).append((candidate, path))
    lost = [candidate.tag for candidate in candidates if not candidate.is_sound()]
    while lost:
        tag = lost.pop()
        if tag in dependants and not (known and known(tag)):
            for candidate, path in dependants.pop(tag):
                candidate.scrutiny.refuse(path, f"it names {quoted(tag)}, which was skipped")
                lost.append(candidate.tag)


def _take(candidate: Candidate, intake: Intake) -> None:
    values = {path: list(typed) for path, typed in candidate.draft.values.items()}
    for path in [path for path in values if path.endswith("fluid")]:
        values[f"{path}.name"] = values[path]
    name, sha256 = candidate.file
    intake.records.append(candidate.record)
    intake.sources[candidate.tag] = {"file": name, "sha256": sha256, "place": candidate.draft.place, "values": values}


def _skipped(candidate: Candidate) -> Skipped:
    first, *others = candidate.faults()
    causes = [str(first._replace(file="", place="", tag="")), *(str(o._replace(file="", tag="")) for o in others)]
    return Skipped(first.file, first.place, candidate.tag, "; ".join(causes))


def _notices(candidates: list[Candidate]) -> Iterator[str]:
    """One line for all the like notices of a file, naming the first."""
    alike: dict[tuple[str, str, str], list[tuple[Candidate, str]]] = {}
    for candidate in candidates:
        for path, message in candidate.scrutiny.notices:
            alike.setdefault((candidate.file.name, path.rpartition(".")[2], message), []).append((candidate, path))
    for (file, _, message), ((first, path), *others) in alike.items():
        more = f" (and {len(others):,} more like it)" if others else ""
        yield f"{Fault(file, first.place(path), first.tag, path, message)}{more}"
