"""A check: judge what has changed, point at what has not, and log the run."""

import os
import zlib
from collections import Counter, deque
from collections.abc import Collection, Iterable, Sequence
from functools import partial
from itertools import islice
from typing import Any, NamedTuple

from checker.ledger import bodies
from checker.ledger.errors import LedgerDamaged
from checker.ledger.indexes import Placing
from checker.progress import Progress, silent
from checker.register.importing import Imported, read_intake, store_intake
from checker.register.revisions import neighbourhood, require_tags, revision_entries
from checker.register.skipping import judging_settings, may_bear_on, skipped_rows
from checker.runs.basis import log_basis
from checker.runs.due_days import log_due_days, turns_in
from checker.runs.latest_results import read_placings, stale_tags
from checker.runs.logged_run import Run, latest_run_number
from checker.runs.profile_in_force import ProfileChoice, default_profile, log_profile, named_profile, profile_in_force
from checker.runs.results import UNCHECKED, Packed, count_by_status, pack
from checker.runs.turning_points import log_turning_points
from checker.runs.workers import work_through
from checker.site import Site
from checker.steps import required_text
from rules.catalogue import definitions
from rules.engine.sheet import DAY
from rules.errors import BadInput
from rules.judging import Judge, Record, groups
from rules.profiles import Profile

BATCH = 200
"""Records whose results are stored together."""
WARMING_GROUPS = 12
PAGE = 256
"""The mean length of a manifest. It ends by its last tag's hash, so one new record changes only one of them."""


class Checked(NamedTuple):
    """A check that has been logged."""

    run: Run
    placings: list[Placing]
    """How each record in the run's scope stands, in order of tag."""
    imported: Imported | None
    in_force: Profile
    """The site's profile when the check began."""

    @property
    def notice(self) -> str:
        """What its profile means for the site; empty if it is the one that was in force."""
        own, former = self.run.profile_name, self.in_force["name"]
        if self.run.trial:
            return f"This run is a trial under {own}, and moves no finding. The site's profile stays {former}."
        if self.run.number == 1 or self.run.profile["values"] == self.in_force["values"]:
            return ""
        return f"The site's profile is now {own}, in place of {'its earlier values' if own == former else former}."


def check(
    site: Site,
    files: Iterable[str | os.PathLike[str] | tuple[str, bytes]] = (),
    *,
    tags: Iterable[str] = (),
    profile: ProfileChoice = None,
    mapping: Any = None,
    skip_bad: bool = False,
    keep_approved: bool = False,
    afresh: bool = False,
    may_be_empty: bool = True,
    progress: Progress | None = None,
    processes: int = 1,
) -> Checked:
    """Takes in the files, judges every group that they touch, and logs the run, in one write.

    With no file it judges the whole register; with `tags`, only those. `afresh` works out unchanged records again.
    A whole check puts its profile in force. A partial one under another profile is a trial, and moves no finding.
    """
    named = named_profile(profile)
    given, asked = list(files), sorted(set(tags))
    intake = (
        read_intake(site, given, mapping=mapping, skip_bad=skip_bad, progress=progress or silent) if given else None
    )
    with site.writing():
        imported = store_intake(site, intake, skip_bad=skip_bad, keep_approved=keep_approved) if intake else None
        require_tags(site, asked)
        members = revision_entries(site, _members(site, asked, imported))
        if not (members or may_be_empty):
            raise BadInput(f"There is nothing to judge: the {'input' if given else 'register'} is empty.")
        settings, number = judging_settings(site), latest_run_number(site) + 1
        chosen, in_force = named or default_profile(site), profile_in_force(site)
        whole = len(asked or members) == site.index.size()
        is_trial = chosen["values"] != in_force["values"] and (bool(asked) or not whole)
        basis = log_basis(site, chosen, definitions(), settings)
        if whole and not asked and chosen != in_force:
            log_profile(site, basis.entry, chosen["name"], f"Run {number} checked the whole register under it.")
        placings, stale = read_placings(site, members), stale_tags(site)
        _require_logged(site, placings.values())
        current = {tag for tag, last in placings.items() if (last.revision, last.basis) == (members[tag], basis.entry)}
        due = members.keys() - (set() if afresh else current - stale)
        if due:
            judge = Judge(chosen, settings)
            judging = _Judging(site, judge, basis.entry, number, progress or silent, processes, is_trial)
            placings |= judging.place(members, due, placings)
        in_scope = [placings[tag] for tag in asked or members]
        body: bodies.RunBody = {
            "files": imported.files if imported else [],
            "tags": asked,
            "whole": whole,
            "trial": is_trial,
            "site": settings,
            "basis": basis.entry,
            "profile": basis.profile,
            "profile_name": chosen["name"],
            "definitions": basis.definitions,
            "manifests": site.keep(bodies.MANIFEST, *_manifests(placings[tag] for tag in members)),
            "records": len(in_scope),
            "judged": sum(placing.run == number for placing in in_scope),
            "counts": count_by_status(Counter(placing.tally for placing in in_scope).items()),
            "omissions": site.keep(bodies.OMISSIONS, _omissions(site, members, in_scope, whole, imported))[0],
        }
        return Checked(Run(site, site.append(bodies.RUN, str(number), body)), in_scope, imported, in_force)


