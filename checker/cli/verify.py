"""The `verify` command."""

import textwrap
from pathlib import Path
from typing import TYPE_CHECKING

import click

from checker.cli.frame import pass_site
from checker.cli.options import FILE, json_option
from checker.cli.terminal import ProgressLine, plain, say, say_json

if TYPE_CHECKING:
    from checker.site import Site
    from checker.verification import Verification

WORDS = {True: "yes", False: "NO", None: "not checked"}


@click.command()
@click.argument("report", type=FILE, required=False, metavar="[REPORT.pdf]")
@click.option(
    "--trust",
    type=FILE,
    multiple=True,
    metavar="CERT",
    help="A signer's certificate, or that of an authority above it, as PEM or DER. May be repeated.",
)
@json_option
@pass_site
def verify(site: "Site", report: Path | None, trust: tuple[Path, ...], as_json: bool) -> None:
    """Check a signed report or, with no report, the ledger. Nothing is created, changed or fetched.

    Exits with 1 if something was altered, and with 3 if a sound report comes from a signer whom this site and
    --trust do not know.

    \b
      reliefcheck verify
      reliefcheck verify report.pdf --trust signer.pem
    """
    from checker.runs.workers import usable_cores
    from checker.verification import read_certificates, verify_report, verify_site

    trusted = [each for path in trust for each in read_certificates(path.read_bytes(), str(path))]
    if report is None:
        found = verify_site(site, trusted, ProgressLine())
    else:
        found = verify_report(report.read_bytes(), site, trusted, ProgressLine(), processes=usable_cores())
    if as_json:
        say_json(found.as_json())
    else:
        _say_answers(found)
    click.get_current_context().exit(found.exit_code)


def _say_answers(found: "Verification") -> None:
    from reports.corrections import JUDGE_AGAIN, NOT_ALTERED, in_sentences

    if report := found.about.get("report"):
        subject = [f"{report['kind'].capitalize()} report", report["site"], *(f"run {run}" for run in report["runs"])]
        say(plain(f"{', '.join(filter(None, subject))}, issued by {report['author']} at {report['issued']}"))
        say()
    indented = textwrap.TextWrapper(100, "    ", "    ", break_on_hyphens=False)
    for name, answer in found.answers.items():
        say(f"{name.replace('_', ' ').capitalize():<23}{WORDS[answer.holds]}")
        for detail in answer.details:
            say(indented.fill(plain(detail)))
    if corrections := found.about.get("corrections"):
        say(f"\nCorrected since\n{indented.fill(NOT_ALTERED)}")
        bulleted = textwrap.TextWrapper(100, "    - ", "      ", break_on_hyphens=False)
        say("\n".join(bulleted.fill(plain(paragraph)) for paragraph in in_sentences(corrections)))
    say("\n" + found.conclusion)
    if corrections:
        say(JUDGE_AGAIN)
