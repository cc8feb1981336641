"""The JSON API. Numbers are in SI units."""

from checker.service.api import accounts, changes, findings, ledger, records, revalidations, runs

ROUTES = [
    route for subject in (records, runs, changes, findings, revalidations, ledger, accounts) for route in subject.routes
]
