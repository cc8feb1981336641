"""`reliefcheck init`."""

import shlex
from pathlib import Path

import click

from checker.cli.options import FILE
from checker.cli.terminal import say


@click.command()
@click.argument("file", type=FILE, default="register.yaml")
def init(file: Path) -> None:
    """Write an example register to start from, by default as register.yaml."""
    from checker.register.example import write_example

    written = write_example(file)
    say(f"Wrote {written}. Put your own equipment in it, then run:")
    say(f"  reliefcheck check {shlex.quote(str(written))} --pdf report.pdf")
