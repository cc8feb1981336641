"""`reliefcheck findings`, and what can be done about one."""

from collections import Counter
from collections.abc import Sequence
from datetime import date
from typing import TYPE_CHECKING, Any

import click

from checker.cli.changing.options import DAY, as_of_option, list_unless_step, reason_option, say_facts, say_steps
from checker.cli.frame import pass_site
from checker.cli.options import json_option, units_option
from checker.cli.terminal import say, say_json, say_table, warn
from checker.ledger import bodies
from reports.wording import counted, listed, situation
from rules.engine.verdict import OPEN_STATUSES

if TYPE_CHECKING:
    from checker.findings.finding import Finding
    from checker.site import Site

finding_argument = click.argument("name", metavar="FINDING")


@click.group(invoke_without_command=True)
@click.option("--state", "states", multiple=True, metavar="STATE", help="overdue, open, accepted or closed.")
@click.option("--tag", "tags", multiple=True, metavar="TAG", help="Only this record's. May be repeated.")
@click.option("--unit", "plant_unit", metavar="NAME", help="Only this plant unit's.")
@click.option("--rule", metavar="ID", help="Only this rule's.")
@click.option("--status", type=click.Choice(OPEN_STATUSES), help="Only those with this verdict.")
@click.option("--owner", metavar="NAME", help="Only this person's.")
@as_of_option
@json_option
@click.pass_context
def findings(context: click.Context, /, **options: Any) -> None:
    """List the findings that are not closed, or act on one.

    A FINDING is named by its id, or as TAG/RULE where only one fits that.

    \b
      reliefcheck findings --state overdue
      reliefcheck findings show PSV-303/inlet-loss
    """
    list_unless_step(context, _list, options)


@findings.command()
@finding_argument
@as_of_option
@units_option
@json_option
@pass_site
def show(site: "Site", name: str, as_of: date | None, units: str, as_json: bool) -> None:
    """Show a finding, its acceptance and its history."""
    from checker.findings.tracking import read_finding
    from reports.moves import figures

    finding = read_finding(site, name, as_of)
    if as_json:
        say_json(finding.as_json())
        return
    verdict, acceptance = finding.verdict, finding.request or finding.acceptance
    say_facts(
        {
            finding.id: ", ".join(filter(None, (verdict.tag, verdict.rule, situation(verdict)))),
            "Verdict": f"{verdict.status}  {figures(verdict, units)}  {verdict.reason}".strip(),
            "State": f"{finding.shown_state}  {finding.note}".strip(),
            "Owner": finding.owner,
            "Action": finding.action,
            "Due": finding.due,
            "Analysis": acceptance and acceptance.analysis,
            "Expires": acceptance and acceptance.expires,
        }
    )
    say()
    say_steps(finding.history)
    warn_of_stale([finding])


@findings.command()
@finding_argument
@click.option("--owner", metavar="NAME", help="Who is to act.")
@click.option("--action", metavar="TEXT", help="What is to be done.")
@click.option("--due", type=DAY, help="The last day for it.")
@click.option("--reason", default="", metavar="TEXT", help="Why. Needed to put off a due date.")
@pass_site
def assign(site: "Site", name: str, **assignment: Any) -> None:
    """Give a finding an owner, an action and a due date, or change one of them.

    \b
      reliefcheck findings assign PSV-302/capacity --owner mechanical \\
        --action "Fit an H orifice" --due 2031-03-31
    """
    from checker.findings.actions import assign_finding

    finding = assign_finding(site, name, **assignment)
    say(f"{finding.id} is with {finding.owner}, due {finding.due}.")


