"""Verifies a signed report, or a site's ledger. Neither creates nor changes anything."""

from checker.verification.home import verify_site
from checker.verification.outcome import Answer, Verification
from checker.verification.report import read_certificates, verify_report

__all__ = ["Answer", "Verification", "read_certificates", "verify_report", "verify_site"]
