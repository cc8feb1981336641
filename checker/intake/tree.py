"""YAML and JSON as trees in which every value is text and knows its line.

A node is (line, content). The content is text, None for an empty value, a list of nodes, or for keys and values a
tuple of (key, line, node), in which a repeated key is still there to be reported.
"""

import json
import re
from collections.abc import Callable
from typing import Any, TypeAlias

import yaml

from rules.errors import BadInput
from rules.records.decoding import DEEPEST, plain_spaces
from rules.records.spelling import as_key, quoted

Node: TypeAlias = tuple[int, Any]

MOST_VALUES = 5_000_000
MOST_REPEATED = 1_000_000
"""How many values the aliases in one file may stand for. Long text counts as one for each 100 characters."""

LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
NULLS = ("", "~", "null", "Null", "NULL")
JSON_TOKEN = re.compile(r'(\s*+)("(?:[^"\\\n]++|\\.)*+"|[^\s"{}\[\]:,]++|.|$)')
JSON_WORD = re.compile(r"[-+]?[0-9.][-+0-9.eE]*|true|false|NaN|-?Infinity")


class Malformed(BadInput):
    """The file's syntax is broken, or past a limit, at a `line`."""

    def __init__(self, line: int, message: str) -> None:
        super().__init__(message)
        self.line = line


def _check_depth(depth: int, line: int) -> None:
    if depth > DEEPEST:
        raise Malformed(line, f"it is nested more than {DEEPEST} deep, which no register is")


def _too_many(line: int) -> Malformed:
    return Malformed(
        line, f"it holds more than {MOST_VALUES:,} values, which is the limit; split it into several files"
    )


def yaml_tree(text: str) -> list[Node]:
    """The documents of a YAML file, with their aliases and merge keys resolved."""
    text = plain_spaces(text)
    try:
        return _YamlReader(LOADER(text).get_event).documents()
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        begun = f" {error.context} from line {error.context_mark.line + 1}" if error.context_mark else ""
        shown = text.split("\n", line)[line - 1 : line]
        tabs = "\t" in "".join(shown)
        fix = "indent with spaces, not tabs" if tabs else "check the indentation, brackets and quotes"
        raise Malformed(line, f"not valid YAML: {error.problem}{begun}; {fix}") from None
    except yaml.reader.ReaderError:
        found = yaml.reader.Reader.NON_PRINTABLE.search(text)
        line = text.count("\n", 0, found.start() if found else 0) + 1
        raise Malformed(line, "not valid YAML: it holds a control character; remove it") from None


class _YamlReader:
    """Builds nodes from the parser's events. An alias shares its anchor's node, and is counted at its full size."""

    def __init__(self, next_event: Callable[[], Any]) -> None:
        self.next_event = next_event
        self.anchors: dict[str, tuple[Node, int, int]] = {}
        self.values = 0
        self.repeated = 0
        self.deepest = 0

    def documents(self) -> list[Node]:
        found = []
        while type(event := self.next_event()) is not yaml.StreamEndEvent:
            if type(event) is yaml.DocumentStartEvent:
                found.append(self.node(self.next_event(), 1))
        return found

    def node(self, event: Any, depth: int) -> Node:
        kind, line = type(event), event.start_mark.line + 1
        if kind is yaml.AliasEvent:
            return self.alias(event.anchor, line, depth)
        if event.tag and not event.tag.startswith("tag:yaml.org,2002:"):
            raise Malformed(
                line, f"{quoted(event.tag)} is a YAML tag, which is not used; quote text that starts with !"
            )
        before, deepest_outside = self.values, self.deepest
        self.values += 1
        if self.values > MOST_VALUES:
            raise _too_many(line)
        self.deepest = depth
        content: Any
        if kind is yaml.ScalarEvent:
            content = None if event.value in NULLS and event.implicit[0] else event.value
            self.values += len(event.value) // 100
        else:
            _check_depth(depth, line)
            content = self.pairs(depth) if kind is yaml.MappingStartEvent else self.items(depth)
        if event.anchor:
            self.anchors[event.anchor] = (line, content), self.values - before, self.deepest - depth
        self.deepest = max(self.deepest, deepest_outside)
        return line, content

    def alias(self, anchor: str, line: int, depth: int) -> Node:
        if anchor not in self.anchors:
            raise Malformed(
                line, f"the alias *{anchor} has no finished anchor before it; quote text that starts with *"
            )
        node, values, levels = self.anchors[anchor]
        self.values += values
        self.repeated += values
        self.deepest = max(self.deepest, depth + levels)
        _check_depth(depth + levels - 1, line)
        if self.repeated > MOST_REPEATED:
            raise Malformed(line, f"its aliases stand for more than {MOST_REPEATED:,} values, which is the limit")
        return node

    def items(self, depth: int) -> list[Node]:
        items = []
        while type(event := self.next_event()) is not yaml.SequenceEndEvent:
            items.append(self.node(event, depth + 1))
        return items

    def pairs(self, depth: int) -> tuple[Any, ...]:
        pairs = []
        merged: list[Node] = []
        while type(event := self.next_event()) is not yaml.MappingEndEvent:
            line = event.start_mark.line + 1
            if type(event) is not yaml.ScalarEvent:
                raise Malformed(line, "a key must be text; quote a value that starts with { or [")
            self.values += len(event.value) // 100
            node = self.node(self.next_event(), depth + 1)
            if event.value == "<<" and event.implicit[0]:
                merged += node[1] if type(node[1]) is list else [node]
            else:
                pairs.append((event.value, line, node))
        return _merged(pairs, merged) if merged else tuple(pairs)


