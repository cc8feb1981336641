"""The ways in which the ledger can be unfit for use. Each message gives a way forward."""

from rules.errors import BadInput


class LedgerError(BadInput):
    """The ledger cannot be read or written. No part of the write was kept."""


class NoLedger(LedgerError):
    """There is no ledger where one was expected."""


class LedgerUnavailable(LedgerError):
    """The database is stopped, busy, full or read-only. The ledger itself is not at fault."""


class LedgerDamaged(LedgerError):
    """What the database holds is not what was written."""

    def __init__(self, cause: str) -> None:
        super().__init__(
            f"The ledger is damaged or was altered: {cause}. Keep a copy of it as it is, run `reliefcheck verify` "
            "to see the extent, and restore the latest backup that verifies."
        )
        self.cause = cause
