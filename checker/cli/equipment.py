"""`reliefcheck draft-equipment` and `reliefcheck causes`."""

import shlex
from pathlib import Path
from typing import TYPE_CHECKING

import click

from checker.cli.frame import pass_site
from checker.cli.options import FILE
from checker.cli.terminal import say, say_json, say_table, warn
from reports.wording import counted

if TYPE_CHECKING:
    from checker.site import Site


@click.command("draft-equipment")
@click.argument("file", type=FILE, default="equipment.xlsx")
@pass_site
def draft_equipment(site: "Site", file: Path) -> None:
    """Draft a record for each item that devices name as protected, and that the register lacks.

    FILE is equipment.xlsx unless you name another .xlsx, .yaml or .json file. It is never replaced, and the register
    does not change until you import it.

    \b
      reliefcheck draft-equipment equipment.xlsx
    """
    from checker.exporting import write_drafts
    from checker.register import protected

    records, notices = protected.draft_equipment(site)
    for notice in notices:
        warn(notice)
    if not records:
        say("There is nothing to draft.")
        return
    write_drafts(site, file, records)
    say(f"Wrote {counted(len(records), 'draft')} to {file}. Add any item that no device names, and answer the causes.")
    say(f"Then run: reliefcheck check {shlex.quote(str(file))}")


@click.command()
@click.argument("tag")
@click.option("--like", metavar="TAG", help="Copy this item's reasons to the causes that are still open.")
@click.option("-o", "--output", type=FILE, metavar="FILE", help="Write the item to a new file, to fill in and import.")
@click.option("--json", "as_json", is_flag=True, help="Print the checklist as JSON.")
@pass_site
def causes(site: "Site", tag: str, like: str | None, output: Path | None, as_json: bool) -> None:
    """Show how each cause of overpressure is answered for an item. The register does not change.

    \b
      reliefcheck causes V-101
      reliefcheck causes V-102 --like V-101 -o v-102.xlsx
    """
    from checker.exporting import write_drafts
    from checker.register.protected import item_with_devices
    from checker.runs.profile_in_force import profile_in_force
    from rules.judging.checklist import checklists, copied_exclusions

    (item, *devices), profile = item_with_devices(site, tag), profile_in_force(site)
    answers = checklists([item, *devices], profile)[tag]
    if like:
        copied = copied_exclusions(answers, item_with_devices(site, like)[0])
        item = item | {"not_credible": item.get("not_credible", {}) | copied}
        answers = checklists([item, *devices], profile)[tag]
        warn(f"Shown with {counted(len(copied), 'reason')} copied from {like}. Check that each holds for {tag}.")
    if output:
        write_drafts(site, output, [item])
        warn(f"Wrote {output}. Review it, then import or propose it.")
    if as_json:
        say_json({"tag": tag, "causes": [each._asdict() | {"standing": each.standing} for each in answers]})
    else:
        rows = [(each.label, each.standing, each.in_words or f"Credible when {each.hint}.") for each in answers]
        say_table(("Cause", "Answered", "How"), rows)
