"""How the value of one key is read, bounded and written, and the base of all the record models."""

import functools
import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from pydantic import BaseModel, ConfigDict, Field
from pydantic_core import CoreSchema, core_schema

from rules.records.spelling import Placeholder, Unreadable, is_nothing, is_unknown, quoted, tidy

LONGEST_TEXT = 10_000


def as_text(value: Any) -> str:
    """One typed value as text. A program may hand over numbers and booleans where a file has text."""
    if isinstance(value, str):
        if len(value) > LONGEST_TEXT:
            raise Unreadable(f"{quoted(value)} is longer than {LONGEST_TEXT:,} characters")
        if "\0" in value or (not value.isascii() and re.search("[\ud800-\udfff]", value)):
            raise Unreadable(f"{quoted(value)} holds a character that is not text; type it again")
        return value
    if value is None:
        raise Placeholder("")
    if isinstance(value, bool | int | float):
        return str(value).lower()
    raise Unreadable(f"one value is expected here, not {'a list' if isinstance(value, list) else 'keys and values'}")


@dataclass(frozen=True)
class ValueType:
    """A kind of value. In a model, it is the annotation that turns text into the stored value.

    `parse` gets text, or for a `compound` entry whatever was typed. `write` is its inverse,
    and `show` makes one text of what that wrote, for a cell, a field or a page. `parse` reads that text too.
    `units` are the usual ones, and `bounds` says in words what is possible. A `literal` entry takes `N/A` and the
    like as they stand. An `example` shows in an empty field.
    """

    dimension: str
    parse: Callable[[Any], Any]
    write: Callable[[Any], Any] = str
    units: tuple[str, ...] = ()
    choices: tuple[str, ...] = ()
    bounds: str = ""
    compound: bool = False
    literal: bool = False
    show: Callable[[Any], str] = str
    example: str = ""

    @property
    def is_worded(self) -> bool:
        """Whether it is written in words or signs of its own, and so has neither a unit nor a decimal mark."""
        return not self.units and self.dimension not in ("number", "share", "count", "molar mass", "strength")

    def where(self, possible: Callable[[Any], bool], bounds: str) -> "ValueType":
        """The same entry, refusing any value that is not `possible`. `bounds` completes "it must be ..."."""

        def parse(text: str) -> Any:
            value = self.parse(text)
            if not possible(value):
                raise Unreadable(f"{quoted(text)} is impossible: it must be {bounds}")
            return value

        return replace(self, parse=parse, bounds=bounds)

    def above_zero(self) -> "ValueType":
        """The same entry, for a quantity that cannot be zero or negative."""
        return self.where(lambda value: magnitude(value) > 0, "above zero")

    def not_negative(self) -> "ValueType":
        """The same entry, for a quantity that may be zero."""
        return self.where(lambda value: magnitude(value) >= 0, "zero or more")

    @functools.cached_property
    def read(self) -> Callable[[Any], Any]:
        """From a typed value to the stored one. A register repeats itself, so each distinct text is parsed once."""

        @functools.lru_cache(maxsize=16384)
        def read_text(text: str) -> Any:
            # A key with choices has a default, which must not stand in for `TBD`.
            is_placeholder = is_nothing(as_text(text)) and (not self.literal or (self.choices and is_unknown(text)))
            if is_placeholder or not tidy(text):
                raise Placeholder(tidy(text), anywhere=self.dimension == "text")
            return self.parse(text)

        def read(value: Any) -> Any:
            if type(value) is str:
                return read_text(value)
            if isinstance(value, list) and len(value) == 1 and is_unknown(str(value[0])) and self.compound:
                value = value[0]
            if self.compound and isinstance(value, dict | list):
                return self.parse(value)
            return read_text(as_text(value))

        return read

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> CoreSchema:
        return core_schema.no_info_plain_validator_function(self.read)


def magnitude(value: Any) -> float:
    """The number in a stored value, also where a key says what it refers to, as in `{"share": 0.07}`."""
    return float(next(iter(value.values())) if isinstance(value, dict) else value)


def key(
    description: str,
    label: str = "",
    *,
    headings: str = "",
    loose: str = "",
    usual: bool = False,
    item: str = "",
    within: str = "",
    column: str = "",
    required: bool = False,
) -> Any:
    """A key of a model. Its `label` is what users read, as it stands within a sentence; by default its name.

    `headings` are what registers call it besides, and `loose` those that count only where no column has a better
    one: commas part them, `a|b` is either word, and `a?` may be left out. A `usual` key shows on the form even while
    it is empty, and a `usual` list starts with an item. A list names one `item`. `within` words a `{key}` inside this
    `{part}`. `column` heads it in a workbook, if its name will not do.
    """
    shown: dict[str, Any] = {"headings": headings, "loose": loose, "usual": usual, "item": item, "within": within}
    shown["column"] = column
    return Field(... if required else None, title=label, description=description, json_schema_extra=shown)


class Model(BaseModel):
    """A record, or a part of one. A key that was not given stays absent when it is stored."""

    model_config = ConfigDict(extra="forbid", defer_build=True)
