"""The model of each kind of record, and what it says of each key."""

import functools
import typing
from typing import NamedTuple

from rules.kinds.kind import Index, loaded
from rules.records.site import Site
from rules.records.value_type import Model, ValueType

MODELS: Index[type[Model]] = Index(lambda kind: loaded(kind.model), besides={"site": Site})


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
    column: str = ""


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
