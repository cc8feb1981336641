"""A record as the fields of a form, and back. Both ways follow the record's model, so a new key needs nothing here."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from rules.phrases import capitalised
from rules.records.models import members
from rules.records.parsing import MEANINGFUL_WHEN_EMPTY
from rules.records.value_type import Model, ValueType

PREFIX = "record."
NONE = ".none"
"""After a list's path: the box that states that there is none, which is not the same as not knowing."""

Typed = dict[str, Any]


class Field(NamedTuple):
    """One value."""

    path: str
    label: str
    description: str
    entry: ValueType
    text: str
    faults: list[str]
    is_wanted: bool
    """Whether a verdict waits for it."""
    is_none: bool | None
    """For a list that may be stated to be empty, whether it is."""


@dataclass
class Part:
    """Fields that belong together, and the parts and lists within. `more` are those that are folded away."""

    path: str
    title: str
    faults: list[str]
    fields: list[Field] = field(default_factory=list)
    parts: list["Part"] = field(default_factory=list)
    more_fields: list[Field] = field(default_factory=list)
    more_parts: list["Part"] = field(default_factory=list)
    lists: list["Items"] = field(default_factory=list)


class Items(NamedTuple):
    """Pipes or scenarios."""

    path: str
    noun: str
    parts: list[Part]
    faults: list[str]
    is_none: bool | None


def read_form(model: type[Model], form: Mapping[str, str], at: str = PREFIX) -> Typed:
    """The record as it would stand in a file. A field that is empty is a key that is not given."""
    typed: Typed = {}
    for name, (_, entry, inner, many, *_) in members(model).items():
        path = at + name
        value: Any = form.get(path, "").strip()
        if entry and entry.dimension == "list":
            value = [line for line in value.split("\n") if line.strip()]
        elif inner and many:
            value = []
            while f"{path}.{len(value) + 1}" in form:
                value.append(read_form(inner, form, f"{path}.{len(value) + 1}."))
        elif inner:
            value = read_form(inner, form, f"{path}.")
        if value or (value == [] and path + NONE in form):
            typed[name] = value
    return typed


def blank(model: type[Model]) -> Typed:
    """A new record. Each of its usual lists starts with an item."""
    return {name: [{}] for name, member in members(model).items() if member.many and member.usual}


def rearrange(model: type[Model], typed: Typed, add: str, remove: str) -> None:
    """Adds an item to the list `add`, or takes out the item `remove`. An emptied list is not given."""
    lists = [name for name, member in members(model).items() if member.many]
    if add in lists:
        typed.setdefault(add, []).append({})
    name = remove.partition(".")[0]
    if name in lists and name in typed:
        typed[name] = [item for place, item in enumerate(typed[name], 1) if f"{name}.{place}" != remove]
        if not typed[name]:
            del typed[name]


class Layout(NamedTuple):
    """Lays a record out, with its faults (path and message) beside their fields."""

    faults: Collection[tuple[str, str]] = ()
    wanted: Collection[str] = ()

    def part(self, model: type[Model], typed: Mapping[str, Any] | str, path: str = "", title: str = "") -> Part:
        """The part of a model. A fluid may be typed as its name alone."""
        values = {"name": typed} if isinstance(typed, str) else typed
        part = Part(path, title, [message for own, message in self.faults if own == path])
        for name, member in members(model).items():
            description, entry, inner, many, *_ = member
            own, value = f"{path}.{name}".lstrip("."), values.get(name)
            label = capitalised(member.label)
            is_none = value == [] if name in MEANINGFUL_WHEN_EMPTY else None
            named = (*self.wanted, *(fault[0] for fault in self.faults))
            shows = member.usual or value is not None or any(_is_within(each, own) for each in named)
            if entry:
                faults = [message for at, message in self.faults if _is_within(at, own)]
                text = "" if value is None else entry.show(value)
                made = Field(own, label, description, entry, text, faults, own in self.wanted, is_none)
                (part.fields if shows else part.more_fields).append(made)
            elif inner and many:
                noun, faults = member.item, [message for at, message in self.faults if at == own]
                items = enumerate(value or (), 1)
                parts = [self.part(inner, item, f"{own}.{n}", f"{noun.capitalize()} {n}") for n, item in items]
                part.lists.append(Items(own, noun, parts, faults, is_none))
            elif inner:
                (part.parts if shows else part.more_parts).append(self.part(inner, value or {}, own, label))
        return part


def _is_within(path: str, outer: str) -> bool:
    return f"{path}.".startswith(f"{outer}.")
