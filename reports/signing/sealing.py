"""Signs a PDF (PAdES), with the signer passed in."""

import hashlib
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime
from io import BytesIO
from typing import Any, Protocol

from asn1crypto import keys
from cryptography import x509
from cryptography.hazmat.primitives import serialization
from pyhanko.pdf_utils import generic
from pyhanko.pdf_utils.extensions import DeveloperExtension
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign import fields, signers
from pyhanko_certvalidator.registry import SimpleCertificateStore

from reports.evidence import BadEvidence, Evidence, to_json
from reports.signing.attachment import Deflated, attach, deflate, evidence_in_pieces
from reports.signing.blocking import wait_for
from reports.signing.certificates import describe, for_pyhanko, require_usable_key
from reports.signing.envelope import CERTIFICATES_KEY, TIME_STAMP_KEY, certificates_digest
from reports.signing.inspection import inspect
from reports.signing.time_stamps import TimeStampAuthority
from rules.errors import BadInput


class Identity(Protocol):
    """Who signs: an RSA or elliptic-curve key of the `cryptography` package, with its certificates."""

    @property
    def key(self) -> Any: ...
    @property
    def certificate(self) -> x509.Certificate: ...
    @property
    def chain(self) -> Sequence[x509.Certificate]: ...


class _ArchiveWriter(IncrementalPdfFileWriter):
    """Keeps to PDF 1.7, as PDF/A-3 must. pyHanko would declare 2.0 for an associated file or an elliptic curve."""

    def ensure_output_version(self, version: tuple[int, int]) -> None:
        super().ensure_output_version(min(version, (1, 7)))  # type: ignore[no-untyped-call]

    def register_extension(self, ext: DeveloperExtension) -> None:
        if ext.base_version != "/2.0":
            super().register_extension(ext)


def seal(pdf: bytes, evidence: Evidence, identity: Identity, timestamp_url: str | None = None) -> bytes:
    """The PDF with its evidence attached, and signed. A PDF/A-3b file stays one.

    `timestamp_url` names an RFC 3161 authority, which is sent a hash and nothing else.
    """
    return seal_drawn(lambda: pdf, evidence, identity, timestamp_url)


def seal_drawn(
    draw: Callable[[], bytes], evidence: Evidence, identity: Identity, timestamp_url: str | None = None
) -> bytes:
    """The same for the PDF that `draw` gives. The evidence is deflated on another core while that runs."""
    try:
        with ThreadPoolExecutor(1) as thread:
            deflating = thread.submit(deflate, to_json(evidence))
            pdf, attachment = draw(), deflating.result()
        signed = sign(pdf, identity, timestamp_url, attachment)
        # A refinery's evidence is too large to hold again.
        read_back = hashlib.sha256()
        for piece in evidence_in_pieces(signed):
            read_back.update(piece)
        if read_back.digest() != attachment.sha256:
            raise BadEvidence("The evidence cannot be read back from the report.")
    except BadEvidence as error:
        raise BadInput(f"{error} Issue the report in parts, with --unit.") from error
    return signed


def sign(
    pdf: bytes, identity: Identity, timestamp_url: str | None = None, attachment: bytes | Deflated | None = None
) -> bytes:
    """The PDF with an invisible signature over all of it, the attachment included.

    It is verified before it is given back, so that no reader gets a report that would be called altered.
    """
    _require_valid(identity.certificate)
    require_usable_key(identity.certificate)
    writer = _ArchiveWriter(BytesIO(pdf))
    if attachment is not None:
        attach(writer, attachment)
    # Many PKCS#12 files repeat the signer in its own chain.
    certificate, *chain = map(for_pyhanko, dict.fromkeys((identity.certificate, *identity.chain)))
    writer.root[CERTIFICATES_KEY] = generic.TextStringObject(certificates_digest([certificate, *chain]))
    writer.root[TIME_STAMP_KEY] = generic.BooleanObject(bool(timestamp_url))  # type: ignore[no-untyped-call]
    writer.update_container(writer.root)
    key = identity.key.private_bytes(
        serialization.Encoding.DER, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
    )
    store = SimpleCertificateStore()  # type: ignore[no-untyped-call]
    store.register_multiple(chain)
    signer = signers.PdfSigner(
        signers.PdfSignatureMetadata(
            field_name="Signature1",
            md_algorithm="sha256",
            subfilter=fields.SigSeedSubFilter.PADES,
        ),
        signers.SimpleSigner(certificate, keys.PrivateKeyInfo.load(key), store),
        timestamper=TimeStampAuthority(timestamp_url) if timestamp_url else None,
    )
    signed = bytes(wait_for(signer.async_sign_pdf(writer)).getvalue())
    found = inspect(signed)
    if found.signature is None or found.signed_length != len(signed):
        fault = found.fault or "The signature does not cover the whole file."
        raise BadInput(
            f"The report was not issued, because it would not verify: {fault} "
            "Check the signing certificate and the time-stamp authority."
        )
    return signed


def _require_valid(certificate: x509.Certificate) -> None:
    start, end = certificate.not_valid_before_utc, certificate.not_valid_after_utc
    if not start <= datetime.now(UTC) <= end:
        raise BadInput(
            f"The signing certificate of {describe(certificate)['name']} is valid only from {start:%Y-%m-%d} to "
            f"{end:%Y-%m-%d}. Check this computer's clock, or replace the certificate with "
            "`reliefcheck identity replace`. Reports that it has signed still verify."
        )
