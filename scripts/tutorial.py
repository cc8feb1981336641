"""Runs the tutorial's commands, and writes what they print into its page. `make tutorial` runs this."""

import re
import shlex
import shutil
from contextlib import chdir
from pathlib import Path
from tempfile import TemporaryDirectory

from click.testing import CliRunner

from checker.cli import main

ROOT = Path(__file__).parents[1]
PAGE = ROOT / "docs" / "tutorial.md"
FILES = ROOT / "fixtures" / "tutorial"
BLOCK = re.compile(r"^```console\n(.*?)^```", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^\$ (.*)\n(Error:)?", re.MULTILINE)
PROGRESS = re.compile(r"^[\w ]+: \d+ of \d+\n", re.MULTILINE)
"""Such lines depend on the computer's speed."""
ENVIRONMENT = {"LOGNAME": "engineer"} | dict.fromkeys(("RELIEFCHECK_HOME", "RELIEFCHECK_DB", "RELIEFCHECK_UNITS"))


def output_of(command: str, is_refused: bool) -> str:
    """What a command prints. It must be refused if the page shows an error under it, and otherwise succeed."""
    _, *arguments = shlex.split(command)
    result = CliRunner().invoke(main, arguments, env=ENVIRONMENT, catch_exceptions=False)
    if result.exit_code != (2 if is_refused else 0):
        raise RuntimeError(f"{command}\nexited with {result.exit_code}:\n{result.output}")
    return PROGRESS.sub("", result.output)


def with_outputs(page: str, folder: Path) -> str:
    """The page with fresh output under each command. They run in order, in that folder."""

    def transcript(block: re.Match[str]) -> str:
        steps = (f"$ {command}\n{output_of(command, bool(error))}" for command, error in COMMAND.findall(block[1]))
        return "```console\n" + "\n".join(steps) + "```"

    shutil.copytree(FILES, folder, dirs_exist_ok=True)
    with chdir(folder):
        return BLOCK.sub(transcript, page).replace(f"{folder}/", "")


if __name__ == "__main__":
    with TemporaryDirectory() as scratch:
        PAGE.write_text(with_outputs(PAGE.read_text("utf-8"), Path(scratch)), "utf-8")
