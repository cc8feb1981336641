"""Taking files into the register, all or nothing."""

import os
from collections.abc import Collection, Iterable, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

from checker.ledger.bodies import SkippedRow
from checker.progress import Progress, silent
from checker.register.amending import Amendment, apply_amendment, plan_amendment, require_applicable
from checker.register.approved_values import Kept, keep_values
from checker.register.rereading import only_read_anew
from checker.register.revisions import revision_entries
from checker.register.settings import site_settings
from checker.register.skipping import as_rows, log_skipped_rows, skipped_rows, waiting_tags
from checker.site import Site
from reports.wording import listed
from rules.judging import LinkFault

if TYPE_CHECKING:
    from checker.intake import Fault, Intake


class Imported(NamedTuple):
    """What an import did, or would do."""

    amendment: Amendment
    intake: "Intake"
    skipped: list[SkippedRow]
    """The rows that were left out."""
    notices: list[str]
    kept: Kept
    """The records as they are taken, and the approved values that the files as given would undo."""
    sources: Mapping[str, Any]
    waiting: Collection[str] = ()
    """The records that these rows bear on, and those that the rows which it settled did."""

    @property
    def files(self) -> list[dict[str, str]]:
        """The `name` and `sha256` of each file."""
        return [file._asdict() for file in self.intake.files]

    def as_json(self) -> dict[str, Any]:
        """The form that `import --json` prints."""
        tags = {name: getattr(self.amendment, name) for name in ("added", "changed", "unchanged")}
        columns = [column._asdict() for column in self.intake.columns]
        told = {"notices": self.notices, "undoes": [each._asdict() for each in self.kept.undoes]}
        return {"files": self.files, **tags, "skipped": self.skipped, **told, "columns": columns}


def read_intake(
    site: Site,
    files: Iterable[str | os.PathLike[str] | tuple[str, bytes]],
    *,
    mapping: Any = None,
    skip_bad: bool = False,
    progress: Progress = silent,
) -> "Intake":
    """Reads files, given all by path or all as (name, content), against the site's register. Stores nothing."""
    from checker.intake import read_bytes, read_files

    given: list[Any] = list(files)
    kinds, settings = (site.index.kinds(), site_settings(site)) if site.exists else ({}, {})
    read = read_bytes if given and isinstance(given[0], tuple) else read_files
    return read(
        given,
        mapping=mapping,
        skip_bad=skip_bad,
        known=kinds,
        atmosphere=settings.get("atmosphere"),
        progress=progress,
    )


def plan_import(
    site: Site,
    intake: "Intake",
    *,
    skip_bad: bool = False,
    retired: Iterable[str] = (),
    keep_approved: bool = False,
    keep_entered: bool = True,
) -> Imported:
    """What the files would do to the register. A broken reference is a fault at its place in the file.

    With `skip_bad` such a record is left out instead, and so in turn is any that names it. `keep_approved` keeps
    the values that proposals have set, and `keep_entered` those that were entered where the files have a blank.
    """
    from checker.intake import IntakeError, Skipped

    given = {record["tag"]: record for record in intake.records}
    kept = keep_values(site, given, intake.site, approved=keep_approved, entered=keep_entered)
    records, leaving = kept.records, list(retired)
    skipped = list(intake.skipped)
    while (amendment := plan_amendment(site, records.values(), leaving, kept.settings)).faults:
        faults = [_located(intake, *_blamed(amendment, fault)) for fault in amendment.faults]
        skippable = [fault for fault in faults if fault.tag in records]
        if not (skip_bad and skippable):
            raise IntakeError(faults)
        skipped += [
            Skipped(file, place, tag, f"{path}: {text}", records[tag]) for file, place, tag, path, text in skippable
        ]
        for fault in skippable:
            records.pop(fault.tag, None)
    if kept.keep_tests(amendment):
        amendment = plan_amendment(site, records.values(), leaving, kept.settings)
    rows = as_rows(skipped, records.keys() | revision_entries(site).keys()) if skipped else []
    amendment.read_anew = set(only_read_anew(site, amendment, intake.sources))
    notices = [*kept.notices, *intake.notices, *_notices(amendment)]
    return Imported(amendment, intake, rows, notices, kept, kept.sources(site, intake.sources))