def change_profile(site: Site, profile: ProfileChoice, reason: str, *, progress: Progress | None = None) -> Checked:
    """Puts a profile in force and checks the register under it. From then on a check that names none uses it."""
    chosen, reason = named_profile(profile), required_text(reason, "the reason for the profile")
    with site.writing():
        chosen = chosen or profile_in_force(site)
        basis = log_basis(site, chosen, definitions(), judging_settings(site))
        log_profile(site, basis.entry, chosen["name"], reason, pinned=True)
        return check(site, profile=chosen, progress=progress)


def _require_logged(site: Site, placings: Collection[Placing]) -> None:
    """A run is about to vouch for what the index says, so that must be what earlier runs logged."""
    unconfirmed: set[tuple[Any, ...]] = set(placings)
    numbers = site.ledger.numbers_about(bodies.STANDING, {str(placing.run) for placing in placings})
    for entry in site.ledger.read_of(bodies.STANDING, numbers):
        unconfirmed.difference_update(map(tuple, entry.body))
    if unconfirmed:
        raise LedgerDamaged(f"the index says of {min(row[0] for row in unconfirmed)} what no run has logged")


def _members(site: Site, asked: list[str], imported: Imported | None) -> Iterable[str] | None:
    """The whole groups that a check covers; None for the whole register."""
    if asked:
        return neighbourhood(site, asked)
    return {*imported.amendment.after, *imported.waiting} if imported else None


def _omissions(
    site: Site, members: Collection[str], in_scope: list[Placing], whole: bool, imported: Imported | None
) -> bodies.OmissionsBody:
    """What the run says nothing about: records without a verdict, and rows that were left out of the register."""
    tags = {placing.tag for placing in in_scope}
    names = {file["name"] for file in imported.files} if imported else set()
    skipped = [row for row in skipped_rows(site) if whole or row["file"] in names or may_bear_on(row, members)]
    unchecked = {placing.tag for placing in in_scope if placing.rank == UNCHECKED}
    return {"unchecked": sorted(unchecked | ({row["tag"] for row in skipped} - tags - {""})), "skipped": skipped}


def _manifests(placings: Iterable[Placing]) -> list[list[tuple[str, int, int]]]:
    pages: list[list[tuple[str, int, int]]] = [[]]
    for placing in placings:
        pages[-1].append(placing[:3])
        if zlib.crc32(placing.tag.encode()) % PAGE == 0:
            pages.append([])
    return [page for page in pages if page]


def _batches(apart: list[list[Record]]) -> list[list[list[Record]]]:
    """The largest groups come first, so that no worker is left with one when the others have finished."""
    batches: list[list[list[Record]]] = []
    room = 0
    for group in sorted(apart, key=len, reverse=True):
        if room <= 0:
            batches.append([])
            room = BATCH
        batches[-1].append(group)
        room -= len(group)
    return batches


def _judged(judge: Judge, batch: list[list[Record]]) -> list[Packed]:
    packed = []
    for group in batch:
        # A flare's results are let go one by one, so that their text can take their place in memory.
        results = deque(judge.judge_group(group))
        while results:
            packed.append(pack(results.popleft()))
    return packed


def _warm_up(judge: Judge, smallest: list[list[Record]]) -> None:
    """Loads the libraries and compiles the formulas that a few quick groups need. The first remedies need them too."""
    quick = (group for group in smallest if len(group) <= 3 and all(each["kind"] != "exchanger" for each in group))
    for group in islice(quick, WARMING_GROUPS):
        judge.judge_group(group)


class _Judging(NamedTuple):
    site: Site
    judge: Judge
    basis: int
    run: int
    progress: Progress
    processes: int
    is_trial: bool

    def place(self, members: dict[str, int], due: set[str], before: dict[str, Placing]) -> dict[str, Placing]:
        """Judges the whole groups of the due records, and logs how they now stand."""
        tags = members if len(due) == len(members) else neighbourhood(self.site, due)
        revisions = self.site.ledger.follow(bodies.RECORD, {tag: members[tag] for tag in members if tag in tags})
        records = [entry.body["record"] for entry in revisions]
        placed: dict[str, Placing] = {}
        turns: dict[str, list[str]] = {}
        self.progress("Judging", 0, len(records))
        batches = _batches(groups(records))
        work = partial(_judged, self.judge)
        for batch in work_through(work, batches, self.processes, lambda: _warm_up(self.judge, batches[-1])):
            results = self._store(batch, before)
            turns |= turns_in(batch)
            for tag, _, *summary in batch:
                placed[tag] = Placing._make((tag, members[tag], results[tag], self.basis, self.run, *summary))
            self.progress("Judging", len(placed), len(records))
        if not self.is_trial:
            self.site.append(bodies.STANDING, str(self.run), list(map(tuple, placed.values())))
            log_turning_points(self.site, before)
            log_due_days(self.site, self.run, self.judge.site[DAY], turns)
        return placed

    def _store(self, batch: Sequence[Packed], before: dict[str, Placing]) -> dict[str, int]:
        """The entry of each result. One that is the same as the record's last is not stored again."""
        contents = {packed.tag: packed.content for packed in batch}
        last = self.site.ledger.read(before[tag].result for tag in contents if tag in before)
        same = {entry.subject: entry.number for entry in last if entry.content == contents.get(entry.subject)}
        kind = bodies.TRIAL_RESULT if self.is_trial else bodies.RESULT
        new = self.site.append_all(kind, [item for item in contents.items() if item[0] not in same])
        return same | {entry.subject: entry.number for entry in new}
