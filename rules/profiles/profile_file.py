"""A company's profile as a TOML file: `name`, `extends`, `[limits]`, `[assumptions]` and `[not_credible]`."""

import re
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from rules.catalogue import definitions
from rules.errors import BadInput
from rules.physics.causes import SPELLINGS, site_setting
from rules.profiles import BUILT_IN, Profile, make_profile
from rules.profiles.settings import EXCLUSIONS, SECTIONS, parse_setting
from rules.records.choices import chooser
from rules.records.decoding import DEEPEST, MEGABYTE, check_size, decode, load, plain_spaces
from rules.records.equipment import parse_reason
from rules.records.spelling import Unreadable, as_key, is_nothing, letters, nearest, quoted, suggestion
from rules.records.values import parse_name

LARGEST_PROFILE = MEGABYTE
HEADINGS = ("name", "extends", *SECTIONS, EXCLUSIONS)


def read_profile_file(path: Path, uploaded: bytes | None = None) -> Profile:
    """The profile in a file, which is not opened if it was `uploaded`. Without a `name` it is called after the file."""
    try:
        content = load(path, LARGEST_PROFILE) if uploaded is None else uploaded
        check_size(len(content), LARGEST_PROFILE)
        text = plain_spaces(decode(content)[0])
        table = _table(text)
    except BadInput as error:
        hint = "" if path.suffix else f"; the built-in profiles are {' and '.join(BUILT_IN)}"
        raise BadInput(f"Profile {path}: {error}{hint}") from None
    reader = _Reader(path.stem)
    faults = [f"  {path}{_line(text, key)}: {key}: {message}" for key, message in reader.faults(table)]
    if faults:
        raise BadInput("\n".join(["The profile cannot be used.", *faults]))
    return make_profile(reader.name, reader.changes, reader.base)


def _table(text: str) -> dict[str, Any]:
    too_deep = BadInput(f"it is nested more than {DEEPEST} deep")
    # The parser's time grows with the square of a dotted key's parts.
    if re.search(rf"(?m)^(?:[^.=#\n]*+\.){{{DEEPEST}}}", text):
        raise too_deep
    try:
        table = tomllib.loads(text)
    except ValueError as error:
        raise BadInput(f'not valid TOML: {error}; a quantity goes in quotes, as in "3 %"') from None
    except RecursionError:
        raise too_deep from None
    if not table:
        raise BadInput("the file is empty; give it a name, and [limits] or [assumptions]")
    return table


def _line(text: str, path: str) -> str:
    """Where a key stands, as far as a search can tell: the parser keeps no places."""
    name = path.rpartition(".")[2]
    for number, line in enumerate(text.split("\n"), 1):
        if as_key(line.partition("=")[0].rpartition(".")[2].strip(" \t[]\"'")) == name:
            return f", line {number}"
    return ""


class _Reader:
    def __init__(self, name: str) -> None:
        self.name = name
        self.base = "standard"
        self.changes: dict[str, Any] = {}

    def faults(self, table: dict[str, Any]) -> Iterator[tuple[str, str]]:
        """Takes in the table, and gives the key and message of each fault."""
        seen = set()
        for typed_key, value in table.items():
            key = as_key(typed_key)
            if key in seen:
                yield key, "this key is given twice"
            elif key in SECTIONS and isinstance(value, dict):
                yield from self._section(key, value)
            elif key == EXCLUSIONS and isinstance(value, dict):
                yield from self._exclusions(value)
            else:
                try:
                    self._heading(key, value)
                except Unreadable as error:
                    yield key, str(error)
            seen.add(key)
        # A report names its profile, and a reader takes a built-in name to mean the built-in limits.
        if letters(self.name) in BUILT_IN:
            yield "name", f'{quoted(self.name)} is a built-in profile\'s name; give yours another, as in name = "acme"'

    def _heading(self, key: str, value: Any) -> None:
        settings = definitions()["settings"]
        if key in settings:
            raise Unreadable(f"put this key under [{settings[key]['section']}]")
        if key not in HEADINGS:
            raise Unreadable(f"unknown key; {suggestion(key, HEADINGS)}")
        if key in (*SECTIONS, EXCLUSIONS):
            raise Unreadable(f"this is a section; write [{key}] above its settings")
        if not isinstance(value, str) or not value.strip():
            raise Unreadable("text in quotes is expected here")
        if key == "name":
            self.name = parse_name(value)
        elif letters(value) in BUILT_IN:
            self.base = letters(value)
        else:
            raise Unreadable(f"{quoted(value)} is not a built-in profile; {suggestion(value, BUILT_IN)}")

    def _exclusions(self, table: dict[str, Any]) -> Iterator[tuple[str, str]]:
        cause_of = chooser("a cause of overpressure", SPELLINGS)
        for typed_key, reason in table.items():
            try:
                name = site_setting(cause_of(typed_key))
                if name in self.changes:
                    raise Unreadable("this cause is given twice")
                if not isinstance(reason, str) or is_nothing(reason):
                    raise Unreadable("say in quotes why the cause is credible nowhere on the site, or leave it out")
                self.changes[name] = parse_reason(reason)
            except Unreadable as error:
                yield f"{EXCLUSIONS}.{as_key(typed_key)}", str(error)

    def _section(self, section: str, table: dict[str, Any]) -> Iterator[tuple[str, str]]:
        settings = definitions()["settings"]
        for typed_key, value in table.items():
            key = as_key(typed_key)
            path = f"{section}.{key}"
            if key in HEADINGS:
                yield path, "put this key at the top of the file, above the sections"
            elif key not in settings:
                meant = nearest(key, settings)
                own = ", ".join(name for name, setting in settings.items() if setting["section"] == section)
                yield path, f"unknown key; did you mean {meant}?" if meant else f"unknown key; use one of: {own}"
            elif settings[key]["section"] != section:
                yield path, f"put this key under [{settings[key]['section']}]"
            elif key in self.changes:
                yield path, "this key is given twice"
            else:
                try:
                    self.changes[key] = parse_setting(settings[key], value)
                except Unreadable as error:
                    yield path, str(error)
