"""`reliefcheck import` and `skipped`."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from checker.cli.frame import pass_site
from checker.cli.options import files_argument, json_option, keep_approved_option, mapping_option, skip_bad_option
from checker.cli.terminal import ProgressLine, say, say_json, say_table, warn
from reports.wording import counted, listed
from rules.errors import BadInput

if TYPE_CHECKING:
    from checker.register.importing import Imported
    from checker.site import Site


@click.command("import")
@files_argument(required=True)
@click.option("--dry-run", is_flag=True, help="Show how the files are read and what would change. Store nothing.")
@skip_bad_option
@keep_approved_option
@click.option("--drop-entered", is_flag=True, help="Also remove the entered values and tests that the files lack.")
@mapping_option
@json_option
@pass_site
def import_(
    site: "Site", files: tuple[Path, ...], dry_run: bool, drop_entered: bool, as_json: bool, **options: Any
) -> None:
    """Store the records in YAML, JSON or spreadsheet files: all of them, or on any fault none.

    An edit is stored as the next revision. Records that the files do not name stay as they are.

    \b
      reliefcheck import register.xlsx --dry-run
    """
    from checker.register.importing import import_files

    imported = import_files(
        site, files, dry_run=dry_run, keep_entered=not drop_entered, progress=ProgressLine(), **options
    )
    if as_json:
        say_json(imported.as_json() | {"stored": not dry_run})
        _warn_of_undoing(imported)
        return
    if imported.intake.columns:
        from checker.intake.sheets import describe_columns

        say("\n".join(describe_columns(imported.intake.columns)) + "\n")
    tell_import(imported, say)
    if dry_run:
        say("This was a dry run: nothing was stored.")


@click.command()
@click.argument("tags", nargs=-1, metavar="[TAG]...")
@click.option("--clear", is_flag=True, help="Dismiss these rows: they do not belong in the register.")
@json_option
@pass_site
def skipped(site: "Site", tags: tuple[str, ...], clear: bool, as_json: bool) -> None:
    """List the rows that --skip-bad left out, all or those with these tags.

    Reports show them as unchecked, and no verdict that depends on one passes. A row leaves the list when its tag, or
    its file, is imported again.
    """
    from checker.register.skipping import dismiss_skipped_rows, skipped_rows

    rows = [row for row in skipped_rows(site) if not tags or row["tag"] in tags]
    if unknown := sorted(set(tags) - {row["tag"] for row in rows}):
        raise BadInput(f"No skipped row has the tag {listed(unknown)}. `reliefcheck skipped` lists them.")
    if clear:
        rows = dismiss_skipped_rows(site, tags)
    if as_json:
        say_json({"skipped": rows})
        return
    headings = ("File", "Place", "Tag", "Message")
    say_table(headings, [[row[heading.lower()] for heading in headings] for row in rows])
    say(f"{counted(len(rows), 'row')} {'cleared' if clear else 'still owed'}.")


def _warn_of_undoing(imported: "Imported") -> None:
    if imported.kept.undoes and not imported.kept.has_approved:
        numbers = sorted({each.proposal for each in imported.kept.undoes})
        which = f"{'proposals' if len(numbers) > 1 else 'proposal'} {listed(list(map(str, numbers)))}"
        warn(f"Warning: the files undo the approved {which}. With --keep-approved, the approved values stay.")


def tell_import(imported: "Imported", tell: Callable[[str], None]) -> None:
    """Warns of notices and skipped rows, and tells what became of the records."""
    for notice in imported.notices:
        warn(f"Note: {notice}")
    _warn_of_undoing(imported)
    for row in imported.skipped:
        warn("Skipped: " + ": ".join(filter(None, (f"{row['file']}, {row['place']}", row["tag"], row["message"]))))
    amendment = imported.amendment
    counts = {"new": len(amendment.added), "changed": len(amendment.changed), "unchanged": len(amendment.unchanged)}
    if left_out := len({(row["file"], row["tag"] or row["place"]) for row in imported.skipped}):
        counts["skipped"] = left_out
    parts = ", ".join(f"{count:,} {name}" for name, count in counts.items())
    tell(f"Read {counted(sum(counts.values()), 'record')}: {parts}.")
    if direct := [tag for tag in amendment.changed if tag not in amendment.read_anew]:
        tell(f"Changed without a proposal: {listed(direct)}.")
    if amendment.read_anew:
        tell(f"Only newly kept columns differ, which needs no proposal: {listed(sorted(amendment.read_anew))}.")
