"""`reliefcheck remedy`."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from checker.cli.frame import pass_site
from checker.cli.options import FILE, json_option, units_option
from checker.cli.terminal import say, say_json, warn
from rules.errors import BadInput

if TYPE_CHECKING:
    from checker.advice import Advice
    from checker.site import Site


@click.command()
@click.argument("tag")
@click.argument("rule", required=False)
@click.option("--profile", metavar="NAME|FILE", help="The profile to judge by. [that of its latest run, trials apart]")
@click.option("-o", "--output", type=FILE, metavar="FILE", help="Write a remedy as YAML, for `moc` and `propose`.")
@click.option("--pick", type=click.IntRange(min=1), default=1, metavar="NUMBER", help="The remedy to write. [1]")
@units_option
@json_option
@pass_site
def remedy(
    site: "Site",
    tag: str,
    rule: str | None,
    profile: str | None,
    output: Path | None,
    pick: int,
    units: str,
    as_json: bool,
) -> None:
    """Find the smallest changes that close a record's findings, and the passes that rest on estimates.

    \b
      reliefcheck remedy PSV-303
      reliefcheck remedy PSV-303 inlet-loss -o change.yaml
    """
    from checker.advice import advise, distinct_remedies, remedy_file
    from reports.files import write_whole
    from rules.profiles.company import load_profile

    found = advise(site, tag, rule, profile=load_profile(profile) if profile else None, units=units)
    remedies = distinct_remedies(found)
    if output and pick > len(remedies):
        raise BadInput(f"There is no remedy {pick} for {tag} to write: {len(remedies) or 'none'} found.")
    if as_json:
        say_json({"tag": tag, "advice": [advice.as_json() for advice in found]})
    else:
        _say(tag, found, units)
    if output:
        write_whole(output, remedy_file(remedies[pick - 1]))
        warn(f"Wrote remedy {pick} to {output}. Judge it with `reliefcheck moc {output}`.")


def _say(tag: str, found: list["Advice"], units: str) -> None:
    from checker.advice.remarks import listed_once, remedy_in_words

    blocks = []
    for verdict, offers, lines, is_in_doubt in listed_once(found, units):
        if verdict.status != "pass" or is_in_doubt:
            said = [*(f"{number}. {remedy_in_words(each)}" for number, each in offers.items()), *lines]
            heading = f"{verdict.status}: {' / '.join(filter(None, verdict.key))}"
            blocks.append("\n  ".join([heading, *(said or [verdict.reason])]))
    say("\n\n".join(blocks) or f"{tag} has no finding, and no pass that is in doubt.")