@findings.command()
@finding_argument
@reason_option
@click.option("--analysis", required=True, metavar="REFERENCE", help="The engineering analysis that supports it.")
@click.option("--expires", type=DAY, required=True, help="The last day on which it holds.")
@pass_site
def accept(site: "Site", name: str, reason: str, analysis: str, expires: date) -> None:
    """Ask to accept a finding as it stands. Somebody else must approve that.

    The verdict stays as it is. The acceptance lapses when an input that it read, or its rule's version, changes.

    \b
      reliefcheck findings accept PSV-303/inlet-loss --analysis CALC-114 \\
        --reason "The force balance shows it stable" --expires 2031-06-30
    """
    from checker.findings.actions import request_acceptance

    finding = request_acceptance(site, name, reason=reason, analysis=analysis, expires=expires)
    say(f"The acceptance of {finding.id} waits for somebody else: `reliefcheck findings approve {finding.id}`.")


@findings.command()
@finding_argument
@reason_option
@pass_site
def approve(site: "Site", name: str, reason: str) -> None:
    """Approve an acceptance that somebody else asked for."""
    from checker.findings.actions import approve_acceptance

    finding = approve_acceptance(site, name, reason)
    say(f"{finding.id}: {finding.note} Its verdict stays {finding.verdict.status}.")


@findings.command()
@finding_argument
@reason_option
@pass_site
def reject(site: "Site", name: str, reason: str) -> None:
    """Turn down an acceptance that somebody else asked for."""
    from checker.findings.actions import reject_acceptance

    finding = reject_acceptance(site, name, reason)
    say(f"The request is rejected. {finding.id} is {finding.state}.")


@findings.command()
@finding_argument
@reason_option
@pass_site
def withdraw(site: "Site", name: str, reason: str) -> None:
    """Take back an acceptance, asked for or in force."""
    from checker.findings.actions import withdraw_acceptance

    finding = withdraw_acceptance(site, name, reason)
    say(f"The acceptance is withdrawn. {finding.id} is {finding.state}.")


def say_findings(found: Sequence["Finding"], most: int | None = None) -> None:
    """Prints a line for each, or for the first `most`, and how many there are in each state."""

    def row(finding: "Finding") -> tuple[object, ...]:
        verdict = finding.verdict
        about = verdict.status, verdict.tag, verdict.rule, situation(verdict)
        return finding.id, finding.shown_state, *about, finding.owner, finding.due or "", finding.note

    say_table(("Finding", "State", "Status", "Tag", "Rule", "Case", "Owner", "Due", "Note"), map(row, found[:most]))
    if most and len(found) > most:
        say(f"... and {len(found) - most:,} more; `reliefcheck findings` lists them.")
    states = ", ".join(f"{count:,} {state}" for state, count in Counter(each.shown_state for each in found).items())
    say(f"\n{counted(len(found), 'finding')}: {states}." if found else "There is no such finding.")


def _list(site: "Site", states: tuple[str, ...], tags: tuple[str, ...], as_json: bool, **filters: Any) -> None:
    from checker.findings.tracking import UNCLOSED, list_findings
    from checker.register.revisions import require_tags
    from checker.revalidation.signoffs import known_unit
    from checker.runs.logged_run import read_run
    from reports.catalogue import known_rule

    # With no run, or with a slip in a name, an empty list would read as a clean site.
    run = read_run(site)
    require_tags(site, [tag for tag in tags if not site.latest(bodies.RECORD, tag)])
    if filters["rule"]:
        filters["rule"] = known_rule(filters["rule"], run.definitions["rules"])
    if filters["plant_unit"] and not filters["as_of"]:
        filters["plant_unit"] = known_unit(site, filters["plant_unit"])
    found = list_findings(site, states=states or UNCLOSED, tags=tags or None, **filters)
    if as_json:
        say_json({"findings": [finding.as_json() for finding in found]})
    else:
        say_findings(found)
    warn_of_stale(found)


def warn_of_stale(found: Sequence["Finding"]) -> None:
    """Says which records have changed since their findings were judged."""
    if stale := sorted({finding.verdict.tag for finding in found if finding.stale}):
        warn(f"Changed since the last check, or next to a change: {listed(stale)}. Run `reliefcheck check`.")
