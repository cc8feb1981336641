"""The example register that a new user starts from."""

import os
from importlib.resources import files
from pathlib import Path

from reports.files import write_whole
from rules.errors import BadInput


def example_register() -> bytes:
    """The example, as YAML."""
    return files(__package__).joinpath("example.yaml").read_bytes()


def write_example(path: str | os.PathLike[str] = "register.yaml") -> Path:
    """Writes it to a new file, or as `register.yaml` into a folder. It never overwrites."""
    target = Path(path) / "register.yaml" if os.path.isdir(path) else Path(path)
    if os.path.lexists(target):
        raise BadInput(f"{target} exists already, and was left as it is. Name another file.")
    if target.suffix.casefold() not in (".yaml", ".yml"):
        raise BadInput(f"The example is YAML, so end the name in .yaml: {target}. For a workbook, see `template`.")
    write_whole(target, example_register())
    return target
