"""Decides whether a signer is one whom the reader trusts. Neither the system's roots nor the network are asked."""

from collections.abc import Sequence
from datetime import datetime

from cryptography import x509
from pyhanko_certvalidator import CertificateValidator, ValidationContext
from pyhanko_certvalidator.errors import PathBuildingError

from reports.signing.blocking import wait_for
from reports.signing.certificates import for_pyhanko
from reports.signing.envelope import Signed

SIGNING_USES = {"digital_signature", "non_repudiation"}
UNKNOWN = "It is not among the trusted certificates, and none of them issued it."


def distrust(signer: Signed, at: datetime, trusted: Sequence[x509.Certificate], *, stamping: bool = False) -> str:
    """Why the signer was not to be trusted at that time; empty if it was.

    A trusted certificate is the signer's own, or that of an authority above it. Since the time is that of signing,
    a report outlives its certificate. With `stamping`, the signer must be meant for time stamps.
    """
    certificate, anchors = signer.certificate, list(map(for_pyhanko, trusted))
    try:
        if not any(anchor.sha256 == certificate.sha256 for anchor in anchors):
            # Trusting one signer must not make it an authority for others.
            authorities = [anchor for anchor in anchors if anchor.ca]
            context = ValidationContext(trust_roots=authorities, moment=at, allow_fetching=False)
            wait_for(CertificateValidator(certificate, signer.others, context).async_validate_path())
        if not certificate.not_valid_before <= at <= certificate.not_valid_after:
            return "Its certificate was not valid at the time of signing."
        if certificate.key_usage_value and not SIGNING_USES & certificate.key_usage_value.native:
            return "Its certificate is not meant for signing."
        purposes = certificate.extended_key_usage_value
        if stamping and not (purposes and "time_stamping" in purposes.native):
            return "Its certificate is not meant for time stamps."
    except PathBuildingError:
        return UNKNOWN
    except Exception as error:  # The certificates are a stranger's; whatever goes wrong, they are not trusted.
        return UNKNOWN if certificate.self_issued else f"Its chain of certificates does not hold: {error}"
    return ""
