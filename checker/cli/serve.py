"""`reliefcheck serve`."""

from typing import TYPE_CHECKING

import click

from checker.cli.frame import pass_site
from checker.cli.terminal import say

if TYPE_CHECKING:
    from checker.site import Site


@click.command()
@click.option("--port", type=click.IntRange(0, 65535), default=8000, metavar="PORT", help="0 picks a free one. [8000]")
@click.option("--host", default="127.0.0.1", metavar="ADDRESS", help="Where to listen. [127.0.0.1: this machine only]")
@click.option("--workers", type=click.IntRange(1, 64), metavar="N", help="Processes. [1, or 2 to 4 with --db]")
@click.option("--reset-password", metavar="NAME", help="Do not serve: print a link that gives NAME a new password.")
@pass_site
def serve(site: "Site", port: int, host: str, workers: int | None, reset_password: str | None) -> None:
    """Serve the site in the browser, with a JSON API under /api/v1.

    Until there is an account, it prints a one-time link that creates the first administrator.

    \b
      reliefcheck serve
      reliefcheck --db postgresql://reliefcheck@localhost/plant serve --workers 4
    """
    from checker.service import serving
    from checker.service.access import invitations

    if reset_password is None:
        serving.serve(site, host, port, workers, _announce)
        return
    account, secret = invitations.reset_password(site, reset_password, from_shell=True)
    say(f"The password of {account.name} no longer holds. This link sets a new one, and works once:")
    say(f"  {invitations.link(serving.address_of(host, port), secret)}")


def _announce(address: str, link: str | None) -> None:
    if link:
        say(f"Create the first administrator with this link, which works once:\n  {link}")
    say(f"Serving on {address} (Ctrl-C stops it)")
