"""The rules, one to a module, in folders by subject."""

import functools
import importlib
import json
import pkgutil
from pathlib import Path

from rules.engine.definitions import Definitions, declared
from rules.errors import BadInput
from rules.kinds.company import load_company_modules

LOCK = Path(__file__).parent.with_name("lock") / "versions.lock"


@functools.cache
def definitions() -> Definitions:
    """Every installed rule with its fingerprint, and the facts, settings and solvers beneath. Do not change it."""
    for module in pkgutil.walk_packages(__path__, f"{__name__}."):
        importlib.import_module(module.name)
    load_company_modules()
    loaded = declared()
    _refuse_slips(loaded)
    return loaded


def _refuse_slips(loaded: Definitions) -> None:
    """A rule that the lock file pins as it stands was checked before it could be pinned, and costs no time here."""
    pins = json.loads(LOCK.read_text(encoding="utf-8"))["rules"]
    new = [
        name for name, rule in loaded["rules"].items() if pins.get(f"{name}@{rule['version']}") != rule["fingerprint"]
    ]
    if new:
        from rules.slips import slips_in

        if slips := slips_in(loaded, new):
            raise BadInput("\n".join(["The rules could not be loaded, and nothing was judged.", *slips]))
