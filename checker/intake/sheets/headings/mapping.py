"""The mapping file, in which a site settles once what its own headings, sheets and cells mean."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

import yaml

from checker.intake.sheets.headings.words import Words, in_order
from checker.intake.tree import Malformed, Node, yaml_tree
from rules.errors import BadInput
from rules.kinds import LISTS
from rules.records.decoding import check_size, decode, load
from rules.records.spelling import quoted, suggestion, tidy

MappingFile: TypeAlias = Path | str | tuple[str, bytes] | None
"""A path, or the name and content of an upload."""

IGNORE, KEEP = "ignore", "attribute"
"""A column that is left out, and one that is kept with the record and changes no verdict."""
ATTRIBUTE = "Attribute: "
"""Before a heading, it says the same as `KEEP`."""
PARTS = ("scenarios", "pipes", "tests", "causes")
"""The sheets whose rows belong to records on another."""
LARGEST = 1_000_000
_SECTIONS = ("columns", "sheets", "cells", "corrections", "fire_scenarios", "decimal_mark")


class Correction(NamedTuple):
    """What to `read` where a `column` has the text `typed`. A `tag`, a `row` or a `sheet` narrows it down."""

    column: str
    typed: str
    read: str
    tag: str = ""
    row: str = ""
    sheet: str = ""


@dataclass
class Mapping:
    """All names in it are `folded`."""

    name: str = ""
    columns: dict[Words, str] = field(default_factory=dict)
    """By heading or as `column F`, alone or after the sheet's name: a known heading, `attribute` or `ignore`."""
    sheets: dict[str, str] = field(default_factory=dict)
    cells: dict[str, str] = field(default_factory=dict)
    fire_scenarios: frozenset[str] = frozenset()
    decimal_mark: str = ""
    corrections: list[Correction] = field(default_factory=list)

    def for_heading(self, heading: str) -> str:
        """What the file says of a heading; empty if nothing."""
        return self.columns.get(in_order(heading), "") if self.columns else ""


def sheet_roles() -> tuple[str, ...]:
    """All that a sheet may be."""
    return (*LISTS, *PARTS, "site", IGNORE)


def folded(text: str) -> str:
    """The text without what differs between two typists: letter case and spaces."""
    return tidy(text).casefold()


def advice(section: str, name: str, *values: str) -> str:
    """The end of a message, which says what to write in the mapping file."""
    typed = "'" + tidy(name).replace("'", "''") + "'"
    lines = " or ".join(f"`{typed}: {value}`" for value in values)
    return f"in a mapping file (--mapping), under `{section}:`, write {lines}"


def load_mapping(file: MappingFile) -> Mapping:
    """The mapping in a YAML or JSON file; an empty one for None."""
    if file is None:
        return Mapping()
    return _loaded(file)[0]


def sections_of(file: MappingFile) -> dict[str, Any]:
    """The content of a sound mapping file, as it was written."""
    return {} if file is None else _loaded(file)[1]


def mapping_file(name: str, sections: dict[str, Any]) -> tuple[str, bytes]:
    """The opposite of `sections_of`."""
    filled = {section: entries for section, entries in sections.items() if entries}
    return name, yaml.safe_dump(filled, allow_unicode=True, sort_keys=False, width=200).encode(errors="replace")


def _loaded(file: Path | str | tuple[str, bytes]) -> tuple[Mapping, dict[str, Any]]:
    name = file[0] if isinstance(file, tuple) else str(file)
    try:
        content = _parsed(file[1] if isinstance(file, tuple) else load(file, LARGEST))
        return _mapping(name, content), content
    except BadInput as error:
        raise BadInput(f"the mapping file {name} cannot be used: {error}") from None


def _parsed(data: bytes) -> dict[str, Any]:
    check_size(len(data), LARGEST)
    try:
        documents = yaml_tree(decode(data)[0])
    except Malformed as error:
        raise BadInput(f"line {error.line}: {error}") from None
    content = (_plain(documents[0]) if documents else None) or {}
    if not isinstance(content, dict):
        raise BadInput("it must start with a section, such as `columns:`")
    return {folded(section): entries for section, entries in content.items()}


def _plain(node: Node) -> Any:
    content = node[1]
    if isinstance(content, tuple):
        return {name: _plain(inner) for name, _, inner in content}
    return [_plain(item) for item in content] if isinstance(content, list) else content or ""


def _mapping(name: str, content: dict[str, Any]) -> Mapping:
    if unknown := [section for section in content if section not in _SECTIONS]:
        raise BadInput(f"{quoted(unknown[0])} is not a section; {suggestion(unknown[0], _SECTIONS)}")
    fires, mark = content.get("fire_scenarios") or [], content.get("decimal_mark", "")
    if not isinstance(fires, list) or not all(isinstance(fire, str) for fire in fires):
        raise BadInput("fire_scenarios must be a list of names, as in `fire_scenarios: [Fire]`")
    if mark not in ("", ".", ","):
        raise BadInput("""decimal_mark must be "." or ",", in quotation marks""")
    sheets = {folded(sheet): folded(role) for sheet, role in _pairs(content, "sheets")}
    if unknown := [role for role in sheets.values() if role not in sheet_roles()]:
        raise BadInput(f"{quoted(unknown[0])} is not a kind of sheet; {suggestion(unknown[0], sheet_roles())}")
    columns = {in_order(heading): tidy(meant) or IGNORE for heading, meant in _pairs(content, "columns")}
    cells = {folded(cell): meant for cell, meant in _pairs(content, "cells")}
    return Mapping(name, columns, sheets, cells, frozenset(map(folded, fires)), mark, _corrections(content))


def _corrections(content: dict[str, Any]) -> list[Correction]:
    listed = content.get("corrections") or []
    try:
        if all(isinstance(text, str) for entry in listed for text in entry.values()):
            return [Correction(**entry) for entry in listed]
    except (AttributeError, TypeError):
        pass
    raise BadInput("under `corrections:` each line must read `- {tag: PSV-1, column: Size, typed: 2J8, read: 2J3}`")


def _pairs(content: dict[str, Any], section: str) -> list[tuple[str, str]]:
    entries = content.get(section) or {}
    if not isinstance(entries, dict) or not all(isinstance(value, str) for value in entries.values()):
        raise BadInput(f"under `{section}:` each line must be indented and read `name: meaning`")
    return list(entries.items())
