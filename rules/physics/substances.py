"""The pure fluids that CoolProp knows, by the names that people give them."""

import functools
import re
import threading
from collections.abc import Mapping
from typing import Any, TypeAlias

from rules.errors import OutOfRange
from rules.physics.property_library import complete_fluids, coolprop

Components: TypeAlias = tuple[tuple[str, float], ...]
"""CoolProp's names in order, each with its mole fraction. The fractions are above zero and sum to one."""

SYNONYMS = {
    "steam": "water",
    "saturatedsteam": "water",
    "superheatedsteam": "water",
    "coolingwater": "water",
    "boilerfeedwater": "water",
    "instrumentair": "air",
    "plantair": "air",
    "compressedair": "air",
    "ethene": "ethylene",
    "propene": "propylene",
    "hydrogensulphide": "hydrogensulfide",
    "sulphurdioxide": "sulfurdioxide",
}
ANALYSIS_NAMES = {
    "c1": "methane",
    "c2": "ethane",
    "c3": "propane",
    "ic4": "isobutane",
    "ibutane": "isobutane",
    "ic5": "isopentane",
    "ipentane": "isopentane",
    "nc4": "nbutane",
    "nc5": "npentane",
    "nc6": "nhexane",
    "nc7": "nheptane",
    "nc8": "noctane",
    "nc9": "nnonane",
    "nc10": "ndecane",
    "meoh": "methanol",
    "etoh": "ethanol",
}
"""As a gas analysis lists its components. Alone, "C3" may be a cut, so these serve in a composition only."""
AIR = {"Nitrogen": 0.7812, "Oxygen": 0.2096, "Argon": 0.0092}
"""By moles, after Lemmon (2000). CoolProp cannot mix its own air with anything."""

_per_thread = threading.local()


def spelling(name: str) -> str:
    """The form in which fluids' names are compared."""
    return re.sub(r"[\s_-]", "", name.casefold())


@functools.cache
def library_names() -> dict[str, str]:
    """CoolProp's own name for each spelling of a pure fluid."""
    library = coolprop().CoolProp
    listed = library.get_global_param_string("FluidsList").split(",")
    aliases = {spelling(alias): name for name in listed for alias in library.get_aliases(name)}
    return aliases | {spelling(name): name for name in listed}


def library_name(name: str) -> str:
    """CoolProp's own name. Only these reach CoolProp, which would take others as a backend or a mixture to load."""
    listed = library_names().get(SYNONYMS.get(spelling(name), spelling(name)))
    if listed is None:
        raise OutOfRange(f"The fluid {name} is not in the property library: enter its phase and properties.")
    return listed


def component_name(name: str) -> str:
    """CoolProp's own name for a component of a mixture."""
    return library_name(ANALYSIS_NAMES.get(spelling(name), name))


def backend(equation: str, *names: str) -> Any:
    """CoolProp's `AbstractState` for its own names. Each thread reuses one, so read it before the next call."""
    states, key = _per_thread.__dict__, f"{equation}::{'&'.join(names)}"
    if key not in states:
        complete_fluids(*names)
        states[key] = coolprop().AbstractState(equation, "&".join(names))
    return states[key]


def substance(name: str) -> Any:
    """The `backend` of a pure fluid."""
    return backend("HEOS", library_name(name))


def components_of(fluid: Mapping[str, Any]) -> Components:
    """What a fluid that is given by name or by composition consists of."""
    if "composition" not in fluid:
        return ((library_name(fluid["name"]), 1.0),)
    present = {component_name(name): part for name, part in fluid["composition"].items() if part > 0}
    if len(present) > 1 and (air := present.pop("Air", 0)):
        present |= {name: present.get(name, 0) + air * part for name, part in AIR.items()}
    whole = sum(sorted(present.values()))
    return tuple(sorted((name, part / whole) for name, part in present.items()))


def molar_mass_of(components: Components) -> float:
    """In kg/kmol."""
    return 1000 * sum(fraction * float(backend("HEOS", name).molar_mass()) for name, fraction in components)
