"""`reliefcheck concerns`, and what can be done about them."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import click

from checker.cli.changing.findings import say_findings, warn_of_stale
from checker.cli.changing.options import DAY, list_unless_step, reason_option
from checker.cli.frame import pass_site
from checker.cli.options import json_option, units_option
from checker.cli.terminal import say, say_json
from checker.cli.verdicts import say_concern
from reports.wording import counted
from rules.engine.rule import SEVERITIES
from rules.engine.verdict import OPEN_STATUSES

if TYPE_CHECKING:
    from checker.concerns.following import TrackedConcern
    from checker.site import Site

concerns_argument = click.argument("names", nargs=-1, required=True, metavar="CONCERN...")


@click.group(invoke_without_command=True)
@click.option("--tag", "tags", multiple=True, metavar="TAG", help="Only this record's. May be repeated.")
@click.option("--unit", "plant_unit", metavar="NAME", help="Only this plant unit's.")
@click.option("--topic", metavar="TOPIC", help="Only those on this topic, such as capacity or data.")
@click.option("--severity", type=click.Choice(list(SEVERITIES)), help="Only those of this severity.")
@click.option("--status", type=click.Choice(OPEN_STATUSES), help="Only those with this verdict.")
@click.option("--state", type=click.Choice(["overdue", "open", "accepted"]), help="Only those in this state.")
@click.option("--owner", metavar="NAME", help="Only this person's.")
@units_option
@json_option
@click.pass_context
def concerns(context: click.Context, /, units: str, **options: Any) -> None:
    """List the concerns, the gravest first, or act on some.

    A concern groups a record's findings that share a topic. Name it by its id, or as TAG/TOPIC.

    \b
      reliefcheck concerns --severity code
      reliefcheck concerns show PSV-303/inlet
    """
    list_unless_step(context, lambda site, **chosen: _list(site, units=units, **chosen), options)


@concerns.command()
@click.argument("name", metavar="CONCERN")
@units_option
@json_option
@pass_site
def show(site: "Site", name: str, units: str, as_json: bool) -> None:
    """Show a concern with its best remedy and its findings."""
    from checker.concerns.following import read_concern

    concern = read_concern(site, name, units)
    if as_json:
        say_json(concern.as_json())
    else:
        _say(concern)
        say_findings(concern.findings)
    warn_of_stale(concern.findings)


@concerns.command()
@concerns_argument
@click.option("--owner", metavar="NAME", help="Who is to act.")
@click.option("--action", metavar="TEXT", help="What is to be done.")
@click.option("--due", type=DAY, help="The last day for it.")
@click.option("--reason", default="", metavar="TEXT", help="Why. Needed to put off a due date.")
@pass_site
def assign(site: "Site", names: tuple[str, ...], **assignment: Any) -> None:
    """Give the findings of some concerns an owner, an action and a due date.

    \b
      reliefcheck concerns assign PSV-204/data PSV-303/inlet --owner piping \\
        --action "Walk down the inlets" --due 2031-03-31
    """
    from checker.concerns.acting import assign_concerns

    for concern in assign_concerns(site, names, **assignment):
        say(f"{_named(concern)} is with {concern.owner}, due {concern.due}.")


@concerns.command()
@concerns_argument
@reason_option
@click.option("--analysis", required=True, metavar="REFERENCE", help="The engineering analysis that supports it.")
@click.option("--expires", type=DAY, required=True, help="The last day on which it holds.")
@pass_site
def accept(site: "Site", names: tuple[str, ...], **request: Any) -> None:
    """Ask to accept the findings of some concerns as they stand. Somebody else must approve that.

    No verdict changes. Each finding's acceptance lapses when an input that it read, or its rule's version, changes.
    """
    from checker.concerns.acting import accept_concerns

    asked = accept_concerns(site, names, **request)
    _say_states(asked)
    say(f"Somebody else must now run `reliefcheck concerns approve {' '.join(each.id for each in asked)}`.")


@concerns.command()
@concerns_argument
@reason_option
@pass_site
def approve(site: "Site", names: tuple[str, ...], reason: str) -> None:
    """Approve the acceptances that somebody else asked for."""
    from checker.concerns.acting import approve_concerns

    _say_states(approve_concerns(site, names, reason))


@concerns.command()
@concerns_argument
@reason_option
@pass_site
def reject(site: "Site", names: tuple[str, ...], reason: str) -> None:
    """Turn down the acceptances that somebody else asked for."""
    from checker.concerns.acting import reject_concerns

    _say_states(reject_concerns(site, names, reason))


@concerns.command()
@concerns_argument
@reason_option
@pass_site
def withdraw(site: "Site", names: tuple[str, ...], reason: str) -> None:
    """Take back their acceptances, asked for or in force."""
    from checker.concerns.acting import withdraw_concerns

    _say_states(withdraw_concerns(site, names, reason))


def _named(concern: "TrackedConcern") -> str:
    return f"{concern.tag}/{concern.topic} ({counted(len(concern.findings), 'finding')})"


def _say_states(found: Sequence["TrackedConcern"]) -> None:
    for concern in found:
        say(f"{_named(concern)} is {concern.state}. {concern.note}".strip())


def _say(concern: "TrackedConcern") -> None:
    due = f", {'overdue since' if concern.state == 'overdue' else 'due'} {concern.due}" if concern.due else ""
    follow_up = " ".join(filter(None, (concern.owner and f"With {concern.owner}{due}.", concern.note)))
    say_concern(concern.grouped, concern.summary, concern.remedy, follow_up)


def _list(site: "Site", tags: tuple[str, ...], as_json: bool, **filters: Any) -> None:
    from checker.concerns.following import list_concerns
    from checker.register.revisions import require_tags
    from checker.revalidation.signoffs import known_unit
    from checker.runs.logged_run import read_run
    from reports.sentences import concerns_in_words

    # With no run, or with a slip in a name, an empty list would read as a clean site.
    read_run(site)
    require_tags(site, tags)
    if filters["plant_unit"]:
        filters["plant_unit"] = known_unit(site, filters["plant_unit"])
    found = list_concerns(site, tags=tags or None, **filters)
    if as_json:
        say_json({"concerns": [concern.as_json() for concern in found]})
    else:
        for concern in found:
            _say(concern)
        say(f"{concerns_in_words(concern.grouped for concern in found)}.")
    warn_of_stale([finding for concern in found for finding in concern.findings])
