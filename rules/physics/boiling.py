"""What a heated liquid boils off: its latent heat, and the vapour that must be relieved."""

import math
from typing import Any, TypedDict

from rules.errors import OutOfRange
from rules.physics.composition import checked_mixture
from rules.physics.equilibrium import Equilibrium, remembered
from rules.physics.substances import Components

STEP = 0.05
"""The fraction of what is left that each step boils off, by moles."""
STEPS = 45
"""After these, 90 % has gone."""


class Boiling(TypedDict):
    """One step of boiling. `vapour` is a fluid as a record holds it. A `doubt` makes a verdict at best `review`."""

    latent_heat: float
    temperature: float
    molar_mass: float
    vapour_density: float
    liquid_density: float
    boiled_off: float
    vapour: dict[str, Any]
    doubt: str


@remembered
def governing_step(components: Components, pressure: float) -> Boiling:
    """The step that needs the most relief area for its heat: that with the largest 1/(λ·√ρv)."""
    if len(components) == 1:
        return _pure(Equilibrium(components), pressure)
    steps: list[Boiling] = []
    doubt = ""
    try:
        for number in range(STEPS):
            step, components = boiling_step(components, pressure)
            steps.append(step)
            step["boiled_off"] = 1 - (1 - STEP) ** (number + 1)
    except OutOfRange:
        if not steps:
            raise
        doubt = (
            f"The mixture's flash fails once {steps[-1]['boiled_off']:.0%} has boiled off, probably near its critical "
            "point. The worst step up to there is used, and a later one may need more."
        )
    worst = min(steps, key=lambda step: step["latent_heat"] * math.sqrt(step["vapour_density"]))
    return {**worst, "doubt": doubt}


def _pure(fluid: Equilibrium, pressure: float) -> Boiling:
    if pressure >= fluid.state.p_critical():
        raise OutOfRange(f"Above its critical pressure {fluid.label} does not boil: enter its temperature and load.")
    liquid, vapour = (fluid.at_vapour_fraction(pressure, end) for end in (0, 1))
    return {
        "latent_heat": vapour.enthalpy - liquid.enthalpy,
        "temperature": vapour.temperature,
        "molar_mass": 1000 * fluid.state.molar_mass(),
        "vapour_density": vapour.density,
        "liquid_density": liquid.density,
        "boiled_off": 0.0,
        "vapour": {"name": fluid.label},
        "doubt": "",
    }


def boiling_step(components: Components, pressure: float) -> tuple[Boiling, Components]:
    """One step from the liquid's bubble point, and the liquid that is left. Warming the liquid earns no credit."""
    fluid = checked_mixture(components, has_liquid=True)
    state, names = fluid.state, [name for name, _ in components]
    bubble = fluid.at_vapour_fraction(pressure, 0)
    heat_capacity = state.saturated_liquid_keyed_output(fluid.library.iCpmass)
    flashed = fluid.at_vapour_fraction(pressure, STEP)
    liquid, vapour = state.mole_fractions_liquid(), state.mole_fractions_vapor()
    liquid_density, vapour_density = fluid.phase_densities()
    fluid.confirm(flashed)
    warming = flashed.temperature - bubble.temperature
    latent_heat = (flashed.enthalpy - bubble.enthalpy - heat_capacity * warming) / flashed.quality
    if not (latent_heat > 0 and warming > -1e-3):
        raise fluid.failure(pressure, "finds no latent heat")
    step: Boiling = {
        "latent_heat": latent_heat,
        "temperature": flashed.temperature,
        "molar_mass": 1000 * fluid.molar_mass_of(vapour),
        "vapour_density": vapour_density,
        "liquid_density": liquid_density,
        "boiled_off": STEP,
        "vapour": {"composition": dict(_normalised(names, vapour))},
        "doubt": "",
    }
    return step, _normalised(names, liquid)


def _normalised(names: list[str], fractions: list[float]) -> Components:
    # A light component that has all but gone stays as a trace, so that every step uses the same equation of state.
    traces = [max(fraction, 1e-10) for fraction in fractions]
    return tuple((name, trace / math.fsum(traces)) for name, trace in zip(names, traces, strict=True))
