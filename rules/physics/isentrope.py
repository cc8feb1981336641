"""A real fluid through an ideal nozzle: the largest G = ρ·√(2·(h1 − h)) along its isentrope."""

import math
from itertools import pairwise

from rules.errors import OutOfRange
from rules.physics.equilibrium import Equilibrium, Point, equilibrium, remembered
from rules.physics.substances import Components

STEPS = 20
"""The pressure falls by a twentieth of the inlet's at a time, until the flux falls."""
MOST_IMBALANCE = 0.02
"""How far ∫dP/ρ may differ from h1 − h before a mixture's flashes are distrusted."""


def nozzle_flux(components: Components, source: Point, pressure: float, back_pressure: float) -> float:
    """The mass flux between two pressures. The fluid reaches the first from its source at constant enthalpy."""
    if back_pressure >= pressure:
        return 0.0
    inlet = source if math.isclose(pressure, source.pressure) else throttled(components, source, pressure)
    # Most nozzles choke, and then one answer serves every back pressure.
    if back_pressure < 0.6 * pressure:
        try:
            throat, flux = _largest_flux(components, inlet, pressure / STEPS)
        except OutOfRange:
            throat = 0.0
        if throat > max(back_pressure, pressure / STEPS):
            return flux
    return _largest_flux(components, inlet, back_pressure)[1]


@remembered
def throttled(components: Components, source: Point, pressure: float) -> Point:
    """The fluid at a lower pressure and the same enthalpy."""
    return equilibrium(components).at_enthalpy(pressure, source.enthalpy, source)


@remembered
def _largest_flux(components: Components, inlet: Point, lowest: float) -> tuple[float, float]:
    """The throat's pressure and the flux there."""
    fluid = equilibrium(components)
    if len(components) == 1 and (sonic := _sonic_throat(fluid, inlet)) and sonic[0] > lowest:
        return sonic
    for takes_shortcuts in (True, False):
        path = _Path(fluid, inlet, takes_shortcuts)
        throat = path.throat(lowest)
        if len(components) == 1 or path.is_balanced(throat):
            return throat, path.flux(throat)
    raise fluid.failure(throat, "does not conserve energy in the nozzle")


def _sonic_throat(fluid: Equilibrium, inlet: Point) -> tuple[float, float] | None:
    """A pure gas that stays one chokes where 2·(h1 − h) = c². None if it could condense on the way there."""
    library, state = fluid.library, fluid.state
    if inlet.quality < 1:
        return None
    density, temperature = 0.62 * inlet.density, 0.93 * inlet.temperature
    # With the phase imposed, a trial may lie just inside the dome. The answer is checked without it.
    state.specify_phase(library.iphase_gas)
    try:
        for _ in range(20):
            state.update(library.DmassT_INPUTS, density, temperature)
            warming = temperature * (inlet.entropy - state.smass()) / state.cvmass()
            enthalpy = state.hmass() + warming * state.first_partial_deriv(library.iHmass, library.iT, library.iDmass)
            sound_squared = state.speed_sound() ** 2 * (1 + warming / temperature)
            excess = 2 * (inlet.enthalpy - enthalpy) / sound_squared - 1
            growth = excess / (2 * state.fundamental_derivative_of_gas_dynamics())
            if abs(growth) < 1e-7 and abs(warming) < 1e-5:
                break
            along_isentrope = state.first_partial_deriv(library.iT, library.iDmass, library.iSmass)
            density, temperature = density * (1 + growth), temperature + warming + along_isentrope * density * growth
        else:
            return None
        state.unspecify_phase()
        state.update(library.DmassT_INPUTS, density, temperature)
    except (ValueError, ArithmeticError):
        return None
    finally:
        state.unspecify_phase()
    # Near the critical point, a heavy fluid's isentrope can pass through two phases and leave them again.
    is_clear = temperature > state.T_critical() or inlet.pressure < 0.5 * state.p_critical()
    if not is_clear or state.phase() == library.iphase_twophase or temperature < state.Tmin():
        return None
    return state.p(), density * math.sqrt(2 * (inlet.enthalpy - state.hmass()))


class _Path:
    def __init__(self, fluid: Equilibrium, inlet: Point, takes_shortcuts: bool) -> None:
        self.fluid, self.inlet, self.takes_shortcuts = fluid, inlet, takes_shortcuts
        self.points = {inlet.pressure: inlet}
        self.last = inlet

    def flux(self, pressure: float) -> float:
        if pressure not in self.points:
            near = self.last if self.takes_shortcuts else None
            self.points[pressure] = self.last = self.fluid.at_entropy(pressure, self.inlet.entropy, near)
        point = self.points[pressure]
        return point.density * math.sqrt(2 * max(self.inlet.enthalpy - point.enthalpy, 0.0))

    def throat(self, lowest: float) -> float:
        from scipy.optimize import minimize_scalar

        top = self.inlet.pressure
        steps = [step for n in range(STEPS) if (step := top * (1 - n / STEPS)) > 1.001 * lowest] or [top]
        steps.append(lowest)
        high = top
        for before, low in pairwise(steps):
            if self.flux(low) < self.flux(before):
                break
            if low == lowest and self.flux(low) >= self.flux(low + 0.02 * (before - low)):
                return lowest
            high = before
        found = minimize_scalar(
            lambda pressure: -self.flux(float(pressure)),
            bounds=(low, high),
            method="bounded",
            options={"xatol": 2e-3 * (top - low)},
        )
        return max(float(found.x), low, before, key=self.flux)

    def is_balanced(self, throat: float) -> bool:
        """Along an isentrope dh = dP/ρ, whatever the phases. A flash that went astray breaks that."""
        top = self.inlet.pressure
        # Where a liquid flashes at once, its volume bends too sharply for one trapezoid.
        while len(passed := sorted(pressure for pressure in self.points if pressure >= throat)) < 6:
            self.flux(sum(max(pairwise(passed), key=lambda pair: pair[1] - pair[0], default=(throat, top))) / 2)
            if throat == top:
                return False
        work = math.fsum(
            (high - low) * (1 / self.points[low].density + 1 / self.points[high].density) / 2
            for low, high in pairwise(passed)
        )
        return abs(self.inlet.enthalpy - self.points[throat].enthalpy - work) <= MOST_IMBALANCE * work
