"""Says whether a PDF is as it was signed. The signature is checked on the raw bytes, before any of them is parsed."""

import re
from datetime import datetime
from io import BytesIO
from itertools import islice
from typing import NamedTuple

from pyhanko.pdf_utils.reader import PdfFileReader

from reports.signing.certificates import describe, from_pyhanko
from reports.signing.envelope import (
    CERTIFICATES_KEY,
    TIME_STAMP_KEY,
    Altered,
    Signed,
    TimeStamp,
    certificates_digest,
    open_envelope,
)

BYTE_RANGE = re.compile(rb"/ByteRange ?\[ ?0 (\d{1,12}) (\d{1,12}) (\d{1,12}) ?\]")
# Letters of one case only: a flipped bit can turn A into a, which reads as the same number.
GAP = re.compile(rb"<([0-9A-F]+|[0-9a-f]+)>")
MOST_RANGES = 100
DAMAGED = "The signature is damaged."


class Signature(NamedTuple):
    """A signature that holds."""

    signer: Signed
    at: datetime
    """By the signer's own clock."""
    time_stamp: TimeStamp | None


class Inspection(NamedTuple):
    """What the bytes of a file show. Whether to trust its signer is a separate question: see `distrust`."""

    signature: Signature | None
    """None unless the signed bytes are intact."""
    fault: str
    """Why they are not."""
    signed_length: int
    """How many bytes, from the start, the first signature claims; 0 if there is none. Any more were added later."""


def inspect(pdf: bytes) -> Inspection:
    """Checks the first signature of a file, which may hold anything at all."""
    ranges = [tuple(map(int, found.groups())) for found in islice(BYTE_RANGE.finditer(pdf), MOST_RANGES)]
    for start, end, rest in ranges:
        if gap := GAP.fullmatch(pdf, min(start, len(pdf)), end):
            length = end + rest
            if length > len(pdf):
                return Inspection(None, f"The file was cut short: it has {len(pdf):,} of {length:,} bytes.", length)
            try:
                return Inspection(_signature(pdf[:length], start, end, bytes.fromhex(gap[1].decode())), "", length)
            except Altered as error:
                return Inspection(None, str(error), length)
            except Exception:  # A parser given damaged bytes can raise anything.
                return Inspection(None, DAMAGED, length)
    if ranges:
        return Inspection(None, "The signature is damaged, or the file was rewritten after signing.", 0)
    return Inspection(None, "The file has no signature: it was removed or destroyed, or this is not a report.", 0)


def _signature(pdf: bytes, start: int, end: int, envelope: bytes) -> Signature:
    view = memoryview(pdf)
    signer, time_stamp = open_envelope(envelope, (view[:start], view[end:]))
    reader = PdfFileReader(BytesIO(pdf))
    (declared,) = reader.embedded_signatures
    digest = certificates_digest([signer.certificate, *signer.others])
    if declared.pkcs7_content != envelope or reader.root.get(CERTIFICATES_KEY, digest) != digest:
        raise Altered("The signature's certificates were changed after signing.")
    if bool(reader.root.get(TIME_STAMP_KEY, time_stamp)) != bool(time_stamp):
        raise Altered("A time stamp was added or removed after signing.")
    at = declared.self_reported_timestamp
    if at is None or at.tzinfo is None:
        raise Altered("The signature does not say when it was made.")
    for party in (signer, time_stamp.authority) if time_stamp else (signer,):
        # Certificates are parsed lazily: a malformed one must fail here, not when it is shown.
        describe(from_pyhanko(party.certificate))
    return Signature(signer, at, time_stamp)
