"""`reliefcheck rules`."""

import click

from checker.cli.options import json_option, profile_option, units_option
from checker.cli.terminal import say, say_json, say_table

WIDTH = 100


@click.command()
@click.argument("name", required=False, metavar="[ID]")
@profile_option
@units_option
@json_option
@click.option("--markdown", is_flag=True, help="Print the manual's page on the rules.")
def rules(name: str | None, profile: str, units: str, as_json: bool, markdown: bool) -> None:
    """List the installed rules, or describe one, with the limits of a profile.

    \b
      reliefcheck rules
      reliefcheck rules momentum --profile norsok
    """
    from reports.catalogue import as_markdown, as_plain_text, describe_all, known_rule
    from rules.catalogue import definitions
    from rules.profiles.company import load_profile

    described = describe_all(definitions(), load_profile(profile)["values"], units)
    chosen = [described[known_rule(name, described)]] if name is not None else list(described.values())
    if as_json:
        say_json({"rules": [rule._asdict() for rule in chosen]})
    elif markdown:
        click.echo(as_markdown(chosen).encode(), nl=False)
    elif name is not None:
        say(as_plain_text(chosen[0], WIDTH))
    else:
        rows = [(rule.id, rule.version, rule.title, rule.otherwise) for rule in chosen]
        say_table(("Rule", "Version", "Title", "Over the limit"), rows, right=("Version",))
        say("\n`reliefcheck rules ID` describes one.")