def store_intake(site: Site, intake: "Intake", *, dry_run: bool = False, **options: Any) -> Imported:
    """Gives each new or changed record a revision, and logs the rows that were left out. See `plan_import`."""
    with site.reading() if dry_run else site.writing():
        imported = plan_import(site, intake, **options)
        if dry_run:
            require_applicable(site, imported.amendment)
        else:
            apply_amendment(site, imported.amendment, sources=imported.sources, files=imported.files)
            settled = log_skipped_rows(site, _still_owed(skipped_rows(site), imported) + imported.skipped)
            imported = imported._replace(waiting=settled | waiting_tags(site, imported.skipped))
    return imported


def import_files(
    site: Site,
    files: Iterable[str | os.PathLike[str] | tuple[str, bytes]],
    *,
    mapping: Any = None,
    skip_bad: bool = False,
    dry_run: bool = False,
    keep_approved: bool = False,
    keep_entered: bool = True,
    progress: Progress = silent,
) -> Imported:
    """Reads and stores files. `dry_run` finds the same faults and stores nothing, not even a new home."""
    intake = read_intake(site, files, mapping=mapping, skip_bad=skip_bad, progress=progress)
    if dry_run and not site.exists:
        from tempfile import TemporaryDirectory

        with TemporaryDirectory() as home, Site(home) as empty:
            return store_intake(empty, intake, skip_bad=skip_bad, dry_run=True)
    return store_intake(
        site, intake, skip_bad=skip_bad, dry_run=dry_run, keep_approved=keep_approved, keep_entered=keep_entered
    )


def _blamed(amendment: Amendment, fault: LinkFault) -> LinkFault:
    """A loop is laid at the door of a header in it that the files bring or change."""
    brought = {*amendment.added, *amendment.changed}
    loop: dict[str, None] = {}
    tag = fault.tag
    while fault.path == "discharges_to" and tag in amendment.after and tag not in loop:
        loop[tag] = None
        tag = amendment.after[tag].get("discharges_to", "")
    culprits = [each for each in loop if each in brought] if tag == fault.tag else []
    return fault._replace(tag=culprits[0]) if culprits else fault


def _located(intake: "Intake", tag: str, path: str, message: str) -> "Fault":
    from checker.intake import Fault

    if tag in intake.sources:
        return intake.fault_at(tag, path, message)
    return Fault("the register", "", tag, path, f"after this change, {message}")


def _still_owed(rows: list[SkippedRow], imported: Imported) -> list[SkippedRow]:
    """A skipped row is settled by a later import of its tag, or of its file."""
    amendment = imported.amendment
    tags = {*amendment.added, *amendment.changed, *amendment.unchanged}
    tags.update(row["tag"] for row in imported.skipped if row["tag"])
    names = {file["name"] for file in imported.files}
    return [row for row in rows if row["tag"] not in tags and row["file"] not in names]


def _notices(amendment: Amendment) -> list[str]:
    notices = []
    if amendment.moves_atmosphere and amendment.before:
        notices.append(
            f"The site's atmosphere changes to {amendment.site_after['atmosphere'] / 1000:g} kPa, which affects "
            f"all {len(amendment.after):,} records."
        )
    if (name := amendment.site_before.get("site")) and name != amendment.site_after["site"]:
        notices.append(f"The site's name changes from {name} to {amendment.site_after['site']}.")
    if other_kind := [
        tag for tag in amendment.changed if amendment.before[tag]["kind"] != amendment.after[tag]["kind"]
    ]:
        notices.append(f"A record of another kind takes the place of {listed(other_kind)}.")
    return notices
