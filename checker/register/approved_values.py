"""Values that a proposal or a data entry put into the register, and what a file or a direct change does to them.

All of it follows from the logged revisions, so it also holds for what was undone before anybody asked.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from checker.ledger import bodies
from checker.register.amending import Amendment
from checker.register.differences import typed_values
from checker.register.revisions import read_revisions
from checker.register.settings import SITE, atmosphere_in, site_settings
from checker.register.values import TESTS, Path, carried, differences, typed_path, value_in
from checker.site import Site
from checker.steps import Step
from reports.wording import listed
from rules.judging import Record
from rules.judging.moves import alike

MOST_NAMED = 4


class Edit(NamedTuple):
    """One revision of a record, or of the site's settings. None is a record that is not in service."""

    before: Record | None
    after: Record | None
    proposal: int | None
    entered: bool
    step: Step

    def undone_by(self, present: Record | None, given: Record | None) -> Iterator[Path]:
        """Where `given` replaces a value of this edit that still stands, or puts back the one that it replaced."""
        if self.after is None and present is not None:
            return
        own = [each.path for each in differences(self.before or _blank(self.after), self.after)]
        for moved in (each.path for each in differences(present, given)):
            for path in (max(moved, each, key=len) for each in own if moved[: len(each)] == each[: len(moved)]):
                was, made, has, gets = (value_in(state, path) for state in (self.before, self.after, present, given))
                if self.entered and not (path == moved and alike(gets, was)):
                    continue
                if not (alike(was, made) or alike(gets, made)) and (alike(has, made) or alike(gets, was)):
                    yield path


class Undoing(NamedTuple):
    """The values of one record that a proposal set, and that files would replace. The tag of the site is empty."""

    proposal: int
    title: str
    tag: str
    fields: list[str]
    """Empty for the record as a whole."""
    is_retirement: bool = False

    def __str__(self) -> str:
        return f"proposal {self.proposal} ({self.title}): {_named(self.tag, self.fields, self.is_retirement)}"


@dataclass
class Kept:
    """Records and settings from files, with the values put back that are to stay."""

    records: dict[str, Record]
    settings: dict[str, Any]
    has_approved: bool
    has_entered: bool
    """Whether the values of proposals, and those of data entries, were put back."""
    undoes: list[Undoing] = field(default_factory=list)
    """What the files as given would undo."""
    blanks: list[str] = field(default_factory=list)
    """The records in which the files are blank where a data entry has given a value."""
    paths: dict[str, list[str]] = field(default_factory=dict)
    """By tag, the values that were put back."""

    def keep_tests(self, amendment: Amendment) -> bool:
        """A test stays on record where a file lists none for its device. Returns whether any was put back."""
        states = ((tag, amendment.before[tag], amendment.after[tag]) for tag in amendment.changed)
        lost = {
            t: old[TESTS]
            for t, old, new in states
            if old.get(TESTS) and new["kind"] == old["kind"] and TESTS not in new
        }
        self.blanks += [tag for tag in lost if tag not in self.blanks]
        if not (lost and self.has_entered):
            return False
        for tag, tests in lost.items():
            self.records[tag] = self.records[tag] | {TESTS: tests}
            self.paths.setdefault(tag, []).append(TESTS)
        self.undoes = [
            each
            for each in self.undoes
            if each.tag not in lost or {path.partition(".")[0] for path in each.fields} != {TESTS}
        ]
        return True

    def sources(self, site: Site, given: Mapping[str, Any]) -> dict[str, Any]:
        """The files' sources, in which a value that was put back has the origin that the register gave it."""
        sources = dict(given)
        for tag, revision in read_revisions(site, self.paths.keys() & self.records.keys() & given.keys()).items():
            inside = tuple(f"{path}." for path in self.paths[tag])
            kept = {at: each for at, each in typed_values(revision).items() if f"{at}.".startswith(inside)}
            read = {at: each for at, each in given[tag].get("values", {}).items() if not f"{at}.".startswith(inside)}
            is_as_it_was = self.records[tag] == revision.record
            sources[tag] = revision.source if is_as_it_was else given[tag] | {"values": read | kept}
        return sources

    @property
    def notices(self) -> list[str]:
        """What the user should know."""
        said = "Kept the approved values of" if self.has_approved else "This undoes the approved"
        notices = [f"{said} {each}." for each in self.undoes]
        if self.blanks:
            said = "They are kept" if self.has_entered else "This removes them"
            notices.append(f"The files lack values or tests that were entered for {listed(self.blanks)}. {said}.")
        return notices


def keep_values(
    site: Site, records: Mapping[str, Record], settings: Mapping[str, Any], *, approved: bool, entered: bool
) -> Kept:
    """Compares what files give with what proposals and data entries have set, and puts back those asked for."""
    kept = Kept(dict(records), dict(settings), approved, entered)
    given = {**records, SITE: {"kind": "site"} | site_settings(site) | dict(settings)}
    guarded = {SITE}.union(*(_tags_in(entry.body) for entry in site.entries(bodies.AMENDMENT)))
    for tag, edits in _edits(site, guarded & given.keys()).items():
        present, paths = edits[-1].after, []
        for edit in (each for each in edits if each.proposal or (each.entered and present)):
            if not (undone := list(edit.undone_by(present, given[tag]))):
                continue
            if edit.proposal:
                kept.undoes.append(Undoing(edit.proposal, edit.step.reason, tag, _fields(edit, undone), not edit.after))
            elif tag not in kept.blanks:
                kept.blanks.append(tag)
            paths += undone if (approved if edit.proposal else entered) else []
        if paths:
            _put_back(kept, tag, present, given[tag], paths, atmosphere_in(given[SITE]))
    kept.undoes.sort()
    return kept


