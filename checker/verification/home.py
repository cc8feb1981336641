"""What a home's ledger says: of itself, and of a report."""

from collections.abc import Sequence
from typing import Any, cast

from cryptography import x509

from checker.ledger import bodies
from checker.ledger.checkpoint import Checkpoint, checkpoint_signer
from checker.ledger.errors import LedgerDamaged, NoLedger
from checker.ledger.integrity import checkpoint_fault, verify_ledger
from checker.progress import Progress, silent
from checker.runs.corrected import corrected_runs
from checker.runs.logged_run import run_faults
from checker.site import Site
from checker.verification.outcome import Answer, Verification, refuted
from reports.evidence import Evidence
from reports.wording import counted

FOREIGN_SIGNER = (
    "The ledger's last checkpoint is signed with a key that is not this site's: it was rewritten or added to by "
    "somebody else, or it is another site's, whose certificate can be given with --trust."
)


def verify_site(site: Site, trust: Sequence[x509.Certificate] = (), progress: Progress = silent) -> Verification:
    """Checks every entry, checkpoint and index of the ledger. Raises `NoLedger` for a home that never had one."""
    try:
        check = verify_ledger(site.ledger, trust, progress)
    except NoLedger:
        if not site.keyring.certificates():
            raise
        return Verification({"ledger_intact": refuted([_gone(site)]), "ledger_signer_trusted": Answer(None, [])})
    counts = {name: getattr(check, name) for name in ("entries", "checkpoints", "runs", "verdicts")}
    summary = (
        f"{counted(check.entries, 'entry', 'entries')} under {counted(check.checkpoints, 'signed checkpoint')} "
        f"hold {counted(check.runs, 'run')} with {counted(check.verdicts, 'verdict')}."
    )
    answers = {"ledger_intact": Answer(not check.faults, (check.faults or [summary]) + check.notes)}
    if check.signer is None or check.faults:
        answers["ledger_signer_trusted"] = Answer(None, [])
    else:
        known = "Its last checkpoint is signed with this site's certificate, or with one given with --trust."
        answers["ledger_signer_trusted"] = Answer(check.signer_trusted, [known if check.sound else FOREIGN_SIGNER])
    about: dict[str, Any] = {"ledger": counts | {"checkpoint": site.checkpoint if check.sound else None}}
    about["corrections"] = [] if check.faults else corrected_runs(site)
    return Verification(answers, about)


def agreement(evidence: Evidence, digest: str, site: Site | None, progress: Progress) -> Answer:
    """Whether the site's ledger holds the report's checkpoint, its results, and the report itself by its SHA-256."""
    signer = checkpoint_signer(evidence["checkpoint"])
    if signer is None:
        return refuted(["The report's checkpoint is malformed, or its signature fails."])
    checkpoint = cast(Checkpoint, evidence["checkpoint"])
    signed = f"The report carries a signed checkpoint of entry {checkpoint['size']:,}, made at {checkpoint['at']}."
    is_own = site is not None and signer in site.keyring.certificates()
    try:
        if site is None or not site.exists:
            absent = Answer(None, ["There is no ledger here to compare with.", signed])
            return refuted([_gone(site)]) if site and is_own else absent
        if not is_own and site.ledger.id != checkpoint["ledger"]:
            return Answer(None, ["The report comes from another ledger than this site's.", signed])
        faults = _disagreements(evidence, digest, site, is_own, progress)
    except LedgerDamaged as damage:
        if not is_own:
            return Answer(None, ["This site's ledger is damaged, and did not sign the report.", signed])
        faults = [f"The ledger cannot be read: {damage.cause}."]
    held = f"The ledger is intact, and holds the report, its results and its checkpoint (entry {checkpoint['size']:,})."
    return refuted(faults) if faults else Answer(True, [held])


def _disagreements(evidence: Evidence, digest: str, site: Site, is_own: bool, progress: Progress) -> list[str]:
    checkpoint = cast(Checkpoint, evidence["checkpoint"])
    with site.reading():
        if fault := checkpoint_fault(site.ledger, checkpoint):
            return [fault]
        check = verify_ledger(site.ledger, progress=progress)
        if check.faults or (is_own and not check.signer_trusted):
            return check.faults or [FOREIGN_SIGNER]
        faults = [fault for state in evidence["states"].values() for fault in run_faults(site, state)]
        if not any(
            entry.body.get("sha256") == digest for entry in site.entries(bodies.REPORT, after=checkpoint["size"])
        ):
            faults.append(
                "The ledger has no entry for this report: it was cut short or restored from an older backup, "
                "or the file was made outside the program."
            )
    return faults


def _gone(site: Site) -> str:
    return (
        f"This site has signed a ledger, but there is none in {site.database.name}: it was deleted or moved. "
        "If it is kept in PostgreSQL, name it with --db."
    )
