"""The content of documents. Each is stored once, under its SHA-256, as entries of the ledger.

So the chain covers it, and `verify`, `backup` and `move-ledger` need to know nothing about documents.
"""

import base64
import hashlib

from checker.ledger import bodies
from checker.ledger.errors import LedgerDamaged
from checker.site import Site

LARGEST_DOCUMENT = 50_000_000
PART = 128_000
"""Bytes in one entry. The ledger is read 500 entries at a time, so whole files could exhaust the memory."""


def store_content(site: Site, content: bytes) -> str:
    """Keeps the content unless the ledger has it, and gives its SHA-256."""
    digest = hashlib.sha256(content).hexdigest()
    with site.writing():
        if not site.ledger.numbers(bodies.DOCUMENT, digest):
            parts = (base64.b64encode(content[at : at + PART]).decode() for at in range(0, len(content), PART))
            site.append(bodies.DOCUMENT, digest, site.keep(bodies.DOCUMENT_PART, *parts))
    return digest


def read_content(site: Site, digest: str) -> bytes:
    """The content with this SHA-256, which an attachment names."""
    with site.reading():
        stored = site.latest(bodies.DOCUMENT, digest)
        parts = site.ledger.read_of(bodies.DOCUMENT_PART, stored.body if stored else ())
        content = b"".join(base64.b64decode(part.body) for part in parts)
    if hashlib.sha256(content).hexdigest() != digest:
        raise LedgerDamaged(f"the document {digest[:12]} does not match its hash")
    return content
