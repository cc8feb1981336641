"""The evidence that a report is drawn from, and that its PDF carries as the attachment `evidence.json`."""

from reports.evidence.form import FORMAT, Evidence, Revision, Run, State

__all__ = ["FORMAT", "Evidence", "Revision", "Run", "State"]
