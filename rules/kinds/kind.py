"""How a kind of record is declared."""

import functools
import pkgutil
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeVar

from rules.engine.subjects import Subject
from rules.kinds.company import load_company_modules

Value = TypeVar("Value")


class Reference(NamedTuple):
    """A key that holds the tag of a record of this `kind`, or a list of such tags."""

    key: str
    kind: str
    never: tuple[str, ...] = ()
    """Words that name no record."""


class Page(NamedTuple):
    """A worksheet, and the keys that always get a column on it."""

    name: str
    usual: str
    part: str = ""
    """The start of the paths of what a row holds, as in `scenarios.*.`; empty for the record itself."""
    titles: str = ""
    """What else such a sheet is called, parted by `|`."""


class Headings(NamedTuple):
    """What registers call a key, in the notation of `rules.records.value_type.key`."""

    plain: str = ""
    loose: str = ""


@dataclass(frozen=True, eq=False)
class Kind:
    """All that intake, grouping, judging, export, the form, the API and the manual know of a kind of record."""

    name: str
    list_name: str
    """Its list in a YAML or JSON register."""
    one: str
    """One of them, with the article."""
    model: Any
    """Its model, or `module:name` of it: the models are slow to load, and most commands need none."""
    subjects: tuple[Subject, ...]
    """A link named after a reference leads to the records named. `rules.judging.sheets` lays out the others."""
    pages: tuple[Page, ...]
    settle: Any = None
    """The function that checks its keys against each other, given like the model."""
    references: tuple[Reference, ...] = ()
    headings: Mapping[str, Headings] = field(default_factory=dict)
    """By path: what only this kind's sheets call a key that it shares with others, such as its tag."""
    item: str = ""
    """The key that names the protected item which a record is, or protects. One item's records are judged together."""

    many: str = ""
    """Several of them, where the list's name will not do."""

    def counted(self, count: int) -> str:
        """Such as `1 device`, or `3 items of equipment`."""
        return f"{count} {self.one.partition(' ')[2] if count == 1 else self.many or self.list_name}"

    def __post_init__(self) -> None:
        if any(self.name == other.name or self.list_name == other.list_name for other in _DECLARED.values()):
            raise ValueError(f"the kind {self.name} is declared twice")
        _DECLARED[self.name] = self


_DECLARED: dict[str, Kind] = {}


class Index(Mapping[str, Value]):
    """Something of every kind, a company's too, by one of the kind's names. `besides` belongs to no kind."""

    def __init__(self, of: Callable[[Kind], Value], by: str = "name", besides: Mapping[str, Value] = {}) -> None:
        self._of, self._by, self._besides = of, by, besides
        self._found = dict(besides)

    def _kinds(self) -> dict[str, Kind]:
        load_company_modules()
        return {getattr(kind, self._by): kind for kind in _DECLARED.values()}

    def __getitem__(self, name: str) -> Value:
        if name not in self._found:
            self._found[name] = self._of(self._kinds()[name])
        return self._found[name]

    def __iter__(self) -> Iterator[str]:
        return iter((*self._kinds(), *self._besides))

    def __len__(self) -> int:
        return len(self._kinds()) + len(self._besides)


KINDS = Index(lambda kind: kind)
LISTS = Index(lambda kind: kind.name, by="list_name")
"""The kind of record in each list of a register."""


@functools.cache
def loaded(declared: Any) -> Any:
    """A kind's model, or its function to settle a record."""
    return pkgutil.resolve_name(declared) if isinstance(declared, str) else declared
