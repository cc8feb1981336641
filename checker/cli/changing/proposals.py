"""`reliefcheck proposals`, and the steps that a proposal goes through."""

from collections.abc import Iterable
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from checker.cli.changing.moc import all_option, say_assessment
from checker.cli.changing.options import (
    DAY,
    NUMBER,
    as_of_option,
    list_unless_step,
    reason_option,
    say_facts,
    say_steps,
    trial_profile_option,
    write_pdf,
)
from checker.cli.frame import pass_site
from checker.cli.options import check_pdf, json_option, pdf_option, units_option
from checker.cli.terminal import ProgressLine, say, say_json, say_table, warn

if TYPE_CHECKING:
    from checker.changes.proposals import Proposal
    from checker.site import Site

number_argument = click.argument("number", type=NUMBER)


@click.group(invoke_without_command=True)
@click.option("--state", "states", multiple=True, metavar="STATE", help="Such as open, temporary or overdue.")
@as_of_option
@json_option
@click.pass_context
def proposals(context: click.Context, /, **options: Any) -> None:
    """List the proposals, latest first, or approve, reject or end one. `reliefcheck propose` makes one.

    \b
      reliefcheck proposals --state overdue
      reliefcheck --by approver proposals approve 1 --reason "Reviewed with operations"
    """
    list_unless_step(context, _list, options)


@proposals.command()
@number_argument
@pdf_option
@json_option
@all_option
@units_option
@pass_site
def show(site: "Site", number: int, pdf: Path | None, as_json: bool, show_all: bool, units: str) -> None:
    """Show a proposal, its judgement as logged, and its steps."""
    from checker.changes.proposals import CONSIDERATIONS, read_assessment, read_proposal
    from checker.changes.staleness import why_stale

    check_pdf(pdf)
    proposal = read_proposal(site, number)
    assessment, stale = read_assessment(site, proposal), why_stale(site, proposal)
    if as_json:
        say_json(proposal.as_json() | {"stale": stale} | assessment.as_json())
    else:
        heading = {
            f"Proposal {number}": proposal.title,
            "MOC number": proposal.moc_number,
            "State": proposal.state,
            "Ends": proposal.ends,
        }
        say_facts(heading | {title: proposal.considerations[name] for name, title in CONSIDERATIONS.items()})
        say()
        say_assessment(assessment, units, show_all)
        say()
        say_steps(proposal.history)
        if stale:
            say(f"\nIt is stale. {' '.join(stale)} Run `reliefcheck proposals judge {number}`.")
    if pdf:
        from checker.issuing.of_change import proposal_evidence

        write_pdf(site, proposal_evidence(site, number, units), pdf, units, err=as_json)


@proposals.command()
@number_argument
@trial_profile_option
@all_option
@units_option
@pass_site
def judge(site: "Site", number: int, profile: str | None, show_all: bool, units: str) -> None:
    """Judge an open proposal again, after the register has changed."""
    from checker.changes.deciding import judge_again
    from checker.changes.proposals import read_assessment

    proposal = judge_again(site, number, profile=profile, progress=ProgressLine())
    say_assessment(read_assessment(site, proposal), units, show_all)
    last = proposal.history[-1]
    say(
        f"Proposal {number} was judged again. {last.reason}" + " It needs a new approval." * (last.action == "reopened")
    )


@proposals.command()
@number_argument
@reason_option
@pass_site
def approve(site: "Site", number: int, reason: str) -> None:
    """Approve somebody else's proposal. It is applied and checked, unless it must wait for installation."""
    from checker.changes.deciding import approve_proposal
    from checker.changes.proposals import WAITING, read_assessment
    from checker.runs.profile_in_force import profile_in_force
    from reports.moves import effects_in_words

    proposal = approve_proposal(site, number, reason)
    judged, in_force = read_assessment(site, proposal).profile, profile_in_force(site)
    if judged["values"] != in_force["values"]:
        warn(
            f"Warning: its effect was judged under the profile {judged['name']}. The findings follow the one in "
            f"force, {in_force['name']}, and may be worse."
        )
    if proposal.state == WAITING:
        say(f"Proposal {number} is approved, and the register stays as it is until the change is in the field.")
        say(f"Then run `reliefcheck proposals installed {number} --on DATE --review TEXT`.")
        return
    say(f"Proposal {number} is approved and applied: {effects_in_words(proposal.counts)}.")
    if proposal.ends:
        say(f"It is temporary, and is overdue after {proposal.ends}.")


