"""The kinds of record, and what their models say of each key."""

import functools
import typing
from collections.abc import Callable
from typing import NamedTuple

from rules.records.device import Device, settle_device
from rules.records.exchanger import Exchanger, settle_exchanger
from rules.records.header import Header, settle_header
from rules.records.line import Line, settle_line
from rules.records.scrutiny import Part, Scrutiny
from rules.records.site import Site
from rules.records.value_type import Model, ValueType

MODELS: dict[str, type[Model]] = {
    "device": Device,
    "line": Line,
    "header": Header,
    "exchanger": Exchanger,
    "site": Site,
}
SETTLERS: dict[str, Callable[[Part, Scrutiny], None]] = {
    "device": settle_device,
    "line": settle_line,
    "header": settle_header,
    "exchanger": settle_exchanger,
}
LISTS = {f"{kind}s": kind for kind in SETTLERS}
"""The kind of record in each list of a register."""


class Member(NamedTuple):
    """A key of a model. It holds a value (`entry`), or a part (`model`), or `many` such parts. See `key`."""

    description: str
    entry: ValueType | None = None
    model: type[Model] | None = None
    many: bool = False
    label: str = ""
    headings: str = ""
    loose: str = ""
    usual: bool = False
    item: str = ""
    within: str = ""


@functools.cache
def members(model: type[Model]) -> dict[str, Member]:
    """The keys of a model, in their order."""
    found = {}
    for name, field in model.model_fields.items():
        shown = typing.cast(dict[str, typing.Any], field.json_schema_extra)
        member = Member(field.description or "", label=field.title or name.replace("_", " "), **shown)
        if types := [each for each in field.metadata if isinstance(each, ValueType)]:
            found[name] = member._replace(entry=types[0])
        elif held := typing.get_args(field.annotation):
            found[name] = member._replace(model=held[0], many=True)
        else:
            found[name] = member._replace(model=typing.cast(type[Model], field.annotation))
    return found
