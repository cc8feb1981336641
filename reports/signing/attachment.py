"""Puts the evidence into a PDF as an associated file (PDF/A-3), and takes it out again."""

import hashlib
import zlib
from collections.abc import Iterator, Mapping
from datetime import UTC, datetime
from io import BytesIO
from typing import NamedTuple

from pyhanko.pdf_utils import embed, generic
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.pdf_utils.writer import BasePdfFileWriter

from reports.evidence import FILE_NAME, BadEvidence
from reports.evidence.encoding import MOST_BYTES

MOST_EXPANSION = 300
"""Evidence deflates some 5 to 50 times; a bomb, 1,000 times."""
ALWAYS_ALLOWED = 20_000_000
PIECE = 8_000_000


class Deflated(NamedTuple):
    """The evidence as a PDF holds it, with the length and the SHA-256 of its plain bytes."""

    packed: bytes
    length: int
    sha256: bytes


def deflate(data: bytes) -> Deflated:
    """Other threads run meanwhile."""
    return Deflated(zlib.compress(data), len(data), hashlib.sha256(data).digest())


def attach(writer: BasePdfFileWriter, data: bytes | Deflated) -> None:
    """Adds the evidence's bytes to a PDF that has none."""
    packed, length, _ = data if isinstance(data, Deflated) else deflate(data)
    size = generic.NumberObject(length)  # type: ignore[no-untyped-call]
    params = {"/Size": size, "/ModDate": generic.pdf_date(datetime.now(UTC))}
    described = {"/Filter": generic.NameObject("/FlateDecode"), "/Params": _dictionary(params)}
    stream = embed.EmbeddedFileObject(writer, _dictionary(described), encoded_data=packed, mime_type="application/json")
    description = "Records, profile, formulas, verdicts and ledger checkpoint"
    embed.embed_file(writer, embed.FileSpec(FILE_NAME, FILE_NAME, stream, description, generic.NameObject("/Source")))


def _dictionary(entries: Mapping[str, object]) -> generic.DictionaryObject:
    named = {generic.NameObject(key): value for key, value in entries.items()}
    return generic.DictionaryObject(named)  # type: ignore[no-untyped-call]


def attached_evidence(pdf: bytes) -> bytes:
    """The bytes of the attached evidence. Raises `BadEvidence` unless there is exactly one, of a sane size."""
    return b"".join(evidence_in_pieces(pdf))


def evidence_in_pieces(pdf: bytes) -> Iterator[bytes]:
    """The same, a little at a time."""
    try:
        streams = _streams_named(pdf, FILE_NAME)
        if len(streams) == 1:
            yield from _inflate(streams[0])
            return
    except BadEvidence:
        raise
    except Exception as error:  # A parser given a damaged file can raise anything.
        raise BadEvidence("The file is damaged, and its evidence cannot be read.") from error
    raise BadEvidence(f"The file has {'more than one' if streams else 'no'} attachment named {FILE_NAME}.")


def _streams_named(pdf: bytes, name: str) -> list[generic.StreamObject]:
    node = PdfFileReader(BytesIO(pdf)).root
    for key in ("/Names", "/EmbeddedFiles", "/Names"):
        if key not in node:
            return []
        node = node[key]
    return [node[place + 1]["/EF"]["/F"] for place in range(0, len(node), 2) if node[place] == name]


def _inflate(stream: generic.StreamObject) -> Iterator[bytes]:
    packed = bytes(stream.encoded_data)
    if "/Filter" not in stream:
        yield packed
        return
    if stream["/Filter"] not in ("/FlateDecode", ["/FlateDecode"]) or "/DecodeParms" in stream:
        raise BadEvidence("The evidence is packed in a way that no report uses.")
    most = min(MOST_BYTES, max(ALWAYS_ALLOWED, MOST_EXPANSION * len(packed)))
    inflater = zlib.decompressobj()
    while not inflater.eof:
        piece = inflater.decompress(packed, min(PIECE, most)) if most else b""
        if not piece and not inflater.eof:
            raise BadEvidence("The evidence is cut short, or unpacks to more than any report may carry.")
        packed, most = inflater.unconsumed_tail, most - len(piece)
        yield piece
