"""`reliefcheck attach` and `documents`."""

import os
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from checker.cli.changing.options import DAY, NUMBER, list_unless_step, reason_option
from checker.cli.frame import pass_site
from checker.cli.options import FILE, files_argument, json_option
from checker.cli.terminal import say, say_json, say_table
from rules.errors import BadInput

if TYPE_CHECKING:
    from checker.site import Site

number_argument = click.argument("number", type=NUMBER)


def content_of(file: Path) -> bytes:
    """A document to attach."""
    from checker.documents.contents import LARGEST_DOCUMENT
    from rules.records.decoding import load

    try:
        return load(file, LARGEST_DOCUMENT)
    except BadInput as error:
        raise BadInput(f"{file}: {error}. Nothing was attached.") from error


@click.command()
@files_argument(required=True)
@click.option("--tag", metavar="TAG", help="Attach them to this record.")
@click.option("--test", type=DAY, help="With --tag: attach them to the device's test of this date.")
@click.option("--proposal", type=NUMBER, metavar="NUMBER", help="Attach them to this proposal.")
@click.option("--acceptance", metavar="FINDING", help="Attach them to the acceptance of this finding.")
@click.option("--title", default="", metavar="TEXT", help="What they are, such as a drawing number and revision.")
@pass_site
def attach(site: "Site", files: tuple[Path, ...], **owner: Any) -> None:
    """Attach files, of up to 50 MB each, to a record, a test, a proposal or an acceptance.

    \b
      reliefcheck attach iso-4471.pdf --tag PSV-101 --title "Inlet isometric, rev. C"
    """
    from checker.documents.attachments import attach_document

    with site.writing():
        attached = [attach_document(site, file.name, content_of(file), **owner) for file in files]
    for each in attached:
        say(f"Document {each.number}: {each.name}, attached to {each.belongs_to}. SHA-256 {each.sha256}")


@click.group(invoke_without_command=True)
@click.option("--tag", "tags", multiple=True, metavar="TAG", help="Only this record's. May be repeated.")
@click.option("--proposal", type=NUMBER, metavar="NUMBER", help="Only this proposal's.")
@click.option("--all", "withdrawn", is_flag=True, help="Also those that were withdrawn.")
@json_option
@click.pass_context
def documents(context: click.Context, /, **options: Any) -> None:
    """List the attached documents, or save or withdraw one."""
    list_unless_step(context, _list, options)


@documents.command()
@number_argument
@click.option("-o", "--output", type=FILE, metavar="FILE", help="Where to save it. [its own name]")
@pass_site
def save(site: "Site", number: int, output: Path | None) -> None:
    """Save a document as a file. An existing file is never replaced."""
    from checker.documents.attachments import read_document
    from reports.files import harmless_name, write_whole

    name, content = read_document(site, number)
    target = output or Path(harmless_name(name))
    if os.path.lexists(target):
        raise BadInput(f"{target} exists already. Name another file with -o.")
    write_whole(target, content)
    say(f"Saved as {target}")


@documents.command()
@number_argument
@reason_option
@pass_site
def withdraw(site: "Site", number: int, reason: str) -> None:
    """Withdraw a wrong or superseded document. It stays in the ledger, and reports no longer list it."""
    from checker.documents.attachments import withdraw_document

    say(f"{withdraw_document(site, number, reason).name} is withdrawn.")


def _list(site: "Site", tags: tuple[str, ...], as_json: bool, **filters: Any) -> None:
    from checker.documents.attachments import list_documents
    from checker.ledger import bodies
    from checker.register.revisions import require_tags
    from reports.wording import file_size

    require_tags(site, [tag for tag in tags if not site.latest(bodies.RECORD, tag)])
    found = list_documents(site, tags=tags or None, **filters)
    if as_json:
        say_json({"documents": [each.as_json() for each in found]})
    elif not found:
        say("No document is attached. `reliefcheck attach` adds one.")
    else:
        rows = (
            (
                each.number,
                each.belongs_to,
                each.name,
                each.title,
                file_size(each.size),
                each.sha256[:12],
                f"{each.withdrawn}: {each.withdrawn.reason}" if each.withdrawn else "",
            )
            for each in found
        )
        say_table(("Number", "Attached to", "File", "Title", "Size", "SHA-256", "Note"), rows, right=("Number", "Size"))
