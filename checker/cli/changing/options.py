"""What the commands for changes, findings and revalidation share."""

from collections.abc import Callable, Iterable, Mapping
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from checker.cli.frame import pass_site
from checker.cli.terminal import ProgressLine, plain, say, say_table
from reports.wording import moment

if TYPE_CHECKING:
    from checker.site import Site
    from checker.steps import Step
    from reports.evidence import Evidence

FIRST_YEAR, LAST_YEAR = 1970, 2999


class Day(click.ParamType[date]):
    """A date as ISO 8601 writes it. No other order is taken, since 03/04 is two different days."""

    name = "DATE"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> date:
        try:
            day = date.fromisoformat(str(value))
        except ValueError:
            self.fail(f"{value!r} is not a date. Write year, month and day, as in 2031-06-30.", param, ctx)
        if not FIRST_YEAR <= day.year <= LAST_YEAR:
            self.fail(f"{value} is not between the years {FIRST_YEAR} and {LAST_YEAR}.", param, ctx)
        return day


DAY = Day()
NUMBER = click.IntRange(min=1)
reason_option = click.option("--reason", required=True, metavar="TEXT", help="The reason, which is logged.")
as_of_option = click.option("--as-of", type=DAY, help="As it stood at the end of this day, in UTC.")
trial_profile_option = click.option(
    "--profile", metavar="NAME|FILE", help="standard, norsok, or a TOML file. [the one in force]"
)


def list_unless_step(context: click.Context, listing: Callable[..., None], options: Mapping[str, Any]) -> None:
    """Runs a group's listing. Its options must not be passed over in silence when a step follows them."""
    if context.invoked_subcommand is None:
        pass_site(listing)(**options)
    elif any(options.values()):
        raise click.UsageError(f"Put the options after {context.invoked_subcommand!r}.")


def write_pdf(site: "Site", evidence: "Evidence", pdf: Path, units: str, *, err: bool = False) -> None:
    """Issues a signed report, and says so."""
    from checker.issuing import write_issued

    write_issued(site, evidence, pdf, units, ProgressLine())
    say(f"Signed report: {pdf}", err=err)


def say_facts(facts: Mapping[str, object]) -> None:
    """Prints a line for each name that has a value."""
    given = {name: value for name, value in facts.items() if value}
    width = max(map(len, given))
    say("\n".join(f"{name:<{width}}  {plain(value)}" for name, value in given.items()))


def say_steps(steps: Iterable["Step"]) -> None:
    """Prints who did what, when and why."""
    say_table(("When", "By", "Step", "Why"), ((moment(step.at), step.by, step.action, step.reason) for step in steps))
