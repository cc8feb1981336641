"""The ids of findings and concerns. Each follows from what it is about, so it is the same in every run."""

import hashlib
from collections.abc import Sequence
from typing import Any

import orjson

LETTERS = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"
"""Crockford's base 32, which leaves out the letters that are mistaken for digits."""


def _code(value: Any, length: int) -> str:
    return "".join(LETTERS[byte % 32] for byte in hashlib.sha256(orjson.dumps(value)).digest()[:length])


def id_prefix(tag: str) -> str:
    """How the ids of a record's findings begin, so that one is found without reading every result."""
    return f"F-{_code(tag, 2)}"


def finding_id(key: Sequence[str]) -> str:
    """Such as `F-7K2M9QXD`. It follows from tag, scenario, where and rule alone."""
    return id_prefix(key[0]) + _code(key, 6)


def concern_id(tag: str, topic: str) -> str:
    """Such as `C-7K2M9QXD`. It follows from tag and topic alone."""
    return f"C-{_code([tag, topic], 8)}"
