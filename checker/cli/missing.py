"""`reliefcheck missing`."""

from typing import TYPE_CHECKING

import click

from checker.cli.frame import pass_site
from checker.cli.options import json_option
from checker.cli.terminal import say, say_json, say_table, warn
from reports.wording import counted, listed

if TYPE_CHECKING:
    from checker.site import Site

MOST_CELLS = 20


@click.command()
@click.option("--tag", "tags", multiple=True, metavar="TAG", help="Only this record's verdicts. May be repeated.")
@json_option
@pass_site
def missing(site: "Site", tags: tuple[str, ...], as_json: bool) -> None:
    """List the missing inputs, ranked by how many verdicts each would complete.

    It reads each record's latest result. --json names every record that lacks an input, and every cell
    that is stated to be unknown.
    """
    from checker.register.unknown_cells import unknown_cells
    from checker.runs.latest_results import missing_inputs, stale_tags
    from rules.judging.asking import wanted_label

    ranked, cells = missing_inputs(site, tags or None), unknown_cells(site, tags or None)
    if stale := stale_tags(site) & set(tags) if tags else stale_tags(site):
        warn(f"Note: {counted(len(stale), 'record')} not checked since the last change. Run `reliefcheck check`.")
    if as_json:
        unknown = {"unknown": [cell._asdict() for cell in cells]} if cells else {}
        say_json({"missing": [wanted._asdict() for wanted in ranked], **unknown})
    elif ranked:
        rows = [
            (
                f"{wanted_label(each.path)} [{each.path}]",
                each.completes,
                each.needed_by,
                len(each.tags),
                listed(each.tags, 4),
            )
            for each in ranked
        ]
        counts = ("Completes", "Needed by", "Records")
        say_table(("Input", *counts, "Start with"), rows, right=counts)
        say("\nCompletes: verdicts that wait on this input alone. Needed by: all that wait on it.")
        if cells:
            say(f"\n{counted(len(cells), 'value is', 'values are')} stated to be unknown:")
            shown = [(c.tag, wanted_label(c.path), f"{c.file}, {c.place}", c.typed) for c in cells[:MOST_CELLS]]
            say_table(("Tag", "Input", "Where", "Typed"), shown)
    else:
        say("No verdict is waiting for an input.")
