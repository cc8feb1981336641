"""A flat table of each kind's keys, for templates, forms and the manual."""

import functools
from collections.abc import Iterator
from typing import NamedTuple

from rules.records.models import MODELS, Member, members
from rules.records.value_type import Model


class Key(NamedTuple):
    """One value of a record. In its `path`, `*` stands for a position in a list: `scenarios.*.fluid.k`.

    `dimension` is a physical one, or another type's name, such as text, choice, number, share, count, list, date
    or pipe size. The `choices` of a text are suggestions. `units` are the usual ones, and `bounds` is in words.
    """

    path: str
    dimension: str
    choices: tuple[str, ...]
    description: str
    units: tuple[str, ...]
    bounds: str
    member: Member


@functools.cache
def keys_of(kind: str) -> list[Key]:
    """Every value that a kind of record, or the site, may have."""
    return list(_keys(MODELS[kind], ""))


def _keys(model: type[Model], at: str) -> Iterator[Key]:
    for name, member in members(model).items():
        description, entry, part, many, *_ = member
        if entry:
            yield Key(at + name, entry.dimension, entry.choices, description, entry.units, entry.bounds, member)
        elif part:
            yield from _keys(part, f"{at}{name}.*." if many else f"{at}{name}.")
