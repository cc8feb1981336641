"""The options before the command, the table of commands, and the turning of faults into exit codes."""

import atexit
import functools
import gc
import importlib
import itertools
import os
import sys
from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, NoReturn

import click

from checker.cli.encoding import spell_what_cannot_be_shown
from checker.cli.options import expanded
from checker.cli.terminal import warn
from rules.errors import BadInput

Commands = Mapping[str, Mapping[str, tuple[str, str]]]

SITE_OPTIONS = ("--home", "--db", "--by")
INTERRUPTED = 130
PIPE_CLOSED = 141
"""As a shell reports the signals. Click would exit with 1, which here means a finding or an alteration."""


class _Frame(click.Group):
    def __init__(self, sections: Commands, **settings: Any) -> None:
        super().__init__(**settings)
        self.sections = sections
        self.places = {name: place for section in sections.values() for name, (place, _) in section.items()}

    def main(self, *arguments: Any, **options: Any) -> Any:
        """On Windows, click would put in `~`, variables and wildcards everywhere, a reason's text included."""
        spell_what_cannot_be_shown()
        options["windows_expand_args"] = False
        return super().main(*arguments, **options)

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """The options that name the site may also follow the command."""
        before: list[str] = []
        after: list[str] = []
        words = iter(args)
        for word in words:
            if word == "--":
                after += [word, *words]
            elif word.partition("=")[0] in SITE_OPTIONS:
                before += [word] if "=" in word else [word, *itertools.islice(words, 1)]
            else:
                after.append(word)
        # An option that lacks its value must not take the command's name for one.
        lacks_value = before and before[-1] in SITE_OPTIONS
        return super().parse_args(ctx, before if lacks_value else before + after)

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.places)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self.places:
            return None
        module, _, name = self.places[cmd_name].partition(":")
        command: click.Command = getattr(importlib.import_module(f"checker.cli.{module}"), name)
        return command

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        if args[0] not in self.places and not ctx.resilient_parsing:
            import difflib

            near = difflib.get_close_matches(args[0].lower(), self.places, n=1)
            ctx.fail(f"No such command {args[0]!r}." + (f" Did you mean {near[0]!r}?" if near else ""))
        return super().resolve_command(ctx, args)

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        width = max(map(len, self.places))
        for title, section in self.sections.items():
            with formatter.section(title):
                formatter.write_dl([(name.ljust(width), summary) for name, (_, summary) in section.items()])

    def invoke(self, ctx: click.Context) -> Any:
        try:
            try:
                return super().invoke(ctx)
            finally:
                if sys.stdout:
                    sys.stdout.flush()
        except BadInput as error:
            _stop(f"Error: {error}", 2)
        except KeyboardInterrupt:
            _stop("Interrupted. Unfinished work was not stored.", INTERRUPTED)
        except OSError as error:
            _abandon_output()
            if isinstance(error, BrokenPipeError):
                ctx.exit(PIPE_CLOSED)
            _stop(f"Error: {error.filename or 'Cannot go on'}: {error.strerror or error}.", 2)


def _stop(message: str, code: int) -> NoReturn:
    # On a full disk even the message may fail, and the exit code must still be right.
    with suppress(OSError):
        warn(message)
    raise click.exceptions.Exit(code)


def _abandon_output() -> None:
    """Python flushes standard output once more as it exits, and would report the same fault."""
    if sys.__stdout__ and sys.stdout is sys.__stdout__:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.__stdout__.fileno())


def make_main(commands: Commands) -> click.Group:
    """The `reliefcheck` command."""

    @click.group(
        "reliefcheck",
        cls=_Frame,
        sections=commands,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
        epilog="Exit codes: 0 done; 1 an open finding or an alteration; 2 bad input; 3 an unknown signer.",
    )
    @click.option(
        "--home",
        type=click.Path(readable=False),
        metavar="DIR",
        default=".reliefcheck",
        envvar="RELIEFCHECK_HOME",
        help="The folder of the ledger and the signing identity. [RELIEFCHECK_HOME, or ./.reliefcheck]",
    )
    @click.option("--db", metavar="URL", envvar="RELIEFCHECK_DB", help="A PostgreSQL database to use. [RELIEFCHECK_DB]")
    @click.option("--by", metavar="NAME", help="Your name, as the ledger logs it. [the login name]")
    @click.version_option(package_name="reliefcheck", prog_name="reliefcheck", message="%(prog)s %(version)s")
    @click.pass_context
    def main(context: click.Context, home: str, db: str | None, by: str | None) -> None:
        """Judge relief valves, flare piping and exchangers, and issue signed reports.

        \b
        To begin:
          reliefcheck init
          reliefcheck check register.yaml --pdf report.pdf
        """
        if not home.strip():
            context.fail("--home is empty. Name a folder, or leave the option out.")
        context.obj = {"home": Path(expanded(home)), "db": db, "actor": by}

    return main


def pass_site(command: Callable[..., Any]) -> Callable[..., Any]:
    """Gives a command, as its first argument, the `Site` that the options before it name."""

    @functools.wraps(command)
    def with_site(*arguments: Any, **options: Any) -> Any:
        # NumPy's idle threads would spin on the cores that the workers need. No array here is large enough for them.
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
        context = click.get_current_context()
        if context.info_name != "serve":
            _collect_seldom(context)
        from checker.site import Site

        with Site(**context.obj) as site:
            try:
                return command(site, *arguments, **options)
            except (LookupError, TypeError):
                # Commands rely on the indexes, so an altered one can trip them anywhere.
                from checker.ledger.integrity import require_unaltered

                require_unaltered(site.ledger)
                raise

    return with_site


def _collect_seldom(context: click.Context) -> None:
    """A short command makes millions of small objects, and would spend a third of its time looking for cycles."""
    context.call_on_close(functools.partial(gc.set_threshold, *gc.get_threshold()))
    gc.set_threshold(200_000, 5, 50)
    atexit.register(gc.freeze)
