"""`reliefcheck policy`."""

from typing import TYPE_CHECKING

import click

from checker.cli.frame import pass_site
from checker.cli.options import json_option
from checker.cli.terminal import ProgressLine, say, say_json

if TYPE_CHECKING:
    from checker.site import Site

REQUIRED = click.Choice(["require", "waive"])


@click.command()
@click.option("--direct-changes", type=click.Choice(["allow", "forbid"]), help="Changes without an approved proposal.")
@click.option("--confirm-installation", type=REQUIRED, help="An approved change waits until it is in the field.")
@click.option("--finding-owners", type=REQUIRED, help="A sign-off needs an owner and a date for each open finding.")
@click.option("--independent-signer", type=REQUIRED, help="Nobody signs off data that they entered.")
@click.option("--profile", metavar="NAME|FILE", help="Put it in force, check the register, and use it by default.")
@click.option(
    "--reason", default="", metavar="TEXT", help="The reason, which is logged. Needed with a change of policy."
)
@json_option
@pass_site
def policy(site: "Site", profile: str | None, reason: str, as_json: bool, **gates: str | None) -> None:
    """Show or set what the site requires of changes and sign-offs, and its profile.

    \b
      reliefcheck policy --direct-changes forbid --reason "The register is complete"
    """
    from checker.register.policy import set_policy, site_policy
    from checker.runs.checking import change_profile
    from checker.runs.profile_in_force import profile_in_force
    from checker.steps import required_text

    settings = {name: choice in ("allow", "require") for name, choice in gates.items() if choice}
    if settings or profile:
        reason = required_text(reason, "the reason, with --reason")
        with site.writing():
            set_policy(site, reason, **settings)
            if profile:
                change_profile(site, profile, reason, progress=ProgressLine())
    present, name = site_policy(site), profile_in_force(site)["name"]
    if as_json:
        say_json(vars(present) | {"profile": name})
    else:
        say("\n".join([*present.in_words(), f"The profile in force is {name}."]))
