"""Options that several commands share."""

import glob
import os
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import click

from rules.errors import BadInput

Command = TypeVar("Command", bound=Callable[..., Any])


def shell_expands() -> bool:
    """Whether the shell has put in `~`, variables and wildcards. On Windows that is left to the program."""
    return sys.platform != "win32"


def expanded(name: str) -> str:
    """A file's name with `~` and variables put in, where no shell has done so and no file has that very name."""
    return name if shell_expands() or os.path.lexists(name) else os.path.expandvars(os.path.expanduser(name))


class _FileName(click.Path):
    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        return super().convert(expanded(value) if isinstance(value, str) else value, param, ctx)


FILE = _FileName(path_type=Path, readable=False)
"""The functions beneath say what is wrong with a path, and all such faults at once."""

json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON, in SI units.")
units_option = click.option(
    "--units",
    type=click.Choice(["si", "us"], case_sensitive=False),
    default="si",
    envvar="RELIEFCHECK_UNITS",
    help="Show SI or US customary units. [RELIEFCHECK_UNITS, or si]",
)
profile_option = click.option(
    "--profile", metavar="NAME|FILE", default="standard", help="standard (the default), norsok, or a TOML file."
)
mapping_option = click.option("--mapping", type=FILE, metavar="FILE", help="How to read a spreadsheet's columns.")
skip_bad_option = click.option("--skip-bad", is_flag=True, help="Take the sound records, and log the rest as skipped.")
keep_approved_option = click.option(
    "--keep-approved", is_flag=True, help="Keep the values of approved proposals where the files would undo them."
)
pdf_option = click.option("--pdf", type=FILE, metavar="OUT", help="Also write the signed report.")


def files_argument(*, required: bool = False) -> Callable[[Command], Command]:
    """The files after a command. A wildcard in one works on Windows too."""

    def matching(_: click.Context, __: click.Parameter, files: tuple[Path, ...]) -> tuple[Path, ...]:
        if shell_expands():
            return files
        found = ([] if file.exists() else sorted(glob.glob(str(file), recursive=True)) for file in files)
        return tuple(Path(each) for file, some in zip(files, found, strict=True) for each in some or [str(file)])

    metavar = "FILE..." if required else "[FILE]..."
    return click.argument("files", nargs=-1, required=required, type=FILE, metavar=metavar, callback=matching)


def check_pdf(pdf: Path | None) -> None:
    """Refuses, before anything is stored, a report that could not be written."""
    if pdf:
        from checker.issuing import check_destination

        if pdf.suffix.lower() != ".pdf":
            raise BadInput(f"The name after --pdf must end in .pdf: {pdf}")
        check_destination(pdf)
