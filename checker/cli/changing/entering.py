"""`reliefcheck enter`."""

from typing import TYPE_CHECKING

import click

from checker.cli.frame import pass_site
from checker.cli.options import json_option
from checker.cli.terminal import say, say_json, say_table

if TYPE_CHECKING:
    from checker.site import Site


@click.command()
@click.argument("tag")
@click.argument("values", nargs=-1, required=True, metavar="KEY=VALUE...")
@click.option("--source", required=True, metavar="TEXT", help="Where the values come from, such as a drawing.")
@json_option
@pass_site
def enter(site: "Site", tag: str, values: tuple[str, ...], source: str, as_json: bool) -> None:
    """Fill in missing values of a record without a proposal, and check it. `reliefcheck missing` lists the keys.

    A value that the record already has cannot be changed in this way.

    \b
      reliefcheck enter PSV-101 "inlet.1.length=2.4 m" --source "Isometric 10-P-204, revision C"
    """
    from checker.changes.data_entry import enter_values
    from checker.cli.verdicts import counts_in_words
    from checker.register.revisions import read_records
    from checker.runs.latest_results import list_standing
    from reports.moves import field_label

    pairs = [each.partition("=") for each in values]
    typed = {key.strip(): value.strip() for key, _, value in pairs}
    if len(typed) < len(pairs) or not all((*typed, *typed.values())):
        raise click.UsageError('Give each key once, with its value and in quotes, as in "mawp=10 barg".')
    entry = enter_values(site, {tag: typed}, source)
    if as_json:
        say_json(entry.as_json())
        return
    record = read_records(site, [tag])[tag]
    say_table(("Input", "Value"), [(field_label(path, record), after) for path, _, after in entry.fields[tag] if after])
    say(f"\nLogged as a data entry. {tag} now has {counts_in_words(list_standing(site, tag=tag).rows[0].counts)}.")
