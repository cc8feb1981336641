"""The Python interface. The commands and the service call these same functions.

>>> from checker import api
>>> with api.Site("plant-home") as site:
...     run = api.check(site, ["register.yaml"]).run
...     failed = [verdict for verdict in run.verdicts() if verdict.status == "fail"]

Bad input raises `BadInput`, whose message is fit to show, and stores nothing.
"""

from checker.advice import Advice, advise, remedy_file
from checker.changes.assessment import Assessment, Change, assess_change, change_from
from checker.changes.data_entry import DataEntry, enter_records, enter_values
from checker.changes.deciding import (
    approve_proposal,
    confirm_installation,
    judge_again,
    propose,
    reject_proposal,
    withdraw_proposal,
)
from checker.changes.proposals import Proposal, list_proposals, read_assessment, read_proposal
from checker.changes.staleness import why_stale
from checker.changes.temporary import close_temporary, extend_temporary, propose_revert
from checker.concerns.acting import (
    accept_concerns,
    approve_concerns,
    assign_concerns,
    reject_concerns,
    withdraw_concerns,
)
from checker.concerns.following import TrackedConcern, list_concerns, read_concern
from checker.device_tests.recording import RecordedTest, record_test
from checker.device_tests.schedule import TestDue, list_tests_due
from checker.documents.attachments import Attachment, attach_document, list_documents, read_document, withdraw_document
from checker.exporting import export_register, write_template
from checker.findings.acceptances import acceptances_in_force
from checker.findings.actions import (
    approve_acceptance,
    assign_finding,
    reject_acceptance,
    request_acceptance,
    withdraw_acceptance,
)
from checker.findings.finding import Finding, finding_id
from checker.findings.tracking import list_findings, read_finding
from checker.issuing import issue, run_evidence, write_report
from checker.issuing.countersigning import Countersignature, countersign, list_countersignatures
from checker.issuing.explaining import explain
from checker.issuing.of_change import change_evidence, proposal_evidence
from checker.issuing.of_revalidation import revalidation_evidence
from checker.ledger.integrity import verify_ledger
from checker.ledger.trail import audit_trail
from checker.register.amending import retire
from checker.register.importing import import_files, read_intake
from checker.register.policy import Policy, allow_direct_changes, set_policy, site_policy
from checker.register.revisions import read_records, read_revisions
from checker.register.settings import site_settings
from checker.register.skipping import dismiss_skipped_rows, skipped_rows
from checker.revalidation.past import state_as_of
from checker.revalidation.schedule import revalidations_due, set_interval
from checker.revalidation.signing import Review, review_signoff, sign_off
from checker.revalidation.signoffs import list_signoffs, read_signoff
from checker.runs.checking import change_profile, check
from checker.runs.history import history
from checker.runs.latest_results import list_standing, missing_inputs, overview
from checker.runs.logged_run import Run, list_runs, read_run
from checker.runs.profile_in_force import profile_in_force
from checker.site import Site
from checker.steps import NotFound, Refused
from checker.upkeep.copying import back_up, move_ledger
from checker.upkeep.signer import replace_identity
from checker.verification import Verification, read_certificates, verify_report, verify_site
from rules.errors import BadInput

__all__ = [
    "Advice",
    "Assessment",
    "Attachment",
    "BadInput",
    "Change",
    "Countersignature",
    "DataEntry",
    "Finding",
    "NotFound",
    "Policy",
    "Proposal",
    "RecordedTest",
    "Refused",
    "Review",
    "Run",
    "Site",
    "TestDue",
    "TrackedConcern",
    "Verification",
    "accept_concerns",
    "acceptances_in_force",
    "advise",
    "allow_direct_changes",
    "approve_acceptance",
    "approve_concerns",
    "approve_proposal",
    "assess_change",
    "assign_concerns",
    "assign_finding",
    "attach_document",
    "audit_trail",
    "back_up",
    "change_evidence",
    "change_from",
    "change_profile",
    "check",
    "close_temporary",
    "confirm_installation",
    "countersign",
    "dismiss_skipped_rows",
    "enter_records",
    "enter_values",
    "explain",
    "export_register",
    "extend_temporary",
    "finding_id",
    "history",
    "import_files",
    "issue",
    "judge_again",
    "list_concerns",
    "list_countersignatures",
    "list_documents",
    "list_findings",
    "list_proposals",
    "list_runs",
    "list_signoffs",
    "list_standing",
    "list_tests_due",
    "missing_inputs",
    "move_ledger",
    "overview",
    "profile_in_force",
    "proposal_evidence",
    "propose",
    "propose_revert",
    "read_assessment",
    "read_certificates",
    "read_concern",
    "read_document",
    "read_finding",
    "read_intake",
    "read_proposal",
    "read_records",
    "read_revisions",
    "read_run",
    "read_signoff",
    "record_test",
    "reject_acceptance",
    "reject_concerns",
    "reject_proposal",
    "remedy_file",
    "replace_identity",
    "request_acceptance",
    "retire",
    "revalidation_evidence",
    "revalidations_due",
    "review_signoff",
    "run_evidence",
    "set_interval",
    "set_policy",
    "sign_off",
    "site_policy",
    "site_settings",
    "skipped_rows",
    "state_as_of",
    "verify_ledger",
    "verify_report",
    "verify_site",
    "why_stale",
    "withdraw_acceptance",
    "withdraw_concerns",
    "withdraw_document",
    "withdraw_proposal",
    "write_report",
    "write_template",
]
