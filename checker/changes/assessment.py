"""Judging a change against the register. Only the groups that it touches are read, and nothing is stored."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

from checker.changes.comparing import current_results, results_around
from checker.changes.dropping import blanked_by, dropped_by, left_behind
from checker.findings.acceptances import Acceptance, Key, acceptances_in_force
from checker.findings.finding import finding_id
from checker.progress import Progress, silent
from checker.register.amending import Amendment, plan_amendment
from checker.register.differences import FieldChange, field_changes, shown_changes
from checker.register.importing import plan_import
from checker.register.revisions import revision_entries
from checker.register.settings import SITE
from checker.register.skipping import judging_settings, once_settled
from checker.runs.basis import require_known_fingerprints
from checker.runs.profile_in_force import ProfileChoice, named_profile, profile_in_force
from checker.site import Site
from reports.wording import listed
from rules.catalogue import definitions
from rules.engine.definitions import Definitions
from rules.engine.trace import Trace
from rules.engine.verdict import Result, Verdict
from rules.errors import BadInput
from rules.judging import Judge, Record
from rules.judging.groups import plain_name, protected_item
from rules.judging.moves import EFFECTS, Move, moves_between
from rules.profiles import Profile
from rules.software import software

if TYPE_CHECKING:
    from checker.intake import Intake

SIDES = ("before", "after")


@dataclass
class Change:
    """What is to be done to the register. A record replaces the one of its tag whole."""

    records: list[Record] = field(default_factory=list)
    retired: list[str] = field(default_factory=list)
    settings: dict[str, Any] = field(default_factory=dict)
    """The site's name and atmosphere, where they are to change."""
    sources: dict[str, Any] = field(default_factory=dict)
    files: list[dict[str, str]] = field(default_factory=list)
    retired_items: list[str] = field(default_factory=list)
    """Items that go out of service and have no record, by the name that their devices give in `protects`."""
    notices: list[str] = field(default_factory=list)
    """What its files would undo, or have had put back."""

    @property
    def tags(self) -> list[str]:
        """The records that it adds, changes or retires."""
        return sorted([*(record["tag"] for record in self.records), *self.retired])

    def site_after(self, before: Mapping[str, Any]) -> dict[str, Any]:
        """The site as the rules will see it. The change settles the skipped rows of its records."""
        return once_settled(before, self.tags) | self.settings

    def plan(self, site: Site) -> Amendment:
        """What it would do to the register as it now is. A reference that it would break is refused."""
        amendment = plan_amendment(site, self.records, self.retired, self.settings)
        if amendment.faults:
            raise BadInput("\n".join(f"{tag}: {path}: after this change, {why}" for tag, path, why in amendment.faults))
        return amendment


@dataclass
class Assessment:
    """A change, and what the rules make of the register before and after it."""

    change: Change
    """Without what the register already held."""
    revisions: dict[str, int]
    """The entry of each record that was read: those changed or retired, and their neighbours old and new."""
    site_before: dict[str, Any]
    profile: Profile
    definitions: Definitions
    results: dict[str, list[Result]]
    """`before` and `after`, of the records that are changed or have a verdict that moves."""
    fields: dict[str, list[FieldChange]]
    """For each record that is added or changed, and under an empty tag for the site, the values that differ."""
    lapsing: list[dict[str, Any]]
    """The acceptances that it would end, each with the finding's `id` and `key`, and a `reason`."""
    notices: list[str]
    software: dict[str, str] = field(default_factory=software)
    """The releases that judged it."""
    dropped: list[str] = field(default_factory=list)
    """A sentence for each scenario, run of pipe, value or protection that it takes away while the need for it stays."""

    @property
    def added(self) -> list[str]:
        """The tags that are new to the register."""
        return [record["tag"] for record in self.change.records if record["tag"] not in self.revisions]

    @property
    def changed(self) -> list[str]:
        """The tags whose records are replaced."""
        return [record["tag"] for record in self.change.records if record["tag"] in self.revisions]

    @property
    def neighbours(self) -> list[str]:
        """The records that were judged with the change, though it does not touch them."""
        return sorted(self.revisions.keys() - set(self.change.tags))

    @property
    def is_empty(self) -> bool:
        """Whether the register already holds these values."""
        return not (self.change.tags or self.change.settings)

    @cached_property
    def moves(self) -> list[Move]:
        """Every verdict that differs, worst first."""
        return moves_between(self.results["before"], self.results["after"])

    @property
    def counts(self) -> dict[str, int]:
        """How many moves have each of the `EFFECTS`."""
        return dict.fromkeys(EFFECTS, 0) | Counter(move.effect for move in self.moves)

    @property
    def does_harm(self) -> bool:
        """Whether it brings a `fail`, `review` or `incomplete`, makes one worse, or has `dropped` anything."""
        return bool(self.dropped) or any(move.is_harm for move in self.moves)

    def as_json(self) -> dict[str, Any]:
        """The form that `moc --json` prints."""
        values = self.profile["values"]
        traces = {(s, r["tag"]): Trace(self.definitions, values, r) for s in SIDES for r in self.results[s]}

        def described(move: Move) -> dict[str, Any]:
            verdicts = {s: v and traces[s, v.tag].as_json(v) for s, v in zip(SIDES, move, strict=True)}
            return dict(zip(Verdict._fields, move.verdict.key, strict=False)) | verdicts

        return {"changes": list(map(described, self.moves))}


