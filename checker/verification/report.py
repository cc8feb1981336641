"""Asks five separate questions of a report. The file may be a stranger's, and hold anything."""

import hashlib
from collections.abc import Sequence
from datetime import UTC, datetime
from typing import TYPE_CHECKING, Any

from cryptography import x509

from checker.progress import Progress, silent
from checker.site import Site
from checker.verification.home import agreement
from checker.verification.outcome import TRUST, Answer, Verification, refuted
from checker.verification.untrusted_replay import TOO_MUCH, replayed_within_limits
from checker.verification.verdicts import replayed
from reports.evidence import BadEvidence, Evidence, NewerEvidence, for_replay
from rules.errors import BadInput

if TYPE_CHECKING:
    from reports.signing import Signature

QUESTIONS = ("bytes_intact", "whole_file_covered", TRUST, "verdicts_replayed", "ledger_agrees")
FOUND_OUT = ("signature", "report", "replay")


def read_certificates(data: bytes, name: str) -> list[x509.Certificate]:
    """All the certificates in a PEM file, or the one in a DER file. `name` is for the message."""
    try:
        if b"-----BEGIN" in data:
            return x509.load_pem_x509_certificates(data)
        return [x509.load_der_x509_certificate(data)]
    except (ValueError, x509.InvalidVersion) as error:
        raise BadInput(f"{name} holds no certificate. Give a PEM or DER file, such as signer.pem.") from error


def verify_report(
    pdf: bytes,
    site: Site | None = None,
    trust: Sequence[x509.Certificate] = (),
    progress: Progress = silent,
    *,
    processes: int = 1,
) -> Verification:
    """Verifies the bytes of a report. Without a site, only the ledger's agreement goes unchecked.

    The site's own signers, past and present, are trusted, and so are the signers and authorities in `trust`.
    More `processes` than one are forked, so the caller must have no other thread.
    """
    from reports.signing import attached_evidence, inspect

    found = inspect(pdf)
    digest = hashlib.sha256(pdf[: found.signed_length or None]).hexdigest()
    answers = dict.fromkeys(QUESTIONS, Answer(None, []))
    about: dict[str, Any] = {"sha256": hashlib.sha256(pdf).hexdigest(), **dict.fromkeys(FOUND_OUT), "corrections": []}
    if found.signature is None:
        return Verification(answers | {"bytes_intact": refuted([found.fault])}, about)
    answers["bytes_intact"] = Answer(True, [f"All {found.signed_length:,} signed bytes are as they were signed."])
    answers["whole_file_covered"] = _coverage(len(pdf) - found.signed_length)
    own = site.keyring.certificates() if site else []
    answers[TRUST], about["signature"] = _signer(found.signature, own, trust)
    try:
        attachment, replay = attached_evidence(pdf[: found.signed_length]), None
        if not answers[TRUST].holds and not (replay := replayed_within_limits(attachment)):
            return Verification(answers | {"verdicts_replayed": Answer(None, [TOO_MUCH])}, about)
        evidence = for_replay(attachment)
        del attachment
    except BadEvidence as error:
        if isinstance(error, NewerEvidence) and answers["whole_file_covered"].holds:
            raise BadInput(f"{error} Install a newer reliefcheck to verify this report.") from error
        return Verification(answers | {"verdicts_replayed": refuted([str(error)])}, about)
    about["report"] = _described(evidence)
    answers["verdicts_replayed"], about["replay"] = replay or replayed(evidence, progress, processes)
    about["corrections"] = (about["replay"] or {}).pop("corrections", [])
    try:
        answers["ledger_agrees"] = agreement(evidence, digest, site, progress)
    except BadEvidence as error:
        answers["ledger_agrees"] = refuted([str(error)])
    return Verification(answers, about)


def _coverage(added: int) -> Answer:
    if added:
        return refuted([f"{added:,} bytes were added after signing. They can change what a viewer shows."])
    return Answer(True, ["Nothing was added after signing."])


def _signer(
    signature: "Signature", own: Sequence[x509.Certificate], trust: Sequence[x509.Certificate]
) -> tuple[Answer, dict[str, Any]]:
    from reports.signing import distrust
    from reports.signing.certificates import describe, from_pyhanko

    certificate, stamp = from_pyhanko(signature.signer.certificate), signature.time_stamp
    signer, is_own = describe(certificate), certificate in own
    doubt = distrust(signature.signer, stamp.at if stamp else signature.at, [certificate] if is_own else trust)
    issuer = "self-signed" if signer["self_signed"] else f"issued by {signer['issuer']}"
    ground = "It is this site's certificate." if is_own else "It is vouched for by a certificate given with --trust."
    details = [
        f"Signed by {signer['name']} ({issuer}) at {_shown(signature.at)}, by the signer's clock.",
        f"{doubt} Get the signer's certificate by another route, and give it with --trust." if doubt else ground,
        f"SHA-256 fingerprint: {signer['fingerprint']}",
    ]
    if certificate.not_valid_after_utc < datetime.now(UTC):
        details.append(f"The certificate expired on {signer['valid_until']}; what counts is the time of signing.")
    facts: dict[str, Any] = {**signer, "at": signature.at.astimezone(UTC).isoformat(), "time_stamp": None}
    if stamp:
        authority = describe(from_pyhanko(stamp.authority.certificate))["name"]
        is_trusted = not distrust(stamp.authority, stamp.at, trust, stamping=True)
        standing = "trusted" if is_trusted else "not among those given with --trust"
        details.append(f"Time-stamped at {_shown(stamp.at)} by {authority}, which is {standing}.")
        if stamp.digest == "sha1":
            details.append("That authority signs with SHA-1, which is weak. The report's own signature does not.")
        facts["time_stamp"] = {"at": stamp.at.isoformat(), "authority": authority, "trusted": is_trusted}
    return Answer(not doubt, details), facts


def _shown(moment: datetime) -> str:
    return f"{moment.astimezone(UTC):%Y-%m-%d %H:%M:%S} UTC"


def _described(evidence: Evidence) -> dict[str, Any]:
    runs = [state["run"]["number"] for state in evidence["states"].values() if state["run"]]
    return {key: evidence.get(key) for key in ("kind", "site", "scope", "author", "issued", "program")} | {"runs": runs}
