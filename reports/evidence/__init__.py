"""The evidence that a report is drawn from, and that its PDF carries as the attachment `evidence.json`."""

from reports.evidence.encoding import FILE_NAME, BadEvidence, NewerEvidence, for_replay, from_json, to_json
from reports.evidence.form import FORMAT, Evidence, Revision, Run, State

__all__ = [
    "FILE_NAME",
    "FORMAT",
    "BadEvidence",
    "Evidence",
    "NewerEvidence",
    "Revision",
    "Run",
    "State",
    "for_replay",
    "from_json",
    "to_json",
]
