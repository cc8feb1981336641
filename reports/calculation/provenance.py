"""Where a record's values came from: the file, the place in it, and the text as typed."""

import re
from collections.abc import Iterator, Mapping
from pathlib import PureWindowsPath
from typing import Any

from reports.evidence import Revision
from reports.wording import moment
from rules.phrases import capitalised
from rules.records.labels import label_of


def origin_of_record(revision: Revision) -> str:
    """The revision, who stored it and when, and its file with the whole hash."""
    source = revision["source"]
    stored = f"Revision {revision['revision']}" if revision["revision"] else "Proposed"
    file = f", from {source['file']}" if source.get("file") else ""
    digest = f" (SHA-256 {source['sha256']})" if source.get("sha256") else ""
    stored += ", a data entry" * ("entered" in revision)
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
    inner = (key for key in values if key.startswith(f"{path}.") and key.rpartition(".")[0] not in values)
    below = {key.removeprefix(f"{path}."): values[key] for key in inner}
    if not below:
        return ""
    places = ", ".join(dict.fromkeys(place for place, _ in below.values()))
    return f"{places} “{', '.join(f'{key}: {text}' for key, (_, text) in below.items())}”"


def as_entered(revision: Revision) -> dict[str, list[tuple[str, str]]]:
    """For each part of a record, such as an inlet pipe, the labels of its keys and their values as typed."""
    record = revision["record"]
    typed = {path: text for path, (_, text) in revision["source"].get("values", {}).items()}
    if not typed:
        from rules.records import as_typed

        typed = dict(_leaves(as_typed(record)))
    parts: dict[str, dict[str, list[str]]] = {}
    for path, text in typed.items():
        if path != "tag" and path.rpartition(".")[0] not in typed:
            part, label, name = _placed(path, record)
            parts.setdefault(part, {}).setdefault(label, []).append(f"{name}: {text}" if name else text)
    return {part: [(label, ", ".join(texts)) for label, texts in fields.items()] for part, fields in parts.items()}


def _placed(path: str, record: Mapping[str, Any]) -> tuple[str, str, str]:
    """The part that a key is in, its label within that part and, under a key that holds names, the name."""

    def label(steps: list[str]) -> str:
        return label_of(".".join(steps), kind=record["kind"])

    steps = path.split(".")
    names: list[str] = []
    while len(steps) > 1 and label(steps[:-1]) == label(steps):
        names.insert(0, steps.pop())
    depth = 2 if len(steps) > 2 and steps[1].isdecimal() else int(len(steps) > 1)
    part = label(steps[:depth]) if depth else record["kind"]
    own = re.sub(rf" (of|for|in|on) (the )?{re.escape(part)}$", "", label(steps))
    return capitalised(part), capitalised(own), re.sub(r"^[0-9]+(\.(?=[a-z])|$)", "", ".".join(names))


def _leaves(value: Any, path: str = "") -> Iterator[tuple[str, str]]:
    if isinstance(value, dict | list):
        for key, part in value.items() if isinstance(value, dict) else enumerate(value, 1):
            yield from _leaves(part, f"{path}.{key}".lstrip("."))
    else:
        yield path, str(value)
