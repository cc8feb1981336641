"""Replacing the signing identity, as an entry in the ledger."""

import os
from collections.abc import Iterable
from urllib.parse import urlsplit

from cryptography import x509

from checker.ledger import bodies
from checker.ledger.chain import Ledger
from checker.ledger.identity import (
    PASSWORD_VARIABLE,
    Identity,
    decode_certificate,
    fingerprint,
    make_self_signed,
    open_pkcs12,
)
from checker.ledger.integrity import require_sound
from checker.site import Site
from rules.errors import BadInput


def replace_identity(
    site: Site,
    pkcs12: bytes | None = None,
    *,
    timestamp_url: str | None = None,
    trusted: Iterable[x509.Certificate] = (),
    reason: str = "",
) -> Identity:
    """From now on signs with a company's PKCS#12 file, or else with a new self-signed key.

    The new key vouches for the whole past, so the ledger must verify first, and its last signer must be one that
    this home has had or one of the `trusted`. The old key is not needed, and is removed.
    """
    from reports.signing.certificates import require_usable_key

    _require_address(timestamp_url)
    password = os.environ.get(PASSWORD_VARIABLE, "")
    identity = make_self_signed(site.now()) if pkcs12 is None else open_pkcs12(pkcs12, password)
    identity = identity._replace(timestamp_url=timestamp_url)
    identity.require_valid(site.now())
    require_usable_key(identity.certificate)
    ledger, keyring = site.ledger, site.keyring
    with ledger.writing() as write:
        old = ledger.signer()
        if old is not None:
            require_sound(ledger, [*keyring.certificates(), *trusted])
            keyring.remember(signers(ledger))
        is_lost = old is not None and not keyring.has_key(old)
        keyring.store(identity, pkcs12)
        write.name_signer(site.actor, identity, reason=reason, old_key_lost=is_lost)
    return identity


def signers(ledger: Ledger) -> list[x509.Certificate]:
    """Every certificate that the ledger names, oldest first."""
    entries = ledger.read_of(bodies.IDENTITY, ledger.numbers(bodies.IDENTITY))
    return [decode_certificate(entry.body["certificate"]) for entry in entries]


def describe_identity(site: Site) -> dict[str, object]:
    """Who signs for the site. It needs neither the key nor its password; a new site gets its identity here."""
    certificate = site.ledger.signer() or site.identity.certificate
    return {
        "subject": certificate.subject.rfc4514_string(),
        "issuer": certificate.issuer.rfc4514_string(),
        "self_signed": certificate.subject == certificate.issuer,
        "fingerprint": fingerprint(certificate),
        "expires": certificate.not_valid_after_utc.date().isoformat(),
        "key_present": site.keyring.has_key(certificate),
        "former": [fingerprint(former) for former in signers(site.ledger) if former != certificate],
    }


def _require_address(url: str | None) -> None:
    try:
        is_sound = url is None or (urlsplit(url).scheme in ("http", "https") and bool(urlsplit(url).hostname))
    except ValueError:
        is_sound = False
    if not is_sound:
        raise BadInput("The time-stamp authority's address must start with http:// or https://, and name a host.")
