"""A result whose sheets stay packed until they are read.

Parsed, the results of a refinery take five times the room of their text, and its report reads few of them at a time.
"""

import functools
from collections.abc import Iterator, Mapping
from typing import Any

import orjson
import zstandard

MOST_PARSED = 500
"""More results than this stay packed, and are read as mappings. `reports.evidence.to_json` writes either."""
MOST_UNPACKED = 12
SHEETS = b',"sheets":'


class PackedResult(Mapping[str, Any]):
    """Reads as a `Result` does. `content` is as the ledger holds it: JSON, with the sheets last."""

    def __init__(self, content: bytes) -> None:
        self._head: dict[str, Any] = orjson.loads(content[: content.index(SHEETS)] + b"}")
        # zstandard's answer keeps as much memory as the content took. A copy takes only its own length.
        self._packed = memoryview(zstandard.compress(content, 1)).tobytes()

    @property
    def content(self) -> bytes:
        """The JSON that it was made from."""
        return zstandard.decompress(self._packed)

    @functools.cached_property
    def _outlines(self) -> bytes:
        bare = [{key: sheet[key] for key in ("subject", "scenario", "where", "links")} for sheet in self["sheets"]]
        return memoryview(orjson.dumps(bare)).tobytes()

    def outlines(self) -> Any:
        """The sheets without their facts. They are a twentieth of the whole, and are kept once they were read."""
        return orjson.loads(self._outlines)

    def __getitem__(self, key: str) -> Any:
        return _sheets_in(self._packed) if key == "sheets" else self._head[key]

    def __iter__(self) -> Iterator[str]:
        return iter((*self._head, "sheets"))

    def __len__(self) -> int:
        return len(self._head) + 1


@functools.lru_cache(maxsize=MOST_UNPACKED)
def _sheets_in(packed: bytes) -> Any:
    return orjson.loads(zstandard.decompress(packed))["sheets"]