@proposals.command()
@number_argument
@click.option("--on", "day", type=DAY, required=True, help="The day on which it was installed.")
@click.option("--review", required=True, metavar="TEXT", help="The reference of its pre-startup safety review.")
@pass_site
def installed(site: "Site", number: int, day: date, review: str) -> None:
    """Confirm that an approved change is in the field. It is then applied and checked."""
    from checker.changes.deciding import confirm_installation
    from reports.moves import effects_in_words

    proposal = confirm_installation(site, number, installed=day, review=review)
    say(f"Proposal {number} is installed and applied: {effects_in_words(proposal.counts)}.")


@proposals.command()
@number_argument
@reason_option
@pass_site
def reject(site: "Site", number: int, reason: str) -> None:
    """Turn down somebody else's proposal."""
    from checker.changes.deciding import reject_proposal

    reject_proposal(site, number, reason)
    say(f"Proposal {number} is rejected. Nothing was applied.")


@proposals.command()
@number_argument
@reason_option
@pass_site
def withdraw(site: "Site", number: int, reason: str) -> None:
    """Take back your own proposal."""
    from checker.changes.deciding import withdraw_proposal

    withdraw_proposal(site, number, reason)
    say(f"Proposal {number} is withdrawn. Nothing was applied.")


@proposals.command()
@number_argument
@click.option("--until", "ends", type=DAY, required=True, help="Its new last day.")
@reason_option
@pass_site
def extend(site: "Site", number: int, ends: date, reason: str) -> None:
    """Give somebody else's temporary change a later end date."""
    from checker.changes.temporary import extend_temporary

    extend_temporary(site, number, ends, reason)
    say(f"Proposal {number} now holds until {ends}.")


@proposals.command()
@number_argument
@reason_option
@pass_site
def close(site: "Site", number: int, reason: str) -> None:
    """End somebody else's temporary change, and leave it in place."""
    from checker.changes.temporary import close_temporary

    close_temporary(site, number, reason)
    say(f"Proposal {number} is closed. The register stays as it is.")


@proposals.command()
@number_argument
@reason_option
@units_option
@pass_site
def revert(site: "Site", number: int, reason: str, units: str) -> None:
    """Propose to undo a temporary change."""
    from checker.changes.proposals import read_assessment
    from checker.changes.temporary import propose_revert

    proposal = propose_revert(site, number, reason)
    say_assessment(read_assessment(site, proposal), units, show_all=False)
    say(f"Saved as proposal {proposal.number}. Its approval reverts proposal {number}.")


def say_proposals(found: Iterable["Proposal"], stale: Iterable[int] = ()) -> None:
    """Prints a line for each."""
    from reports.moves import effects_in_words

    marks = dict.fromkeys(stale, ", stale")
    rows = (
        (p.number, p.state + marks.get(p.number, ""), p.ends or "", p.author, _titled(p), effects_in_words(p.counts))
        for p in found
    )
    say_table(("Proposal", "State", "Ends", "Author", "Title", "Effect"), rows, right=("Proposal",))


def _titled(proposal: "Proposal") -> str:
    return f"{proposal.title} ({proposal.moc_number})" if proposal.moc_number else proposal.title


def _list(site: "Site", states: tuple[str, ...], as_of: date | None, as_json: bool) -> None:
    from checker.changes.proposals import STATES, list_proposals
    from checker.changes.staleness import why_stale

    found = list_proposals(site, states=states or STATES, as_of=as_of)
    stale = {each.number: [] if as_of else why_stale(site, each) for each in found}
    if as_json:
        say_json({"proposals": [each.as_json() | {"stale": stale[each.number]} for each in found]})
    elif found:
        say_proposals(found, filter(stale.get, stale))
    else:
        say("There is no such proposal." if states else "There is no proposal. `reliefcheck propose` makes one.")
