"""Registers in YAML or JSON, as drafts."""

import functools
import re
from typing import Any

from checker.intake.commas import settle_commas
from checker.intake.drafts import Draft, Fault, Reading
from checker.intake.tree import Malformed, Node, json_tree, yaml_tree
from rules.errors import BadInput
from rules.kinds import LISTS
from rules.records.decoding import decode
from rules.records.keys import keys_of
from rules.records.models import MODELS, members
from rules.records.spelling import as_key, suggestion, tidy

TABLES = ("attributes", "unmapped", "composition", "fittings", "tensile_strength", "pump_curve")
"""The keys beneath these are the user's own words, and the table is one value."""

MOST_RECORDS = 200_000
OTHER_FORMATS = {b"PK\x03\x04": "xlsx or .ods", b"\xd0\xcf\x11\xe0": "xls"}


def read_structured(name: str, data: bytes) -> Reading:
    """The drafts in a YAML or JSON register. Raises BadInput if it is not text."""
    if ending := OTHER_FORMATS.get(data[:4]):
        raise BadInput(f"it is not YAML or JSON; if it is a workbook, its name must end in .{ending}")
    text, notice = decode(data)
    reading = Reading(notices=[f"{name}: {notice}"] if notice else [])
    try:
        documents = [json_tree(text)] if _is_json(name, text) else yaml_tree(text)
    except Malformed as error:
        return Reading(faults=[Fault(name, f"line {error.line}", "", "", str(error))])
    site = Draft("site", {}, "line 1")
    documents = [document for document in documents if document[1] is not None]
    if not documents:
        raise BadInput(f"the file is empty; {_expected()}")
    for document in documents:
        _read_register(document, name, reading, site)
    if re.search("[0-9],[0-9]", text):
        settle_commas(name, [*reading.drafts, site])
    reading.site = site if site.typed or site.faults else None
    if not (reading.drafts or reading.site or reading.faults):
        reading.notices.append(f"{name}: it holds no records")
    return reading


def _expected() -> str:
    return f"a register has the lists {', '.join(LISTS)}"


@functools.cache
def _hyphenated(kind: str) -> dict[str, str]:
    """The keys that are spelled with hyphens, as causes are, by their usual spelling."""
    names = (key.path.rpartition(".")[2] for key in keys_of(kind))
    return {as_key(name): name for name in names if "-" in name}


def _is_json(name: str, text: str) -> bool:
    return name.casefold().endswith(".json") and bool(text.strip())


def _read_register(document: Node, file: str, reading: Reading, site: Draft) -> None:
    def refuse(line: int, path: str, message: str) -> None:
        reading.faults.append(Fault(file, f"line {line}", "", path, message))

    if type(document[1]) is not tuple:
        return refuse(document[0], "", f"this is not a register: {_expected()}")
    seen = set()
    for typed_key, line, (_, value) in document[1]:
        key = as_key(typed_key)
        if key in seen or key in site.values:
            refuse(line, key, "this key is given twice; put all its records in one list")
        seen.add(key)
        if key in members(MODELS["site"]):
            site.typed[key] = _typed((line, value), key, site, file)
        elif key not in LISTS:
            refuse(line, key, f"unknown key; {suggestion(key, [*LISTS, *members(MODELS['site'])])}")
        elif type(value) is list and len(reading.drafts) + len(value) > MOST_RECORDS:
            refuse(line, key, f"the file has more than {MOST_RECORDS:,} records, which is the limit; split it")
        elif type(value) is list:
            reading.drafts += [_draft(LISTS[key], item, file) for item in value]
        elif value is not None:
            refuse(line, key, "a list of records is expected here, each starting with '- tag:'")
    return None


def _draft(kind: str, node: Node, file: str) -> Draft:
    draft = Draft(kind, {}, f"line {node[0]}")
    if type(node[1]) is tuple:
        draft.typed = _keyed(node[1], "", draft, file)
    else:
        draft.faults.append(Fault(file, draft.place, "", "", "a record is keys and values, as in '- tag: PSV-101'"))
    return draft


def _keyed(pairs: Any, at: str, draft: Draft, file: str) -> dict[str, Any]:
    typed: dict[str, Any] = {}
    hyphenated = _hyphenated(draft.kind)
    for typed_key, line, node in pairs:
        key = as_key(typed_key)
        key = hyphenated.get(key, key)
        if key in typed:
            draft.faults.append(Fault(file, f"line {line}", "", at + key, "this key is given twice"))
        elif type(node[1]) is str:
            typed[key] = node[1]
            draft.values[at + key] = f"line {node[0]}", node[1]
        elif key in TABLES and type(node[1]) is tuple:
            typed[key] = _table(node[1], at + key, draft, file)
            draft.values[at + key] = f"line {line}", "; ".join(f"{name}: {text}" for name, text in typed[key].items())
        else:
            typed[key] = _typed((line, node[1]), at + key, draft, file)
    return typed


def _table(pairs: Any, path: str, draft: Draft, file: str) -> dict[str, Any]:
    table: dict[str, Any] = {}
    for name, line, node in pairs:
        if tidy(name) in table:
            draft.faults.append(Fault(file, f"line {line}", "", path, f"{tidy(name)} is given twice"))
        table[tidy(name)] = _typed(node, f"{path}.{tidy(name)}", draft, file)
    return table


def _typed(node: Node, path: str, draft: Draft, file: str) -> Any:
    line, value = node
    if type(value) is tuple and value:
        return _keyed(value, f"{path}.", draft, file)
    if type(value) is list and value:
        return [_typed(item, f"{path}.{position}", draft, file) for position, item in enumerate(value, 1)]
    draft.values[path] = f"line {line}", "[]" if value == [] else value or ""
    return {} if value == () else value
