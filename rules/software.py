"""The releases that a solver's answer depends on."""

import functools
import importlib.metadata

PACKAGES = ("reliefcheck", "fluids", "CoolProp", "scipy")


@functools.cache
def software() -> dict[str, str]:
    """The installed release of each. Another release of any may move an answer."""
    return {name: importlib.metadata.version(name) for name in PACKAGES}
