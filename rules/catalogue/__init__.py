"""The rules, one to a module, in folders by subject."""

import functools
import importlib
import importlib.metadata
import pkgutil

from rules.engine.definitions import Definitions, declared
from rules.errors import BadInput

ENTRY_POINT = "reliefcheck.rules"
"""A company's package names a module under this entry point, and the rules that it declares join the catalogue."""


@functools.cache
def definitions() -> Definitions:
    """Every installed rule with its fingerprint, and the facts, settings and solvers beneath. Do not change it."""
    for module in pkgutil.walk_packages(__path__, f"{__name__}."):
        importlib.import_module(module.name)
    for entry in importlib.metadata.entry_points(group=ENTRY_POINT):
        try:
            entry.load()
        except Exception as error:
            raise BadInput(f"The company rules in {entry.value} could not be loaded: {error}") from error
    return declared()
