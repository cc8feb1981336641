"""The sheets of a register's workbook, and which keys each has."""

from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any

from checker.exporting.columns import Flat, column, flattened, literal
from checker.intake.sheets.headings.mapping import ATTRIBUTE
from checker.intake.sheets.headings.vocabulary import SIDES
from checker.intake.sheets.tables.gathering import NONE
from checker.intake.sheets.tables.left_over import says_spare
from checker.intake.sheets.tables.rows import could_be_misread
from reports.workbook import Field, Table
from reports.workbook.tables import TEXT
from rules.kinds import KINDS, Kind, Page
from rules.records.keys import Key, keys_of
from rules.records.models import Member
from rules.records.values import choice

_SIDE = "Which side of the device. List each side's pipes in the order of flow."
_PIPES = "inlet.*."


def possible_keys(kind: Kind, page: Page) -> list[Key]:
    """Every key that a sheet can hold, by its path within the part."""
    tag, *others = keys_of(kind.name)
    apart = tuple(other.part for other in kind.pages if other.part and not page.part)
    own = [
        key._replace(path=path)
        for key in others
        if key.path.startswith(page.part)
        and not key.path.startswith(apart)
        and "*" not in (path := key.path.removeprefix(page.part))
    ]
    side = Key("side", "choice", SIDES, _SIDE, (), "", Member(_SIDE, choice("a side", SIDES)))
    return [tag, side, *own] if page.part == _PIPES else [tag, *own]


def register_tables(register: Mapping[str, Any], system: str = "si", every_key: bool = False) -> list[Table]:
    """A register, as YAML would hold it, on its sheets. `system` gives the unit of a column that has no value."""
    records = {kind: register.get(kind.list_name, ()) for kind in KINDS.values()}
    tags = Counter(record["tag"].casefold() for listed in records.values() for record in listed)
    tables = []
    for kind, page in ((each, page) for each in KINDS.values() for page in each.pages):
        rows = [row for record in records[kind] for row in _rows(kind, page, record, tags)]
        wanted = {"tag", *page.usual.split()}.union(*rows)
        columns = [
            column(key, page.part, [row.get(key.path) for row in rows], system)
            for key in possible_keys(kind, page)
            if key.path in wanted or (every_key and not {"gas", "liquid", "unmapped"} & set(key.path.split(".")))
        ]
        for heading in dict.fromkeys(path for row in rows for path in row if path.startswith(ATTRIBUTE)):
            columns.append((Field(heading, TEXT), [row.get(heading) for row in rows]))
        cells = list(zip(*(cells for _, cells in columns), strict=True))
        tables.append(Table(page.name, [field for field, _ in columns], cells))
    site = [("Site", literal(register.get("site", ""))), ("Atmosphere", register.get("atmosphere"))]
    hint = "The site's name, and its atmospheric pressure with a unit if that is not 101.325 kPa."
    return [*tables, Table("Site", [Field("Setting"), Field("Value", hint=hint)], site, listing=False)]


def _rows(kind: Kind, page: Page, record: Mapping[str, Any], tags: Counter[str]) -> Iterator[Flat]:
    tag, name = record["tag"], page.part.partition(".")[0]
    apart = {*SIDES, *(other.part.partition(".")[0] for other in kind.pages)}
    own = {key: value for key, value in record.items() if key not in apart}
    owner = {"tag": literal(tag, tags[tag.casefold()] > 1 or says_spare(tag) or could_be_misread(tag, len(own) == 1))}
    if not page.part:
        yield flattened(own) | owner
    elif page.part == _PIPES:
        for side in (side for side in SIDES if side in record):
            yield from (owner | {"side": side} | flattened(pipe) for pipe in record[side] or [{"size": NONE}])
    elif "*" in page.part:
        yield from (owner | flattened(item) for item in record.get(name, ()))
    else:
        yield owner | flattened(record.get(name, {}))
