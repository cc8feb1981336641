"""A signed statement of how far the ledger went. It can be checked without the database."""

import base64
from typing import Any, NamedTuple, TypedDict

from cryptography import x509

from checker.ledger.identity import decode_certificate, encode_certificate, fingerprint, has_signed


class Checkpoint(TypedDict):
    """A checkpoint as reports carry it."""

    ledger: str
    """The hash of the first entry, in hexadecimal. It names the ledger for life."""
    size: int
    """The number of the last entry."""
    head: str
    """That entry's hash, in hexadecimal."""
    after: int
    """The size at the checkpoint before, so that none can be left out."""
    at: str
    certificate: str
    signature: str


class StoredCheckpoint(NamedTuple):
    """A row of the table `checkpoints`."""

    size: int
    head: bytes
    after: int
    at: str
    signature: bytes

    def statement(self, ledger: str, certificate: x509.Certificate) -> bytes:
        """The text that is signed."""
        lines = ("reliefcheck checkpoint 1", ledger, self.size, self.head.hex(), self.after, self.at)
        return "".join(f"{line}\n" for line in (*lines, fingerprint(certificate))).encode()

    def is_signed(self, ledger: str, certificate: x509.Certificate) -> bool:
        """Whether the certificate's key signed exactly this, for this ledger."""
        if tuple(map(type, self)) != (int, bytes, int, str, bytes):
            return False
        return has_signed(certificate, self.statement(ledger, certificate), self.signature)

    def as_json(self, ledger: str, certificate: x509.Certificate) -> Checkpoint:
        """With all that a stranger needs to check it."""
        return {
            "ledger": ledger,
            "size": self.size,
            "head": self.head.hex(),
            "after": self.after,
            "at": self.at,
            "certificate": encode_certificate(certificate),
            "signature": base64.b64encode(self.signature).decode(),
        }


def checkpoint_signer(checkpoint: Any) -> x509.Certificate | None:
    """Who signed a checkpoint; None if it is malformed or its signature fails. Any JSON may be given."""
    try:
        certificate = decode_certificate(checkpoint["certificate"])
        head, signature = bytes.fromhex(checkpoint["head"]), base64.b64decode(checkpoint["signature"], validate=True)
        stored = StoredCheckpoint(checkpoint["size"], head, checkpoint["after"], checkpoint["at"], signature)
        return certificate if stored.is_signed(bytes.fromhex(checkpoint["ledger"]).hex(), certificate) else None
    except (LookupError, TypeError, ValueError, x509.InvalidVersion):
        return None
