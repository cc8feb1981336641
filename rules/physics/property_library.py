"""Loads CoolProp in a tenth of its usual time, with the same answers.

As it starts, CoolProp builds the saturation curves ("superancillaries") of all its fluids, which takes three seconds.
So it is started without them, and each fluid that is used is read again with its own.
"""

import functools
import os
import re
import sys
import threading
from typing import Any

WITHOUT_CURVES = "COOLPROP_DISABLE_SUPERANCILLARIES_ENTIRELY"

_lacking_curves: set[str] = set()
_turn = threading.RLock()


@functools.cache
def coolprop() -> Any:
    """The `CoolProp` package. Call `complete_fluids` before making a state."""
    # The short way changes the environment and silences standard output, which other threads would notice.
    # That it is silent has been seen on Linux only.
    is_safe = sys.platform == "linux" and threading.active_count() == 1
    if is_safe and "CoolProp" not in sys.modules and WITHOUT_CURVES not in os.environ:
        _start_without_curves()
    import CoolProp

    return CoolProp


def complete_fluids(*names: str) -> None:
    """Gives these fluids their curves, and those that their viscosity is scaled from."""
    library = coolprop().CoolProp
    with _turn:
        for name in (name for name in names if name in _lacking_curves):
            _lacking_curves.remove(name)
            described = library.get_fluid_param_string(name, "JSON")
            references = re.findall(r'"reference_fluid": *"([^"]+)"', described)
            complete_fluids(*(library.get_fluid_param_string(each, "name") for each in references))
            overwrites = library.get_config_bool(library.OVERWRITE_FLUIDS)
            library.set_config_bool(library.OVERWRITE_FLUIDS, True)
            library.add_fluids_as_JSON("HEOS", described)
            library.set_config_bool(library.OVERWRITE_FLUIDS, overwrites)


def _start_without_curves() -> None:
    """CoolProp announces it on standard output, where a command's JSON goes."""
    try:
        output = os.dup(1)
    except OSError:
        return
    try:
        with open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), 1)
        os.environ[WITHOUT_CURVES] = "1"
        import CoolProp

        _lacking_curves.update(CoolProp.CoolProp.get_global_param_string("FluidsList").split(","))
    finally:
        os.environ.pop(WITHOUT_CURVES, None)
        os.dup2(output, 1)
        os.close(output)
