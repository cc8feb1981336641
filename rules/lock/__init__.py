"""The lock file, which pins each version of a rule and of a solver. `python -m rules.lock` adds new versions.

A rule is pinned by its fingerprint, which covers every formula beneath it and the versions of its solvers. A solver
is pinned by a digest of its code. So no result changes without a new version of each rule that it reaches.
"""

import json

from rules.catalogue import LOCK, definitions
from rules.engine.fact import SOLVERS
from rules.lock.digests import code_digest

__all__ = ["LOCK", "Pins", "changed", "current", "locked"]

Pins = dict[str, dict[str, str]]


def current() -> Pins:
    """The pins of the installed code."""
    catalogue = definitions()
    return {
        "rules": {f"{name}@{rule['version']}": rule["fingerprint"] for name, rule in catalogue["rules"].items()},
        "solvers": {
            f"{name}@{solver['version']}": code_digest(SOLVERS[name].function.__module__, name)
            for name, solver in catalogue["solvers"].items()
        },
    }


def locked() -> Pins:
    """The pins in the lock file, those of earlier versions included."""
    pins: Pins = json.loads(LOCK.read_text(encoding="utf-8"))
    return pins


def changed(pins: Pins, lock: Pins) -> list[str]:
    """The versions that are locked to something else."""
    return [name for kind in pins for name, pin in pins[kind].items() if lock[kind].get(name, pin) != pin]
