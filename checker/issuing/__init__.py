"""Reports of logged runs: gathering their evidence from the ledger, and issuing them.

Another kind of report makes its evidence with `evidence_for`, adds its chapters to `reports.document.kinds.KINDS`,
and goes out through `issue` or `write_issued`.
"""

from checker.issuing.of_run import evidence_for, run_evidence, state_of
from checker.issuing.report_file import Issued, check_destination, issue, write_issued, write_report

__all__ = [
    "Issued",
    "check_destination",
    "evidence_for",
    "issue",
    "run_evidence",
    "state_of",
    "write_issued",
    "write_report",
]
