"""Evidence as bytes, and back. What is read may come from a stranger, so its size and shape are checked."""

import re
import secrets
from contextlib import suppress
from functools import cache
from itertools import pairwise
from types import UnionType
from typing import Any, cast, get_args, get_origin, get_type_hints, is_typeddict

import orjson

from reports.evidence.form import FORMAT, Evidence
from reports.evidence.packed_result import MOST_PARSED, PackedResult
from rules.engine.verdict import Result

FILE_NAME = "evidence.json"
MOST_BYTES = 400_000_000
MOST_CONTAINERS = 8_000_000
MOST_VALUES = 30_000_000
"""With the bytes and containers, this bounds the memory that parsing takes; `[],` costs twenty times its size."""

RESULT_START = re.compile(rb'\{"tag":"(?:[^"\\]|\\.){0,1000}+","kind":"\w+","verdicts":\[')
STATE_NAMES = ({"current"}, {"before", "after"})
_fields = cache(get_type_hints)


class BadEvidence(Exception):
    """The evidence is absent, too large or malformed. The message is a sentence."""


class NewerEvidence(BadEvidence):
    """The evidence is in a format that only a later version of the program knows."""


def to_json(evidence: Evidence) -> bytes:
    """The attachment's bytes. Raises `BadEvidence` where they would be too large to verify."""
    data = orjson.dumps(evidence, _unpacked, orjson.OPT_APPEND_NEWLINE)
    _check_size(data)
    return data


def _unpacked(result: object) -> orjson.Fragment:
    if not isinstance(result, PackedResult):
        raise TypeError
    return orjson.Fragment(result.content)


def from_json(data: bytes) -> Evidence:
    """Evidence whose outline is sound. Formulas, records and verdicts are checked when they are replayed."""
    _check_size(data)
    return _checked(data)


def for_replay(data: bytes) -> Evidence:
    """The same, but the results of a large site stay text, which a replay parses only where it gives another.

    All but the last are cut out, and a mark is left in their place. If that does not turn up among the results, or
    anything else is amiss, the whole is parsed after all.
    """
    _check_size(data)
    starts = [found.start() for found in RESULT_START.finditer(data)]
    if len(starts) > MOST_PARSED:
        mark: Result = {"tag": secrets.token_hex(), "kind": "", "sheets": [], "verdicts": []}
        with suppress(BadEvidence, ValueError, LookupError):
            evidence = _checked(data[: starts[0]] + orjson.dumps(mark) + data[starts[-1] - 1 :])
            results = evidence["states"]["current"]["results"]
            if results[0] == mark and all(data[start - 1 : start] == b"," for start in starts[1:]):
                results[:1] = (cast(Result, _Unparsed(data[start : end - 1])) for start, end in pairwise(starts))
                return evidence
    return _checked(data)


class _Unparsed(PackedResult):
    """A stranger's result. Its sheets are checked when it is parsed."""

    def __init__(self, content: bytes) -> None:
        super().__init__(content)
        _check_shape(self._head | {"sheets": []}, Result, "a result")

    def parsed(self) -> Result:
        result = _loaded(self.content)
        _check_shape(result, Result, f"the result of {self['tag']}")
        # Of a key that JSON repeats, the last counts.
        if any(result[key] != value for key, value in self._head.items()):
            raise BadEvidence(f"The result of {self['tag']} repeats a key.")
        return cast(Result, result)


def _loaded(data: bytes) -> Any:
    try:
        return orjson.loads(data)
    except orjson.JSONDecodeError as error:
        raise BadEvidence(f"The evidence is not JSON: {error}.") from error


def _checked(data: bytes) -> Evidence:
    parsed = _loaded(data)
    number = parsed.get("format") if isinstance(parsed, dict) else None
    if type(number) is not int or number < 1:
        raise BadEvidence("The evidence has no format number.")
    if number > FORMAT:
        raise NewerEvidence(f"The evidence is in format {number}, and this program reads formats up to {FORMAT}.")
    _check_shape(parsed, Evidence, "evidence")
    if set(parsed["states"]) not in STATE_NAMES:
        raise BadEvidence("The evidence holds neither one judged state nor a change's two.")
    records = (revision["record"] for state in parsed["states"].values() for revision in state["revisions"])
    if not all(isinstance(record.get("tag"), str) for record in records):
        raise BadEvidence("The evidence holds a record without a tag.")
    return cast(Evidence, parsed)


def _check_size(data: bytes) -> None:
    if len(data) > MOST_BYTES or data.count(b",") > MOST_VALUES or sum(map(data.count, b"[{")) > MOST_CONTAINERS:
        raise BadEvidence("The evidence is larger than any report may carry.")


def _check_shape(value: Any, shape: Any, path: str) -> None:
    """Holds a value against its annotation in `form`, so that the form is written down only once."""
    parts, outer = get_args(shape), get_origin(shape) or shape
    if outer is UnionType:
        if value is None and type(None) in parts:
            return
        _check_shape(value, next((part for part in parts if part is type(value)), parts[0]), path)
    elif outer is not Any and type(value) is not (dict if is_typeddict(shape) else outer):
        raise BadEvidence(f"The evidence is malformed at {path}.")
    elif is_typeddict(shape):
        for key, inner in _fields(shape).items():
            if key in value:
                _check_shape(value[key], inner, f"{path}.{key}")
            elif key in shape.__required_keys__:
                raise BadEvidence(f"The evidence lacks {path}.{key}.")
    elif parts and parts[-1] is not Any:
        for label, item in value.items() if outer is dict else enumerate(value, 1):
            _check_shape(item, parts[-1], f"{path}.{label}")