def change_from(
    site: Site, intake: "Intake | None", retired: Iterable[str] = (), *, keep_approved: bool = False
) -> Change:
    """The change that files ask for. A reference that it would break is a fault at its place in the file."""
    change = _with_items_apart(site, Change(retired=sorted(set(retired)))) if retired else Change()
    if intake is None:
        return change
    imported = plan_import(site, intake, retired=change.retired, keep_approved=keep_approved)
    kept = imported.kept
    sources, files = dict(imported.sources), imported.files
    return Change(
        [*kept.records.values()], change.retired, kept.settings, sources, files, change.retired_items, kept.notices
    )


def assess_change(
    site: Site, change: Change, *, profile: ProfileChoice = None, progress: Progress = silent
) -> Assessment:
    """Judges the register with and without the change. It is quicker after a check, but needs none."""
    with site.reading():
        usual = profile_in_force(site)
        chosen = named_profile(profile) or usual
        require_known_fingerprints(site, definitions())
        change = _with_items_apart(site, change)
        amendment = change.plan(site)
        change = _trimmed(change, amendment)
        if amendment.unchanged:
            amendment = change.plan(site)
        _require_unprotected(change, amendment)
        revisions = revision_entries(site, amendment.before)
        accepted = acceptances_in_force(site, amendment.before.keys())
        settings = judging_settings(site)
        judges = Judge(chosen, settings), Judge(chosen, change.site_after(settings))
        logged = current_results(site, judges[0], revisions)
    before, after = results_around(site, amendment, judges, logged, progress)
    moves = moves_between(before.values(), after.values())
    shown = {*change.tags, *(move.verdict.tag for move in moves)}
    results = {
        s: [side[tag] for tag in sorted(shown & side.keys())] for s, side in zip(SIDES, (before, after), strict=True)
    }
    fields = _fields(amendment, change.tags)
    lapsing = list(_lapsing(accepted, amendment, after, chosen))
    notices = [*change.notices, *left_behind(amendment.before, amendment.after), *_notices(results, chosen, usual)]
    dropped = dropped_by(amendment.before, amendment.after, change.retired_items)
    dropped += blanked_by(amendment.before, amendment.after, moves)
    return Assessment(
        change, revisions, settings, chosen, definitions(), results, fields, lapsing, notices, dropped=dropped
    )


def _with_items_apart(site: Site, change: Change) -> Change:
    """Among the tags to retire there may be an item that has no record."""
    absent = set(change.retired) - revision_entries(site, change.retired).keys()
    items = sorted(name for name in absent if site.index.holders([f"item:{plain_name(name)}"]))
    retired = [tag for tag in change.retired if tag not in items]
    return replace(change, retired=retired, retired_items=[*change.retired_items, *items])


def _require_unprotected(change: Change, amendment: Amendment) -> None:
    sides = amendment.before, amendment.after
    for item in change.retired_items:
        had, has = ([t for t, r in side.items() if protected_item(r) == plain_name(item)] for side in sides)
        if has or not had:
            devices = f": {listed(has)}" if has else ""
            raise BadInput(f"To retire {item}, which has no record of its own, also retire its devices{devices}.")


def _trimmed(change: Change, amendment: Amendment) -> Change:
    """A file often repeats the whole register. What it leaves as it is must not undo other people's later changes."""
    tags = sorted([*amendment.added, *amendment.changed])
    settings = {name: value for name, value in change.settings.items() if amendment.site_before.get(name) != value}
    sources = {tag: change.sources[tag] for tag in tags if tag in change.sources}
    records = [amendment.after[tag] for tag in tags]
    return replace(change, records=records, retired=amendment.retired, settings=settings, sources=sources)


def _fields(amendment: Amendment, tags: list[str]) -> dict[str, list[FieldChange]]:
    of_site = field_changes({"kind": "site"} | amendment.site_before, {"kind": "site"} | amendment.site_after)
    kept = (tag for tag in tags if tag in amendment.after)
    fields = {tag: shown_changes(amendment.before.get(tag), amendment.after[tag]) for tag in kept}
    untagged = {tag: [each for each in changes if each.path != "tag"] for tag, changes in fields.items()}
    return ({SITE: of_site} if of_site else {}) | untagged


def _lapsing(
    accepted: Mapping[Key, Acceptance], amendment: Amendment, after: Mapping[str, Result], profile: Profile
) -> Iterator[dict[str, Any]]:
    states = amendment.after | {SITE: amendment.site_after}
    for key, acceptance in accepted.items():
        grounds = acceptance.grounds
        read = sorted(grounds.tags & {SITE, *amendment.before})
        reason = next(filter(None, (grounds.upset_by_record(tag, states.get(tag)) for tag in read)), "")
        if not reason and key[0] in after:
            reason = grounds.upset_by_result(Trace(definitions(), profile["values"], after[key[0]]))
        if reason:
            yield {"id": finding_id(key), "key": list(key), "reason": reason}


def _notices(results: Mapping[str, list[Result]], chosen: Profile, usual: Profile) -> Iterator[str]:
    if chosen["values"] != usual["values"]:
        yield f"Judged under the profile {chosen['name']}, which differs from the one in use, {usual['name']}."
    if unchecked := [result["tag"] for result in results["after"] if not result["verdicts"]]:
        yield f"No rule gives a verdict on {listed(unchecked)} after the change: unchecked, not compliant."
