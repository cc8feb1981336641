"""`reliefcheck history`, `runs` and `log`: what happened, to one record or to the site."""

from collections import Counter
from typing import TYPE_CHECKING

import click

from checker.cli.frame import pass_site
from checker.cli.options import json_option, units_option
from checker.cli.terminal import say, say_json, say_table
from checker.cli.verdicts import counts_in_words, say_verdicts
from reports.wording import listed, moment, situation
from rules.engine.verdict import STATUSES

if TYPE_CHECKING:
    from checker.runs.history import Judged, Revised
    from checker.runs.logged_run import Run
    from checker.site import Site

last_option = click.option("--last", type=click.IntRange(min=1), default=30, metavar="N", help="How many to list. [30]")


@click.command()
@click.argument("tag")
@units_option
@json_option
@pass_site
def history(site: "Site", tag: str, units: str, as_json: bool) -> None:
    """Show a record's revisions, and each run that moved its verdicts, oldest first.

    \b
      reliefcheck history PSV-101
    """
    from checker.runs.history import Revised, history
    from checker.runs.latest_results import stale_tags

    events = history(site, tag)
    if as_json:
        say_json({"tag": tag, "events": [event.as_json() for event in events]})
        return
    say(f"History of {tag}")
    for event in events:
        say()
        if isinstance(event, Revised):
            _say_revision(event)
        else:
            _say_run(event, units)
    if tag in stale_tags(site):
        say("\nIt has not been checked since it, or a neighbour, last changed.")


@click.command()
@last_option
@json_option
@pass_site
def runs(site: "Site", last: int, as_json: bool) -> None:
    """List the logged runs, latest first. `report --run NUMBER` renders any of them."""
    from checker.runs.logged_run import list_runs

    found = list_runs(site, limit=last)
    if as_json:
        say_json({"runs": [run.as_json() for run in found]})
    elif found:
        rows = [
            (
                run.number,
                moment(run.at),
                run.by,
                run.profile_name + " (trial)" * run.trial,
                _scope(run),
                run.records,
                counts_in_words(run.counts),
            )
            for run in found
        ]
        say_table(("Run", "When", "By", "Profile", "Scope", "Records", "Verdicts"), rows, right=("Run", "Records"))
    else:
        say("No check has been run yet.")


@click.command()
@click.option("--kind", metavar="KIND", help="Only entries of this kind, such as amendment, record or report.")
@click.option("--who", metavar="NAME", help="Only this person's entries.")
@last_option
@json_option
@pass_site
def log(site: "Site", kind: str | None, who: str | None, last: int, as_json: bool) -> None:
    """List who did what and when, latest first."""
    from checker.ledger.trail import audit_trail

    trail = audit_trail(site.ledger, kind=kind, by=who, limit=last)
    if as_json:
        say_json({"entries": [deed._asdict() for deed in trail.deeds], "total": trail.total})
        return
    rows = [(deed.entry, moment(deed.at), deed.by, deed.kind, deed.summary) for deed in trail.deeds]
    say_table(("Entry", "When", "By", "Kind", "What"), rows, right=("Entry",))
    if trail.total > len(rows):
        say(f"... and {trail.total - len(rows):,} earlier; --last lists more.")
    elif not rows:
        say("There is no such entry.")


def _say_revision(event: "Revised") -> None:
    revision = event.revision
    deed = "retired" if revision.retired else "changed" if revision.direct or event.changes else "added"
    authority = f"by proposal {revision.proposal}" if revision.proposal else "without a proposal" * revision.direct
    origin = f"from {revision.source['file']}" if "file" in revision.source else ""
    reason = f": {revision.reason}" if revision.reason else ""
    what = "data entry, from the source" if revision.entered else " ".join(filter(None, (deed, origin, authority)))
    say(f"Revision {revision.number}, {moment(revision.at)}, {revision.by}: {what}{reason}")
    rows = [(path, before or "(not given)", after or "(not given)") for path, before, after in event.changes]
    say_table(("Field", "Before", "After"), rows, indent=2)


def _say_run(event: "Judged", units: str) -> None:
    run, counts = event.run, Counter(verdict.status for verdict in event.verdicts)
    standing = counts_in_words({status: counts[status] for status in STATUSES})
    say(f"Run {run.number}, {moment(run.at)}, {run.by}, profile {run.profile_name}: {standing}")
    was = {verdict.key: verdict.status for verdict in event.before}
    say_verdicts(sorted(event.moved, key=lambda verdict: verdict.severity), units, was=was, indent=2)
    if event.gone:
        gone = [" / ".join(filter(None, (verdict.rule, situation(verdict)))) for verdict in event.gone]
        say(f"  No longer judged: {listed(gone)}.")


def _scope(run: "Run") -> str:
    return listed(run.asked or [file["name"] for file in run.files], 3) or "whole register"
