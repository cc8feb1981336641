"""The key and certificate that sign checkpoints and reports."""

import base64
import secrets
from datetime import datetime, timedelta
from typing import NamedTuple

from cryptography import x509
from cryptography.exceptions import InvalidSignature, UnsupportedAlgorithm
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, padding, rsa

from rules.errors import BadInput

PASSWORD_VARIABLE = "RELIEFCHECK_SIGNER_PASSWORD"
SELF_SIGNED_LIFE = timedelta(days=30 * 365)
"""Reports are kept for the life of a plant."""
LEAST_RSA_BITS = 2048

SigningKey = ec.EllipticCurvePrivateKey | rsa.RSAPrivateKey


class Identity(NamedTuple):
    """A signer. `chain` holds its issuers' certificates, and `timestamp_url` names an RFC 3161 authority."""

    key: SigningKey
    certificate: x509.Certificate
    chain: tuple[x509.Certificate, ...] = ()
    timestamp_url: str | None = None

    @property
    def fingerprint(self) -> str:
        """The certificate's SHA-256, in hexadecimal."""
        return fingerprint(self.certificate)

    @property
    def name(self) -> str:
        """The certificate's subject."""
        return self.certificate.subject.rfc4514_string()

    @property
    def self_signed(self) -> bool:
        """Whether nobody else vouches for the certificate."""
        return self.certificate.subject == self.certificate.issuer

    def sign(self, message: bytes) -> bytes:
        """ECDSA or RSA PKCS#1 v1.5, over SHA-256."""
        if isinstance(self.key, rsa.RSAPrivateKey):
            return self.key.sign(message, padding.PKCS1v15(), hashes.SHA256())
        return self.key.sign(message, ec.ECDSA(hashes.SHA256()))

    def require_valid(self, now: datetime) -> None:
        """Refuses a certificate that has expired or is not valid yet."""
        start, end = self.certificate.not_valid_before_utc, self.certificate.not_valid_after_utc
        if not start <= now <= end:
            state = f"expired on {end:%Y-%m-%d}" if now > end else f"is not valid before {start:%Y-%m-%d %H:%M} UTC"
            raise BadInput(
                f"The signing certificate ({self.name}) {state}. If this computer's clock is right, run "
                "`reliefcheck identity replace`, with `--pkcs12 FILE` for a renewed company certificate."
            )


def fingerprint(certificate: x509.Certificate) -> str:
    """A certificate's SHA-256, in hexadecimal."""
    return certificate.fingerprint(hashes.SHA256()).hex()


def encode_certificate(certificate: x509.Certificate) -> str:
    """A certificate as JSON holds it: DER in base64."""
    return base64.b64encode(certificate.public_bytes(serialization.Encoding.DER)).decode()


def decode_certificate(text: str) -> x509.Certificate:
    """Undoes `encode_certificate`."""
    return x509.load_der_x509_certificate(base64.b64decode(text, validate=True))


def has_signed(certificate: x509.Certificate, message: bytes, signature: bytes) -> bool:
    """Whether the signature was made by `Identity.sign` with this certificate's key."""
    try:
        key = certificate.public_key()
        if isinstance(key, rsa.RSAPublicKey):
            key.verify(signature, message, padding.PKCS1v15(), hashes.SHA256())
        elif isinstance(key, ec.EllipticCurvePublicKey):
            key.verify(signature, message, ec.ECDSA(hashes.SHA256()))
        else:
            return False
    except (InvalidSignature, UnsupportedAlgorithm, ValueError):
        return False
    return True


def make_self_signed(now: datetime) -> Identity:
    """A new identity on the curve P-256. Its name has a random part, so that two homes can be told apart."""
    key = ec.generate_private_key(ec.SECP256R1())
    name = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, f"reliefcheck self-signed {secrets.token_hex(4)}")])
    usage = x509.KeyUsage(
        digital_signature=True,
        content_commitment=True,
        key_encipherment=False,
        data_encipherment=False,
        key_agreement=False,
        key_cert_sign=False,
        crl_sign=False,
        encipher_only=False,
        decipher_only=False,
    )
    builder = x509.CertificateBuilder(
        name, name, key.public_key(), x509.random_serial_number(), now - timedelta(days=1), now + SELF_SIGNED_LIFE
    )
    builder = builder.add_extension(usage, critical=True)
    builder = builder.add_extension(x509.BasicConstraints(ca=False, path_length=None), critical=True)
    builder = builder.add_extension(x509.SubjectKeyIdentifier.from_public_key(key.public_key()), critical=False)
    return Identity(key, builder.sign(key, hashes.SHA256()))


def open_pkcs12(data: bytes, password: str, timestamp_url: str | None = None) -> Identity:
    """A company's identity, from the content of its PKCS#12 file."""
    from cryptography.hazmat.primitives.serialization import pkcs12

    try:
        key, certificate, chain = pkcs12.load_key_and_certificates(data, password.encode() or None)
    except (ValueError, UnsupportedAlgorithm) as error:
        raise BadInput(
            f"The PKCS#12 file cannot be opened. Put its password in the environment variable {PASSWORD_VARIABLE}; "
            "if that is right, the file is damaged or of another kind."
        ) from error
    if key is None or certificate is None:
        raise BadInput("The PKCS#12 file must hold both a private key and its certificate. Export it with the key.")
    if not isinstance(key, SigningKey) or (isinstance(key, rsa.RSAPrivateKey) and key.key_size < LEAST_RSA_BITS):
        raise BadInput(f"The key must be ECDSA, or RSA of {LEAST_RSA_BITS} bits or more: PDF readers accept no other.")
    for extension in certificate.extensions:
        usage = extension.value
        if isinstance(usage, x509.KeyUsage) and not (usage.digital_signature or usage.content_commitment):
            raise BadInput("The certificate's key usage does not allow signing. Ask for one that signs documents.")
    return Identity(key, certificate, tuple(chain), timestamp_url)
