"""What is looked up of a fluid at one pressure."""

from typing import TypedDict

from rules.errors import OutOfRange
from rules.physics.equilibrium import Point
from rules.physics.substances import Components

FLASH_RATIO = 0.9
"""API 520 takes omega from a flash to this fraction of the pressure."""
NEAR_BOILING = 10.0
"""Within this many kelvin of boiling, a temperature alone does not settle the phase."""
NO_VISCOSITY = "The property library has no viscosity for this fluid: the default is used."


class State(TypedDict):
    """A fluid at one pressure. `omega` holds from that pressure down or, in a liquid, from its vapour pressure.

    One that `is_real` is followed by flashes of its `composition`, through the nozzle and along the pipes.
    """

    phase: str
    is_steam: bool
    is_real: bool
    composition: dict[str, float]
    pressure: float
    temperature: float
    density: float
    sound_speed: float
    viscosity: float
    molar_mass: float
    k: float
    z: float
    omega: float | None
    quality: float | None
    vapour_pressure: float | None
    critical_pressure: float | None
    enthalpy: float | None
    entropy: float | None
    notice: str


def source_of(state: State) -> tuple[Components, Point]:
    """The state as further flashes start from it."""
    if state["enthalpy"] is None or state["entropy"] is None:
        raise OutOfRange("Only a fluid that is given by name or by composition can be flashed.")
    quality = float(state["phase"] == "gas") if state["quality"] is None else state["quality"]
    point = Point(
        state["pressure"], state["temperature"], state["density"], state["enthalpy"], state["entropy"], quality
    )
    return tuple(sorted(state["composition"].items())), point
