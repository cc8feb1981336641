"""From a stored record back to what a user would type."""

from collections.abc import Mapping
from typing import Any

from rules.engine.entered import UNKNOWN
from rules.records.models import MODELS, members
from rules.records.spelling import TBD
from rules.records.value_type import Model


def as_typed(record: Mapping[str, Any]) -> dict[str, Any]:
    """The record with every value as text, and without its `kind`. Reading it gives the identical record."""
    return _typed(MODELS[record["kind"]], record)


def site_as_typed(site: Mapping[str, Any]) -> dict[str, Any]:
    """The keys that stand beside a register's lists, as text."""
    return _typed(MODELS["site"], site)


def _typed(model: type[Model], part: Mapping[str, Any]) -> dict[str, Any]:
    typed: dict[str, Any] = {}
    for name, (_, entry, inner, many, *_) in members(model).items():
        if name not in part:
            if name in part.get(UNKNOWN, ()):
                typed[name] = TBD
            continue
        value = part[name]
        if entry:
            typed[name] = entry.write(value)
        elif inner and many:
            typed[name] = [_typed(inner, item) for item in value]
        elif inner:
            typed[name] = value["name"] if value.keys() == {"name"} else _typed(inner, value)
    return typed
