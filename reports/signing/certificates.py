"""Describes certificates for people, and hands them to and from pyHanko."""

from typing import TypedDict

from asn1crypto import x509 as asn1
from cryptography import x509
from cryptography.hazmat.primitives.hashes import SHA256
from cryptography.hazmat.primitives.serialization import Encoding

from rules.errors import BadInput


class Description(TypedDict):
    """What a reader needs to know a signer by. Anyone can choose a name; only the fingerprint is unique."""

    name: str
    issuer: str
    self_signed: bool
    fingerprint: str
    """SHA-256 of the certificate, in hexadecimal."""
    valid_until: str


def describe(certificate: x509.Certificate) -> Description:
    """A certificate in plain terms."""
    return {
        "name": _common_name(certificate.subject),
        "issuer": _common_name(certificate.issuer),
        "self_signed": certificate.subject == certificate.issuer,
        "fingerprint": certificate.fingerprint(SHA256()).hex(),
        "valid_until": certificate.not_valid_after_utc.date().isoformat(),
    }


def require_usable_key(certificate: x509.Certificate) -> None:
    """Refuses a key that is tied to RSA-PSS. It loads like any RSA key, but may not make the signatures used here."""
    if certificate.public_key_algorithm_oid == x509.PublicKeyAlgorithmOID.RSASSA_PSS:
        raise BadInput(
            f"The key of {describe(certificate)['name']} may only sign with RSA-PSS, which many PDF readers cannot "
            "check. Ask for a certificate with an ordinary RSA key or an ECDSA key, and install it with "
            "`reliefcheck identity replace --pkcs12 FILE`."
        )


def for_pyhanko(certificate: x509.Certificate) -> asn1.Certificate:
    """The same certificate as pyHanko takes it."""
    return asn1.Certificate.load(certificate.public_bytes(Encoding.DER))


def from_pyhanko(certificate: asn1.Certificate) -> x509.Certificate:
    """The same certificate as the rest of the program takes it."""
    return x509.load_der_x509_certificate(certificate.dump())


def _common_name(name: x509.Name) -> str:
    found = name.get_attributes_for_oid(x509.NameOID.COMMON_NAME)
    return str(found[0].value) if found else name.rfc4514_string()
