"""`reliefcheck template` and `reliefcheck export`."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from checker.cli.frame import pass_site
from checker.cli.options import FILE, units_option
from checker.cli.terminal import say
from reports.wording import counted

if TYPE_CHECKING:
    from checker.site import Site

named_file = click.argument("file", type=FILE, required=False)
output_option = click.option("-o", "--output", type=FILE, metavar="FILE", help="The same as FILE.")


@click.command()
@named_file
@output_option
@units_option
@click.option("--all-keys", is_flag=True, help="Give every input a column, not only the usual ones.")
def template(file: Path | None, output: Path | None, units: str, all_keys: bool) -> None:
    """Write an empty workbook to fill in, with units, drop-down lists and examples.

    FILE is register.xlsx unless you name another. An existing file is never replaced.

    \b
      reliefcheck template our-register.xlsx --units us
    """
    from checker.exporting import write_template

    target = _target(file, output) or Path("register.xlsx")
    write_template(target, units, all_keys)
    say(f"Wrote {target}. Fill it in, then run: reliefcheck check {target}")


@click.command()
@named_file
@output_option
@pass_site
def export(site: "Site", file: Path | None, output: Path | None) -> None:
    """Write the register to an .xlsx, .yaml or .json file. Importing it again changes nothing.

    \b
      reliefcheck export -o register.xlsx
    """
    from checker.exporting import export_register

    if not (target := _target(file, output)):
        raise click.UsageError("Name the file to write, as in: reliefcheck export -o register.xlsx")
    say(f"Wrote {counted(export_register(site, target), 'record')} to {target}.")


def _target(file: Path | None, output: Path | None) -> Path | None:
    if file and output:
        raise click.UsageError("Name one file, with or without -o.")
    return file or output
