"""`reliefcheck missing`."""

from typing import TYPE_CHECKING

import click

from checker.cli.frame import pass_site
from checker.cli.options import json_option
from checker.cli.terminal import say, say_json, say_table, warn
from reports.wording import counted, listed

if TYPE_CHECKING:
    from checker.site import Site


@click.command()
@click.option("--tag", "tags", multiple=True, metavar="TAG", help="Only this record's verdicts. May be repeated.")
@json_option
@pass_site
def missing(site: "Site", tags: tuple[str, ...], as_json: bool) -> None:
    """List the missing inputs, ranked by how many verdicts each would complete.

    It reads each record's latest result. --json names every record that lacks an input.
    """
    from checker.runs.latest_results import missing_inputs, stale_tags
    from rules.judging.asking import wanted_label

    ranked = missing_inputs(site, tags or None)
    if stale := stale_tags(site) & set(tags) if tags else stale_tags(site):
        warn(f"Note: {counted(len(stale), 'record')} not checked since the last change. Run `reliefcheck check`.")
    if as_json:
        say_json({"missing": [wanted._asdict() for wanted in ranked]})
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
    else:
        say("No verdict is waiting for an input.")