def undone_proposals(site: Site, tags: Collection[str], until: int | None) -> dict[int, Step]:
    """The proposals on these records whose values a direct change has replaced, and nothing has restored."""
    steps: dict[int, Step] = {}
    what: dict[int, list[str]] = defaultdict(list)
    for tag, edits in _edits(site, {SITE, *tags}, until).items():
        for place, edit in enumerate(edits):
            direct = (later for later in edits[place + 1 :] if not (later.proposal or later.entered))
            for later in direct if edit.proposal else ():
                if later.after is None and edit.before is not None:
                    break
                paths = edit.undone_by(later.before, later.after)
                lost = [path for path in paths if not _is_restored(path, edit, later, edits)]
                if lost and edit.proposal:
                    steps.setdefault(edit.proposal, later.step)
                    what[edit.proposal].append(_named(tag, _fields(edit, lost), not edit.after))
                    break
    said = "A change without a proposal replaced what was approved: {}."
    return {n: Step("undone", s.by, s.at, said.format(listed(what[n], MOST_NAMED)), s.entry) for n, s in steps.items()}


def with_later_entries(site: Site, records: Sequence[Record], since: Mapping[str, int]) -> list[Record]:
    """Proposed records with the blanks filled in that data entries have filled since the revisions `since`."""
    latest, filled = site.index.revision_entries(since), {record["tag"]: record for record in records}
    for tag, edits in _edits(site, [tag for tag in filled if latest.get(tag) != since.get(tag)]).items():
        for edit in (each for each in edits if each.entered and each.step.entry > since.get(tag, 0)):
            paths = [each.path for each in differences(edit.before, edit.after)]
            blank = {each.path for each in differences(filled[tag], edit.after) if each.fills_blank}
            merged = _with(edit.after, filled[tag], [path for path in paths if path in blank])
            filled[tag] = merged if _is_sound(merged, atmosphere_in(site_settings(site))) else filled[tag]
    return list(filled.values())


def _edits(site: Site, tags: Collection[str], until: int | None = None) -> dict[str, list[Edit]]:
    edits: dict[str, list[Edit]] = defaultdict(list)

    def add(tag: str, state: Record | None, proposal: int | None, entered: bool, step: Step) -> None:
        edits[tag].append(Edit(edits[tag][-1].after if edits[tag] else None, state, proposal, entered, step))

    for entry in site.ledger.read_of(bodies.RECORD, site.ledger.numbers_about(bodies.RECORD, tags, until=until)):
        body = entry.body
        state = None if body["retired"] else body["record"]
        add(entry.subject, state, body["proposal"], body.get("entered", False), Step.of(entry, "", body["reason"]))
    for settings in site.entries(bodies.SITE, until=until) if SITE in tags else ():
        cause = site.ledger.body(bodies.AMENDMENT, site.ledger.numbers(bodies.AMENDMENT, after=settings.number)[0])
        add(SITE, {"kind": "site"} | settings.body, cause["proposal"], False, Step.of(settings, "", cause["reason"]))
    return edits


def _tags_in(amendment: bodies.AmendmentBody) -> list[str]:
    is_guarded = amendment["proposal"] or amendment.get("entered")
    return [*amendment["added"], *amendment["changed"], *amendment["retired"]] if is_guarded else []


def _is_restored(path: Path, edit: Edit, undoing: Edit, edits: list[Edit]) -> bool:
    """A later proposal may move the value on, but only a later direct change can undo it again."""
    since = [each for each in edits if each.step.entry > undoing.step.entry]
    return any(alike(value_in(each.after, path), value_in(edit.after, path)) for each in since)


def _put_back(kept: Kept, tag: str, present: Any, given: Record, paths: list[Path], atmosphere: float) -> None:
    merged = _with(present, given, paths)
    if tag == SITE:
        kept.settings = {name: merged[name] for name in kept.settings if name in merged}
    elif merged is None:
        del kept.records[tag]
    else:
        # Values from two states may contradict each other. Then the record stays as it is.
        kept.records[tag] = merged if _is_sound(merged, atmosphere) else present
        kept.paths[tag] = [
            typed_path(each, path) for path in paths for each in (present, given) if value_in(each, path) is not None
        ]


def _with(source: Any, target: Any, paths: list[Path]) -> Any:
    for path in paths:
        target = carried(source, target, path)
    return target


def _is_sound(record: Record, atmosphere: float) -> bool:
    from rules.records import RecordError, as_typed, parse_record

    try:
        parse_record(record["kind"], as_typed(record), atmosphere)
    except RecordError:
        return False
    return True


def _blank(record: Record | None) -> Record | None:
    return record and {"kind": record["kind"]}


def _fields(edit: Edit, paths: list[Path]) -> list[str]:
    if ("tag",) in paths:
        return []
    named = (typed_path(edit.after if value_in(edit.after, path) is not None else edit.before, path) for path in paths)
    return list(filter(None, dict.fromkeys(named)))


def _named(tag: str, fields: list[str], is_retirement: bool) -> str:
    from rules.records.labels import label_of

    if is_retirement:
        return f"the retirement of {tag}"
    labels = listed([label_of(path) for path in fields], MOST_NAMED)
    return f"the {labels} of {tag or 'the site'}" if fields else f"the record of {tag}"
