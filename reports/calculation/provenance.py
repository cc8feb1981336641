"""Where a record's values came from: the file, the place in it, and the text as typed."""

from collections.abc import Iterator
from pathlib import PureWindowsPath
from typing import Any

from reports.evidence import Revision
from reports.wording import in_words, moment


def origin_of_record(revision: Revision) -> str:
    """The revision, who stored it and when, and its file with the whole hash."""
    source = revision["source"]
    stored = f"Revision {revision['revision']}" if revision["revision"] else "Proposed"
    file = f", from {source['file']}" if source.get("file") else ""
    digest = f" (SHA-256 {source['sha256']})" if source.get("sha256") else ""
    return f"{stored}, by {revision['by']}, {moment(revision['at'])}{file}{digest}"


def file_of(revision: Revision) -> str:
    """The record's file and the start of its hash; empty if it came from none."""
    source = revision["source"]
    return f"{PureWindowsPath(source['file']).name}, SHA-256 {source['sha256'][:12]}…" if source.get("sha256") else ""


def as_typed_at(revision: Revision, path: str) -> str:
    """The place and the text that gave a value, such as `Devices!C7 “50 psig”`; empty if they were not kept."""
    values = revision["source"].get("values", {})
    # A fluid's name is typed one step above where it is stored, and fittings one step below.
    for candidate in (path, path.rpartition(".")[0] if path.endswith(".name") else path):
        if candidate in values:
            return "{} “{}”".format(*values[candidate])
    below = {key.removeprefix(f"{path}."): value for key, value in values.items() if key.startswith(f"{path}.")}
    if not below:
        return ""
    places = ", ".join(dict.fromkeys(place for place, _ in below.values()))
    return f"{places} “{', '.join(f'{key}: {text}' for key, (_, text) in below.items())}”"


def as_entered(revision: Revision) -> list[list[str]]:
    """A row for each part of a record, such as `inlet 1`, with its keys and their values as typed."""
    typed = {path: text for path, (_, text) in revision["source"].get("values", {}).items()}
    if not typed:
        from rules.records import as_typed

        typed = dict(_leaves(as_typed(revision["record"])))
    parts: dict[str, list[str]] = {}
    for path, text in typed.items():
        steps = path.split(".")
        depth = 2 if len(steps) > 2 and steps[1].isdecimal() else int(len(steps) > 1 and not steps[1].isdecimal())
        part = " ".join(steps[:depth]).replace("scenarios", "scenario") or revision["record"]["kind"]
        if path != "tag" and path.rpartition(".")[0] not in typed:
            parts.setdefault(part, []).append(f"{in_words(' '.join(steps[depth:]))}: {text}")
    return [[part, ";\N{EN SPACE}".join(values)] for part, values in parts.items()]


def _leaves(value: Any, path: str = "") -> Iterator[tuple[str, str]]:
    if isinstance(value, dict | list):
        for key, part in value.items() if isinstance(value, dict) else enumerate(value, 1):
            yield from _leaves(part, f"{path}.{key}".lstrip("."))
    else:
        yield path, str(value)
