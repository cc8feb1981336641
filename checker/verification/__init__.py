"""Verifies a signed report, or a site's ledger. Neither creates nor changes anything.

`verify --json` prints `Verification.as_json()`:

    status     `verified`, `altered` or `untrusted`.
    bytes_intact, whole_file_covered, signer_trusted, verdicts_replayed, ledger_agrees
               true, false, or null for not checked.
    details    For each of those, a list of sentences.
    sha256     The hash of the file.
    signature  `name`, `issuer`, `self_signed`, `fingerprint`, `valid_until`, `at`, and `time_stamp` with `at`,
               `authority` and `trusted`.
    report     `kind`, `site`, `scope`, `author`, `issued`, `program` and `runs`.
    replay     The counts `verdicts` and `recomputed`, the lists of rules `by_logged_formula` and `rules_not_applied`,
               and `other_releases`, which is empty after an exact replay.

The last three are null where verification did not get that far. For a ledger the answers are `ledger_intact` and
`ledger_signer_trusted`, and `ledger` holds the counts `entries`, `checkpoints`, `runs` and `verdicts`, and the last
`checkpoint`.

A report is treated as hostile. Its signature is checked before the PDF is parsed, and its formulas are data for an
interpreter with a fixed list of operations. Evidence that unpacks to over 400 MB, or to over 20 MB and 300 times its
packed size, is refused.
"""

from checker.verification.home import verify_site
from checker.verification.outcome import Answer, Verification
from checker.verification.report import read_certificates, verify_report

__all__ = ["Answer", "Verification", "read_certificates", "verify_report", "verify_site"]
