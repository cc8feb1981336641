"""The signing files in a home.

| File | Holds |
|---|---|
| `signer.pem` | The present certificate. Public. |
| `former-signers.pem` | The certificates that it replaced. Public. |
| `signer-ID.key` or `signer-ID.p12` | The private key, for its owner only. `ID` starts the certificate's fingerprint. |
| `signer-ID.tsa` | The address of a time-stamp authority, if there is one. |

A key is written under its own name before the ledger names it, and the old one is removed only afterwards. So
wherever a replacement is interrupted, the key that the ledger asks for is there.
"""

import os
from collections.abc import Iterable
from pathlib import Path

from cryptography import x509
from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives import serialization

from checker.ledger.identity import PASSWORD_VARIABLE, Identity, SigningKey, fingerprint, open_pkcs12
from reports.files import write_whole
from rules.errors import BadInput

PEM = serialization.Encoding.PEM


class Keyring:
    """Reads and writes the signing files of one home. Reading creates nothing."""

    def __init__(self, home: Path) -> None:
        self.home = home
        self.signer_file = home / "signer.pem"
        self.former_file = home / "former-signers.pem"
        self._opened: dict[x509.Certificate, Identity] = {}

    def certificate(self) -> x509.Certificate | None:
        """The home's present certificate."""
        return next(iter(_certificates_in(self.signer_file)), None)

    def certificates(self) -> list[x509.Certificate]:
        """Every certificate that this home has signed with, the present one first."""
        return _certificates_in(self.signer_file) + _certificates_in(self.former_file)

    def is_present_signer(self, certificate: x509.Certificate) -> bool:
        """Whether this home signs with the certificate now. A former key may have fallen into other hands."""
        return self.has_key(certificate) or certificate == self.certificate()

    def has_key(self, certificate: x509.Certificate) -> bool:
        """Whether there is a key file for the certificate."""
        return any(os.path.exists(self._file(certificate, ending)) for ending in ("key", "p12"))

    def identity(self, certificate: x509.Certificate) -> Identity:
        """The certificate with its private key."""
        if certificate not in self._opened:
            identity = self._open(certificate)
            if identity.key.public_key() != certificate.public_key():
                raise self._unusable("belongs to another certificate")
            self._opened[certificate] = identity
        return self._opened[certificate]

    def store(self, identity: Identity, pkcs12: bytes | None = None) -> None:
        """Keeps the private key. A company's stays in its PKCS#12 form, under its password."""
        make_home(self.home)
        secret = pkcs12 or identity.key.private_bytes(
            PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
        )
        write_whole(self._file(identity.certificate, "p12" if pkcs12 else "key"), secret, secret=True)
        authority = self._file(identity.certificate, "tsa")
        if identity.timestamp_url:
            write_whole(authority, identity.timestamp_url.encode(), secret=True)
        else:
            authority.unlink(missing_ok=True)
        self._opened[identity.certificate] = identity

    def publish(self, certificate: x509.Certificate) -> None:
        """Makes the certificate `signer.pem`. The one before joins the former signers, and its key is removed."""
        before = self.certificate()
        if before == certificate:
            return
        if before is not None:
            self.remember([before])
            for ending in ("key", "p12", "tsa"):
                self._file(before, ending).unlink(missing_ok=True)
        write_whole(self.signer_file, certificate.public_bytes(PEM))

    def remember(self, certificates: Iterable[x509.Certificate]) -> None:
        """Adds to the former signers, whose reports this home goes on trusting."""
        former = dict.fromkeys([*_certificates_in(self.former_file), *certificates])
        make_home(self.home)
        write_whole(self.former_file, b"".join(each.public_bytes(PEM) for each in former))

    def files(self) -> list[Path]:
        """All the signing files."""
        return sorted([*self.home.glob("signer[.-]*"), *self.home.glob(self.former_file.name)])

    def _file(self, certificate: x509.Certificate, ending: str) -> Path:
        return self.home / f"signer-{fingerprint(certificate)[:12]}.{ending}"

    def _open(self, certificate: x509.Certificate) -> Identity:
        company, authority = self._file(certificate, "p12"), self._file(certificate, "tsa")
        try:
            url = authority.read_text("utf-8").strip() if authority.exists() else None
            if company.exists():
                return open_pkcs12(company.read_bytes(), os.environ.get(PASSWORD_VARIABLE, ""), url)
            key = serialization.load_pem_private_key(self._file(certificate, "key").read_bytes(), None)
        except FileNotFoundError as error:
            raise self._unusable("is missing") from error
        except OSError as error:
            raise BadInput(
                f"Cannot read the signing key in {self.home}: {error.strerror}. Run as its owner."
            ) from error
        except (ValueError, TypeError, UnsupportedAlgorithm) as error:
            raise self._unusable("is damaged") from error
        if not isinstance(key, SigningKey):
            raise self._unusable("belongs to another certificate")
        return Identity(key, certificate, (), url)

    def _unusable(self, state: str) -> BadInput:
        return BadInput(
            f"The signing key in {self.home} {state}. Restore it from a backup, or run `reliefcheck identity replace` "
            "to go on with a new one; the ledger and old reports will still verify."
        )


def make_home(home: Path) -> None:
    """Makes the folder if it is not there."""
    try:
        home.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise BadInput(f"Cannot use {home} as the home: {error.strerror}. Name a folder with --home.") from error


def _certificates_in(path: Path) -> list[x509.Certificate]:
    try:
        return x509.load_pem_x509_certificates(path.read_bytes())
    except (OSError, ValueError):
        return []
