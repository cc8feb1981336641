"""`reliefcheck rules`."""

from typing import TYPE_CHECKING

import click

from checker.cli.options import json_option, profile_option, units_option
from checker.cli.terminal import say, say_json, say_table, warn

if TYPE_CHECKING:
    from reports.corrections import Correction

WIDTH = 100


@click.command()
@click.argument("name", required=False, metavar="[ID]")
@profile_option
@units_option
@json_option
@click.option("--brief", is_flag=True, help="Describe the rule without its working.")
@click.option("--markdown", is_flag=True, help="Print the manual's page on the rules.")
def rules(name: str | None, profile: str, units: str, as_json: bool, brief: bool, markdown: bool) -> None:
    """List the installed rules, or give one with its working down to the inputs, under a profile.

    \b
      reliefcheck rules
      reliefcheck rules momentum --profile norsok
    """
    from reports.catalogue import describe_all, known_rule
    from reports.catalogue_text import as_markdown, as_plain_text
    from reports.corrections import in_sentences
    from reports.working import Working
    from rules.catalogue import definitions
    from rules.profiles.company import load_profile

    values = load_profile(profile)["values"]
    described = describe_all(definitions(), values, units)
    chosen = [described[known_rule(name, described)]] if name is not None else list(described.values())
    if markdown and not as_json:
        click.echo(as_markdown(chosen, Working(definitions(), values, units)).encode(), nl=False)
    elif name is not None:
        (rule,) = chosen
        working = [] if brief else Working(definitions(), values, units).of_rule(rule.id)
        corrections = _corrected_runs(rule.id) if rule.corrects else []
        if as_json:
            sections = [
                section._asdict() | {"steps": [step._asdict() for step in section.steps]} for section in working
            ]
            say_json({"rules": [rule._asdict() | {"working": sections, "corrections": corrections}]})
        else:
            say(as_plain_text(rule, WIDTH, working, in_sentences(corrections)))
    elif as_json:
        say_json({"rules": [rule._asdict() for rule in chosen]})
    else:
        rows = [(rule.id, rule.version, rule.title, rule.severity, rule.otherwise) for rule in chosen]
        say_table(("Rule", "Version", "Title", "Severity", "Over the limit"), rows, right=("Version",))
        say("\n`reliefcheck rules ID` gives one with its working.")


def _corrected_runs(rule: str) -> "list[Correction]":
    """The catalogue needs no ledger, so one that cannot be read only earns a warning."""
    from checker.runs.corrected import corrected_runs
    from checker.site import Site
    from rules.errors import BadInput

    try:
        with Site(**click.get_current_context().obj) as site:
            return [each for each in corrected_runs(site) if each["rule"] == rule] if site.exists else []
    except BadInput as error:
        warn(f"The ledger's runs could not be looked at: {error}")
        return []
