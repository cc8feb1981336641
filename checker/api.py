"""The Python interface. The commands and the service call these same functions.

>>> from checker import api
>>> with api.Site("plant-home") as site:
...     run = api.check(site, ["register.yaml"]).run
...     failed = [verdict for verdict in run.verdicts() if verdict.status == "fail"]

Bad input raises `BadInput`, whose message is fit to show, and stores nothing.
"""

from checker.ledger.copying import back_up, move_ledger
from checker.ledger.succession import replace_identity
from checker.ledger.trail import audit_trail
from checker.ledger.verification import verify_ledger
from checker.register.amending import retire
from checker.register.importing import import_files
from checker.register.revisions import read_records, read_revisions
from checker.register.settings import allow_direct_changes, site_settings, skipped_rows
from checker.runs.checking import check
from checker.runs.history import history
from checker.runs.reading import Run, list_runs, read_run
from checker.runs.standing import list_standing, missing_inputs, overview
from checker.site import Site
from checker.verification import Verification, read_certificates, verify_report, verify_site
from rules.errors import BadInput

__all__ = [
    "BadInput",
    "Run",
    "Site",
    "Verification",
    "allow_direct_changes",
    "audit_trail",
    "back_up",
    "check",
    "history",
    "import_files",
    "list_runs",
    "list_standing",
    "missing_inputs",
    "move_ledger",
    "overview",
    "read_certificates",
    "read_records",
    "read_revisions",
    "read_run",
    "replace_identity",
    "retire",
    "site_settings",
    "skipped_rows",
    "verify_ledger",
    "verify_report",
    "verify_site",
]
