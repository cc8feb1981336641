"""Compression of entry bodies.

Results and records are small and much alike, so each is compressed against a dictionary of its fellows. The
dictionary is itself an entry, and so is covered by the chain.
"""

from collections.abc import Callable, Sequence

import zstandard

LEVEL = 1
"""With a dictionary, higher levels are slower and no smaller."""
WORTH_A_DICTIONARY = 32
"""Fewer bodies than this do not earn back the room that a dictionary takes."""
MOST_SAMPLES = 12
MOST_DICTIONARY_BYTES = 100_000


def sample_dictionary(contents: Sequence[bytes]) -> bytes:
    """A JSON list of bodies, taken evenly from the smallest to the largest."""
    ordered = sorted(contents, key=len)
    step = max(len(ordered) // MOST_SAMPLES, WORTH_A_DICTIONARY // 2)
    samples, room = [], MOST_DICTIONARY_BYTES
    for content in ordered[step // 2 :: step]:
        if len(content) <= room:
            samples.append(content)
            room -= len(content)
    return b"[" + b",".join(samples) + b"]"


def packer(dictionary: bytes) -> Callable[[bytes], bytes]:
    """A function that compresses. Keep it to one thread."""
    return zstandard.ZstdCompressor(level=LEVEL, dict_data=_raw(dictionary)).compress


def unpacker(dictionary: bytes) -> Callable[[bytes], bytes]:
    """A function that undoes `packer`. Keep it to one thread."""
    return zstandard.ZstdDecompressor(dict_data=_raw(dictionary)).decompress


def _raw(dictionary: bytes) -> zstandard.ZstdCompressionDict | None:
    return zstandard.ZstdCompressionDict(dictionary, dict_type=zstandard.DICT_TYPE_RAWCONTENT) if dictionary else None
