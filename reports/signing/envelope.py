"""Checks the CMS envelope that holds a signature.

The envelope lies in the one gap that a PDF signature cannot cover, and parts of it are signed by nothing. Here each
of those parts must be just what follows from the signed ones, so that a changed bit shows there too.
"""

import hashlib
from collections.abc import Iterable
from datetime import datetime
from typing import NamedTuple

from asn1crypto import cms, x509
from pyhanko.sign.validation.generic_cms import extract_certs_for_validation, validate_sig_integrity

CERTIFICATES_KEY = "/RLCK_Certificates"
"""In the document's catalogue, and so signed: the digest of the certificates in the envelope."""
TIME_STAMP_KEY = "/RLCK_TimeStamped"
"""Beside it: whether the envelope has a time stamp, which anyone could otherwise add or take out."""
DIGESTS = ("sha256", "sha384", "sha512")
WEAK_DIGESTS = ("sha1", "sha224")
"""No report is signed with these, but some time-stamp authorities still are."""


class Altered(Exception):
    """The signature does not hold. The message is a sentence."""


class Signed(NamedTuple):
    """Who made a signature, and the other certificates that came with it."""

    certificate: x509.Certificate
    others: list[x509.Certificate]


class TimeStamp(NamedTuple):
    """An authority's word that the signature existed at a time."""

    at: datetime
    authority: Signed
    digest: str
    """The hash function that the authority signed with."""


def certificates_digest(certificates: Iterable[x509.Certificate]) -> str:
    """One hash for a set of certificates, in any order."""
    return hashlib.sha256(b"".join(sorted({certificate.sha256 for certificate in certificates}))).hexdigest()


def open_envelope(padded: bytes, content: Iterable[memoryview]) -> tuple[Signed, TimeStamp | None]:
    """Who signed the content, and the time stamp if there is one. Raises `Altered`, or a parser's error."""
    envelope = cms.ContentInfo.load(padded)
    encoded, signed_data = envelope.dump(), envelope["content"]
    signed = _verify(signed_data, "data", content, "The file's content is not what was signed.")
    (info,) = signed_data["signer_infos"]
    # Release 1.0 put the signer in twice where its PKCS#12 file repeated it.
    forms = (_rebuilt(info, signed, copies) for copies in (1, 2))
    if padded != encoded.ljust(len(padded), b"\0") or encoded not in forms:
        raise Altered("The signature's envelope was changed after signing.")
    return signed, _time_stamp(info)


def _verify(signed_data: cms.SignedData, kind: str, content: Iterable[bytes | memoryview], fault: str) -> Signed:
    (info,) = signed_data["signer_infos"]
    algorithm = info["digest_algorithm"]["algorithm"].native
    if algorithm not in (DIGESTS if kind == "data" else DIGESTS + WEAK_DIGESTS) or not info["signed_attrs"]:
        raise Altered("The signature is of a kind that no report has.")
    digest = hashlib.new(algorithm)
    for part in content:
        digest.update(part)
    found = extract_certs_for_validation(signed_data)
    intact, valid = validate_sig_integrity(info, found.signer_cert, kind, digest.digest())
    if not (intact and valid):
        raise Altered(fault if valid else "The signature was not made with its certificate's key, or was changed.")
    return Signed(found.signer_cert, list(found.other_certs))


def _rebuilt(info: cms.SignerInfo, signed: Signed, copies: int) -> bytes:
    """The envelope that signing makes from these signed attributes, this signature and these certificates."""
    certificate, digest = signed.certificate, info["digest_algorithm"]["algorithm"].native
    method = {"rsa": "rsa", "ec": "ecdsa"}[certificate.public_key.algorithm]
    stamps = [{"type": "signature_time_stamp_token", "values": [token]} for token in _tokens(info)]
    signer = {
        "version": "v1",
        "sid": {"issuer_and_serial_number": {"issuer": certificate.issuer, "serial_number": certificate.serial_number}},
        "digest_algorithm": {"algorithm": digest},
        "signed_attrs": info["signed_attrs"],
        "signature_algorithm": {"algorithm": f"{digest}_{method}"},
        "signature": info["signature"].native,
        "unsigned_attrs": stamps or None,
    }
    content = {
        "version": "v1",
        "digest_algorithms": [{"algorithm": digest}],
        "encap_content_info": {"content_type": "data"},
        "certificates": [certificate] * copies + signed.others,
        "signer_infos": [signer],
    }
    return bytes(cms.ContentInfo({"content_type": "signed_data", "content": content}).dump())


def _tokens(info: cms.SignerInfo) -> list[cms.ContentInfo]:
    return [attribute["values"][0] for attribute in info["unsigned_attrs"]][:1] if info["unsigned_attrs"] else []


def _time_stamp(info: cms.SignerInfo) -> TimeStamp | None:
    for token in _tokens(info):
        statement = token["content"]["encap_content_info"]["content"]
        authority = _verify(token["content"], "tst_info", [bytes(statement)], "The time stamp was changed.")
        imprint = statement.parsed["message_imprint"]
        expected = hashlib.new(imprint["hash_algorithm"]["algorithm"].native, info["signature"].native).digest()
        if imprint["hashed_message"].native != expected:
            raise Altered("The time stamp belongs to another signature.")
        digest = token["content"]["signer_infos"][0]["digest_algorithm"]["algorithm"].native
        return TimeStamp(statement.parsed["gen_time"].native, authority, digest)
    return None
