"""The modules in which a company declares its own rules and kinds of record."""

import importlib.metadata

from rules.errors import BadInput

ENTRY_POINT = "reliefcheck.rules"
"""A company's package names a module under this entry point, and what that declares joins the catalogue."""

_outcome: list[BadInput | None] = []


def load_company_modules() -> None:
    """Imports them once. A module that is being imported may itself ask for the kinds."""
    if not _outcome:
        _outcome.append(None)
        for entry in importlib.metadata.entry_points(group=ENTRY_POINT):
            try:
                entry.load()
            except Exception as error:
                _outcome[0] = BadInput(f"The company rules in {entry.value} could not be loaded: {error}")
                break
    if _outcome[0]:
        raise _outcome[0]
