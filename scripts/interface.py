"""Lists all that users' programs rely on. `python -m scripts.interface` adds what is new to the released list."""

import importlib
import inspect
import json
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import click
from click.testing import CliRunner

from checker import api
from checker.cli import main
from checker.service.app import create_app
from rules.catalogue import definitions
from rules.records.keys import keys_of
from rules.records.models import MODELS

RELEASED = Path(__file__).parent.parent / "fixtures" / "released" / "interface.txt"
MODULES = ("checker.api", "checker.intake", "rules.engine", "rules.judging")
OTHER_NAMES = ("rules.engine.verdict.verdicts_of", "rules.engine.verdict.Verdict", "rules.profiles.make_profile")
KEYED_BY_NAME = ("inputs", "fields")
"""JSON objects whose keys are data."""
JSON_COMMANDS = (
    *(
        "import register.yaml",
        "check",
        "moc change.yaml",
        "history PSV-101",
        "remedy PSV-101",
        "missing",
        "runs",
        "log",
    ),
    *("skipped", "verify", "findings", "proposals", "revalidation", "identity"),
)
CHANGE = (
    "devices: [{tag: PSV-101, type: conventional, set_pressure: 12 barg, mawp: 10 barg, scenarios: [{name: fire}]}]"
)


def _commands(command: click.Command, name: str) -> Iterator[str]:
    yield f"command {name}"
    for parameter in command.params:
        if isinstance(parameter, click.Option):
            yield from (f"flag {name} {flag}" for flag in parameter.opts + parameter.secondary_opts)
    if isinstance(command, click.Group):
        context = click.Context(command)
        for inner in command.list_commands(context):
            if found := command.get_command(context, inner):
                yield from _commands(found, f"{name} {inner}")


def _keys(value: Any, path: str) -> Iterator[str]:
    if isinstance(value, list):
        for item in value:
            yield from _keys(item, path)
    elif isinstance(value, dict):
        for key, item in value.items():
            inner = f"{path}.{'*' if path.endswith(KEYED_BY_NAME) else key}"
            yield inner
            yield from _keys(item, inner)


def _json_keys(folder: Path) -> Iterator[str]:
    def run(line: str) -> str:
        arguments = [str(folder / word) if word.endswith(".yaml") else word for word in line.split()]
        return CliRunner().invoke(main, ["--home", str(folder / "home"), *arguments], catch_exceptions=False).stdout

    run("init register.yaml")
    (folder / "change.yaml").write_text(CHANGE, encoding="utf-8")
    for line in JSON_COMMANDS:
        yield from _keys(json.loads(run(f"{line} --json")), f"json {line.split()[0]} ")
        if line.startswith("moc"):
            run("check change.yaml")


def _routes(folder: Path) -> Iterator[str]:
    with api.Site(folder / "home") as site:
        described = create_app(site).openapi()
    for path, methods in described["paths"].items():
        for method, operation in methods.items():
            yield f"route {method.upper()} {path}"
            yield from (f"route {method.upper()} {path} {each['name']}" for each in operation.get("parameters", ()))
    for name, schema in described["components"]["schemas"].items():
        yield from (f"schema {name}.{key}" for key in schema.get("properties", ()))


def _python(name: str) -> Iterator[str]:
    module, _, attribute = name.rpartition(".")
    found = getattr(importlib.import_module(module), attribute)
    yield f"python {name}"
    if inspect.isfunction(found):
        yield from (f"python {name}({parameter})" for parameter in inspect.signature(found).parameters)
    elif inspect.isclass(found):
        members = [*vars(found), *inspect.get_annotations(found)]
        yield from (f"python {name}.{member}" for member in members if not member.startswith("_"))


def interface() -> set[str]:
    """A line for each command, flag, JSON key, route, Python name, record key, rule and profile setting."""
    names = [f"{module}.{name}" for module in MODULES for name in importlib.import_module(module).__all__]
    lines = {*_commands(main, "reliefcheck"), *(line for name in (*names, *OTHER_NAMES) for line in _python(name))}
    lines |= {f"key {kind} {key.path}" for kind in MODELS for key in keys_of(kind)}
    lines |= {f"rule {rule}" for rule in definitions()["rules"]} | {
        f"setting {name}" for name in definitions()["settings"]
    }
    with tempfile.TemporaryDirectory() as folder:
        return lines | {*_json_keys(Path(folder)), *_routes(Path(folder))}


def released() -> set[str]:
    """The lines that a release has had."""
    return set(RELEASED.read_text(encoding="utf-8").splitlines())


if __name__ == "__main__":
    RELEASED.write_text("".join(f"{line}\n" for line in sorted(released() | interface())), encoding="utf-8")
