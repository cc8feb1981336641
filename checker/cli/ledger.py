"""Looking after the ledger: `identity`, `backup`, `move-ledger` and `reindex`."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from checker.cli.frame import pass_site
from checker.cli.options import FILE, json_option
from checker.cli.terminal import ProgressLine, say, say_json
from reports.wording import counted

if TYPE_CHECKING:
    from checker.site import Site

reason_option = click.option("--reason", default="", metavar="TEXT", help="The reason, which is logged.")


@click.group(invoke_without_command=True)
@json_option
@click.pass_context
def identity(context: click.Context, as_json: bool) -> None:
    """Show who signs the ledger and the reports."""
    if context.invoked_subcommand is None:
        pass_site(_say_identity)(as_json)


@identity.command()
@click.option("--pkcs12", type=FILE, metavar="FILE", help="A company's key and certificate (.p12 or .pfx).")
@click.option("--timestamp-url", metavar="URL", help="An RFC 3161 authority to time-stamp reports.")
@click.option("--trust", multiple=True, type=FILE, metavar="CERT", help="The last signer, if its home is lost.")
@reason_option
@pass_site
def replace(site: "Site", pkcs12: Path | None, timestamp_url: str | None, trust: tuple[Path, ...], reason: str) -> None:
    """Sign with a company's certificate from now on, or else with a new self-signed one.

    The ledger must verify. The old key is not needed, and is removed; old reports still verify.
    A PKCS#12 file's password is read from RELIEFCHECK_SIGNER_PASSWORD, now and on every later write.

    \b
      reliefcheck identity replace --pkcs12 company.p12 --reason "Certificate renewed"
    """
    from checker.upkeep.signer import replace_identity
    from checker.verification import read_certificates

    content = pkcs12.read_bytes() if pkcs12 else None
    trusted = [each for path in trust for each in read_certificates(path.read_bytes(), str(path))]
    replace_identity(site, content, timestamp_url=timestamp_url, trusted=trusted, reason=reason)
    _say_identity(site, as_json=False)


@click.command()
@click.argument("folder", type=FILE)
@pass_site
def backup(site: "Site", folder: Path) -> None:
    """Copy the ledger and the signing identity into a new folder, and verify the copy.

    The folder is a home in itself. It holds the private key, so keep it as safe as the home.

    \b
      reliefcheck backup backup-march
    """
    from checker.upkeep.copying import back_up

    check = back_up(site, folder, ProgressLine())
    say(f"Copied and verified {counted(check.entries, 'entry', 'entries')}. To use the backup, give --home {folder}.")


@click.command("move-ledger")
@click.argument("url")
@pass_site
def move_ledger(site: "Site", url: str) -> None:
    """Move the ledger from ledger.db to an empty PostgreSQL database, with every hash intact.

    \b
      reliefcheck move-ledger postgresql://reliefcheck@localhost/plant
    """
    from checker.upkeep import copying

    check = copying.move_ledger(site, url, ProgressLine())
    say(f"Moved and verified {counted(check.entries, 'entry', 'entries')}.")
    say("From now on give the same --home, and this address as --db or in RELIEFCHECK_DB.")


@click.command()
@reason_option
@pass_site
def reindex(site: "Site", reason: str) -> None:
    """Rebuild the ledger's indexes, after `verify` found that they disagree with its entries."""
    from checker.upkeep import reindexing

    reindexing.reindex(site, reason, ProgressLine())
    say("The indexes agree with the entries again. Run `reliefcheck check`, in case a run read the altered ones.")


def _say_identity(site: "Site", as_json: bool) -> None:
    from checker.upkeep.signer import describe_identity

    signer = describe_identity(site)
    if as_json:
        say_json(signer)
        return
    say(f"Signer       {signer['subject']}")
    say(f"Issuer       {'self-signed' if signer['self_signed'] else signer['issuer']}")
    say(f"SHA-256      {signer['fingerprint']}")
    say(f"Valid until  {signer['expires']}")
    if signer["key_present"]:
        say(f"Certificate  {site.keyring.signer_file} (give this to auditors)")
    else:
        say(f"The key is not in {site.home}. Restore it, or run `reliefcheck identity replace`.")