def _merged(pairs: list[Any], merged: list[Node]) -> tuple[Any, ...]:
    given = {as_key(pair[0]) for pair in pairs}
    for line, others in merged:
        if type(others) is not tuple:
            raise Malformed(line, "only keys and values can be merged with <<")
        pairs += [pair for pair in others if as_key(pair[0]) not in given]
        given.update(as_key(pair[0]) for pair in others)
    return tuple(pairs)


def json_tree(text: str) -> Node:
    """A JSON file. The standard parser knows no lines, and YAML's refuses some of JSON's escapes."""
    reader = _JsonReader(text)
    node = reader.node(reader.take(), 1)
    reader.expect(reader.take(), "")
    return node


class _JsonReader:
    def __init__(self, text: str) -> None:
        self.tokens = JSON_TOKEN.finditer(text)
        self.line = 1
        self.values = 0

    def take(self) -> str:
        space, token = found.groups() if (found := next(self.tokens, None)) else ("", "")
        self.line += space.count("\n")
        return token

    def expect(self, token: str, wanted: str) -> None:
        if token != wanted:
            raise self.unexpected(token, f"'{wanted}'" if wanted else "the end of the file")

    def unexpected(self, token: str, wanted: str) -> Malformed:
        found = quoted(token) if token else "the end of the file"
        return Malformed(self.line, f"not valid JSON: expected {wanted} but found {found}")

    def text(self, token: str) -> str:
        if len(token) < 2 or token[0] != '"':
            raise self.unexpected(token, "text in double quotes")
        try:
            return str(json.loads(token, strict=False)).encode().decode() if "\\" in token else token[1:-1]
        except UnicodeEncodeError:
            raise Malformed(self.line, "not valid JSON: an escape stands for half a character") from None
        except json.JSONDecodeError:
            raise Malformed(self.line, "not valid JSON: write a backslash in text as two") from None

    def node(self, token: str, depth: int) -> Node:
        line = self.line
        self.values += 1
        if self.values > MOST_VALUES:
            raise _too_many(line)
        if token not in ("{", "["):
            return line, None if token == "null" else token if JSON_WORD.fullmatch(token) else self.text(token)
        _check_depth(depth, line)
        end, items = "}" if token == "{" else "]", list[Any]()
        while (token := self.take()) != end:
            if items:
                if token != ",":
                    raise self.unexpected(token, f"',' or '{end}'")
                token = self.take()
            if end == "]":
                items.append(self.node(token, depth + 1))
            else:
                key, key_line = self.text(token), self.line
                self.expect(self.take(), ":")
                items.append((key, key_line, self.node(self.take(), depth + 1)))
        return line, items if end == "]" else tuple(items)
