"""The JSON API. Numbers are in SI units."""

from checker.service.api import (
    accounts,
    changes,
    concerns,
    countersignatures,
    device_tests,
    documents,
    findings,
    ledger,
    records,
    revalidations,
    runs,
)

_SUBJECTS = (
    records,
    runs,
    countersignatures,
    changes,
    device_tests,
    documents,
    concerns,
    findings,
    revalidations,
    ledger,
    accounts,
)
ROUTES = [route for subject in _SUBJECTS for route in subject.routes]
