"""Flashes: a pure fluid or a mixture in equilibrium at a pressure and one more property, from CoolProp."""

import functools
import math
from collections.abc import Callable
from typing import Any, NamedTuple, ParamSpec, TypeVar

from rules.errors import NeedsEntry, OutOfRange
from rules.physics.property_library import coolprop
from rules.physics.substances import Components, backend

P = ParamSpec("P")
T = TypeVar("T")

CONFIRMING_STEP = 0.5
"""A flash at a vapour fraction must lie between those at this many kelvin below and above its temperature."""


class Point(NamedTuple):
    """A state in equilibrium, per kg. `quality` is by mass: 0 in a liquid, 1 in a gas or a fluid above its Tc."""

    pressure: float
    temperature: float
    density: float
    enthalpy: float
    entropy: float
    quality: float


class _Failure(NamedTuple):
    kind: type[OutOfRange]
    about: str


def remembered(function: Callable[P, T]) -> Callable[P, T]:
    """Computes equal states once. A failure is kept too, because a flash that fails is the slowest of all."""

    @functools.lru_cache(maxsize=4096)
    def outcome(*arguments: Any) -> Any:
        try:
            return function(*arguments)  # type: ignore[call-arg]
        except OutOfRange as cause:
            # The error itself would keep every frame that it passed alive.
            return _Failure(type(cause), cause.key if isinstance(cause, NeedsEntry) else str(cause))

    @functools.wraps(function)
    def recall(*arguments: Any) -> Any:
        if isinstance(found := outcome(*arguments), _Failure):
            raise found.kind(found.about)
        return found

    return recall  # type: ignore[return-value]


class Equilibrium:
    """A pure fluid. Each flash raises `OutOfRange` if it fails. A point that is `near` only makes it quicker."""

    def __init__(self, components: Components) -> None:
        self.library = coolprop()
        self.components = components
        self.label = components[0][0]
        self.state = backend("HEOS", self.label)
        self._saturations: dict[float, tuple[Point, Point]] = {}

    def at_temperature(self, pressure: float, temperature: float) -> Point:
        """The state at a pressure and a temperature."""
        return self._flash(self.library.PT_INPUTS, pressure, temperature, pressure)

    def at_enthalpy(self, pressure: float, enthalpy: float, near: Point | None = None) -> Point:
        """The state at a pressure and an enthalpy."""
        quick = self._shortcut(pressure, "enthalpy", enthalpy, near)
        return quick or self._flash(self.library.HmassP_INPUTS, enthalpy, pressure, pressure)

    def at_entropy(self, pressure: float, entropy: float, near: Point | None = None) -> Point:
        """The state at a pressure and an entropy."""
        quick = self._shortcut(pressure, "entropy", entropy, near)
        return quick or self._flash(self.library.PSmass_INPUTS, pressure, entropy, pressure)

    def at_vapour_fraction(self, pressure: float, fraction: float) -> Point:
        """The saturated state of which this fraction is vapour, by moles."""
        return self._flash(self.library.PQ_INPUTS, pressure, fraction, pressure)

    def failure(self, pressure: float, why: str = "finds no state") -> OutOfRange:
        """The cause of a `review`."""
        return OutOfRange(
            f"The flash of {self.label} {why} at {pressure / 1e5:.3g} bara. "
            "Check the fluid and its temperature, or enter its properties."
        )

    def _flash(self, inputs: int, first: float, second: float, pressure: float) -> Point:
        try:
            self.state.update(inputs, first, second)
            point = self._point(pressure)
        except (ValueError, RuntimeError) as error:
            raise self.failure(pressure) from error
        if not all(map(math.isfinite, point)) or point.density <= 0:
            raise self.failure(pressure)
        return point

    def _point(self, pressure: float) -> Point:
        state = self.state
        return Point(pressure, state.T(), state.rhomass(), state.hmass(), state.smass(), self._quality())

    def _quality(self) -> float:
        state = self.state
        if state.phase() == self.library.iphase_twophase:
            return float(state.Q())
        return float(state.T() >= state.T_critical() or state.rhomass() < state.rhomass_critical())

    def _shortcut(self, pressure: float, name: str, wanted: float, near: Point | None) -> Point | None:
        """The lever rule inside the dome, and Newton's method outside it: five times as fast as CoolProp's search."""
        if near is None:
            return None
        try:
            if near.quality == 1 and (gas := self._newton(pressure, name, wanted, near)):
                return gas
            if self.state.p_triple() < pressure < 0.999 * self.state.p_critical():
                liquid, vapour = self._saturated(pressure)
                quality = (wanted - getattr(liquid, name)) / (getattr(vapour, name) - getattr(liquid, name))
                if 0 <= quality <= 1:
                    return _between(liquid, vapour, quality)
                if quality > 1 or near.quality > 0:
                    near = vapour if quality > 1 else liquid
            return self._newton(pressure, name, wanted, near)
        except OutOfRange:
            return None

    def _saturated(self, pressure: float) -> tuple[Point, Point]:
        if pressure not in self._saturations:
            self._saturations[pressure] = self.at_vapour_fraction(pressure, 0), self.at_vapour_fraction(pressure, 1)
        return self._saturations[pressure]

    def _newton(self, pressure: float, name: str, wanted: float, near: Point) -> Point | None:
        library, state, slope = self.library, self.state, self.state.first_partial_deriv
        key = library.iHmass if name == "enthalpy" else library.iSmass
        of_p, by_t, by_d = library.iP, library.iT, library.iDmass
        temperature = near.temperature
        density = near.density * (pressure / near.pressure if near.quality == 1 else 1.0)
        for _ in range(12):
            try:
                state.update(library.DmassT_INPUTS, density, temperature)
                if state.phase() == library.iphase_twophase:
                    return None
                off_p, off = state.p() - pressure, state.keyed_output(key) - wanted
                p_t, own_t = slope(of_p, by_t, by_d), slope(key, by_t, by_d)
                p_d, own_d = slope(of_p, by_d, by_t), slope(key, by_d, by_t)
                determinant = p_t * own_d - p_d * own_t
                step_t, step_d = (off_p * own_d - off * p_d) / determinant, (off * p_t - off_p * own_t) / determinant
            except (ValueError, ArithmeticError):
                return None
            temperature, density = temperature - step_t, density - step_d
            if abs(step_t) < 1e-5 * temperature and abs(step_d) < 1e-5 * density:
                # So small a last step is taken along dh = T·ds + dP/ρ, without another look-up.
                heat = off - off_p / density if name == "enthalpy" else temperature * off
                enthalpy, entropy = state.hmass() - heat - off_p / density, state.smass() - heat / temperature
                point = Point(pressure, temperature, density, enthalpy, entropy, self._quality())
                return point if temperature >= state.Tmin() and p_d > 0 else None
        return None


def _between(liquid: Point, vapour: Point, quality: float) -> Point:
    def mean(of_liquid: float, of_vapour: float) -> float:
        return of_liquid + quality * (of_vapour - of_liquid)

    return Point(
        liquid.pressure,
        mean(liquid.temperature, vapour.temperature),
        1 / mean(1 / liquid.density, 1 / vapour.density),
        mean(liquid.enthalpy, vapour.enthalpy),
        mean(liquid.entropy, vapour.entropy),
        quality,
    )


@functools.lru_cache(maxsize=256)
def equation_for(names: tuple[str, ...]) -> str:
    """`HEOS` where CoolProp has every pair of the components, and otherwise `PR`. A pair is never estimated."""
    for equation in ("HEOS", "PR"):
        try:
            backend(equation, *names)
        except (ValueError, RuntimeError):
            continue
        return equation
    raise OutOfRange(f"The property library cannot mix {', '.join(names)}: enter the mixture's properties.")


class MixtureEquilibrium(Equilibrium):
    """Several components. Those of the same names share one `state`, so finish with one before making the next."""

    def __init__(self, components: Components) -> None:
        self.library = coolprop()
        self.components = components
        main = [name for name, _ in sorted(components, key=lambda component: -component[1])]
        self.label = f"the mixture of {', '.join(main[:3])}{' and others' * (len(main) > 3)}"
        names = tuple(name for name, _ in components)
        self.equation = equation_for(names)
        self.state = backend(self.equation, *names)
        self.state.set_mole_fractions([fraction for _, fraction in components])
        pure = [backend("HEOS", name) for name in names]
        volumes = [fraction / one.rhomolar_critical() for (_, fraction), one in zip(components, pure, strict=True)]
        self.molar_masses = [one.molar_mass() for one in pure]
        self.hottest_liquid = max(one.T_critical() for one in pure)
        # Li's rule. CoolProp's own name for a mixture's single phase cannot be relied on.
        self.critical_temperature = math.fsum(v * one.T_critical() for v, one in zip(volumes, pure, strict=True))
        self.critical_temperature /= math.fsum(volumes)
        self.critical_volume = math.fsum(volumes)

    def _quality(self) -> float:
        state = self.state
        if state.phase() == self.library.iphase_twophase:
            return min(
                max(float(state.Q()) * self.molar_mass_of(state.mole_fractions_vapor()) / state.molar_mass(), 0), 1
            )
        return float(state.T() >= self.critical_temperature or state.rhomolar() * self.critical_volume < 1)

    def molar_mass_of(self, fractions: list[float]) -> float:
        """In kg/mol, of a phase with these mole fractions."""
        return math.fsum(fraction * mass for fraction, mass in zip(fractions, self.molar_masses, strict=True))

    def at_vapour_fraction(self, pressure: float, fraction: float) -> Point:
        point = super().at_vapour_fraction(pressure, fraction)
        liquid, vapour = self.phase_densities()
        if not (liquid > 1.05 * vapour > 0 and point.temperature < self.hottest_liquid):
            raise self.failure(pressure, "finds no liquid and vapour side by side")
        return point._replace(quality=fraction) if fraction in (0, 1) else point

    def phase_densities(self) -> tuple[float, float]:
        """Of the liquid and of the vapour, after a flash that found both."""
        key = self.library.iDmass
        return self.state.saturated_liquid_keyed_output(key), self.state.saturated_vapor_keyed_output(key)

    def confirm(self, point: Point) -> None:
        """A flash at a vapour fraction can be silently wrong. One at the temperature that it gave must agree."""
        if 0 < point.quality < 1:
            again = self.at_temperature(point.pressure, point.temperature)
            if abs(again.quality - point.quality) < 0.01 * min(point.quality, 1 - point.quality):
                return
        colder, warmer = (
            self.at_temperature(point.pressure, point.temperature + step)
            for step in (-CONFIRMING_STEP, CONFIRMING_STEP)
        )
        if not colder.quality - 1e-6 <= point.quality <= warmer.quality + 1e-6 or colder.quality == warmer.quality:
            raise self.failure(point.pressure, "cannot be confirmed")

    def _shortcut(self, pressure: float, name: str, wanted: float, near: Point | None) -> Point | None:
        """CoolProp's own search tests the phases' stability at every step, which can take seconds. This tests once."""
        try:
            if near is None or (point := self._from_saturation(pressure, name, wanted)) is None:
                return None
            # Above its highest dew pressure, a mixture can still be given a false dew point.
            if 0 < point.quality < 1:
                self.confirm(point)
                return point
            # Peng-Robinson takes a third of a second to test a gas, and one that is hotter than a dew point is stable.
            if point.quality == 1 and self.equation == "PR":
                return point
            again = self.at_temperature(pressure, point.temperature)
            return point if math.isclose(again.density, point.density, rel_tol=1e-3) else None
        except (ValueError, RuntimeError, OutOfRange):
            return None

    def _from_saturation(self, pressure: float, name: str, wanted: float) -> Point | None:
        """From the dew or bubble point: the temperature with the phase imposed, or else the vapour fraction."""
        from scipy.optimize import brentq

        def excess(fraction: float) -> float:
            return float(getattr(self.at_vapour_fraction(pressure, fraction), name)) - wanted

        dew = self.at_vapour_fraction(pressure, 1)
        if wanted >= getattr(dew, name):
            return self._one_phase(dew, name, wanted)
        above = 1.0
        for below in (0.9, 0.6, 0.3, 0.0):
            if excess(below) <= 0:
                return self.at_vapour_fraction(pressure, brentq(excess, below, above, xtol=1e-9))
            above = below
        return self._one_phase(self.at_vapour_fraction(pressure, 0), name, wanted)

    def _one_phase(self, saturated: Point, name: str, wanted: float) -> Point | None:
        point = saturated
        self.state.specify_phase(self.library.iphase_gas if saturated.quality else self.library.iphase_liquid)
        try:
            for _ in range(20):
                point = self.at_temperature(point.pressure, point.temperature)
                step = (wanted - getattr(point, name)) / self.state.cpmass()
                step *= point.temperature if name == "entropy" else 1.0
                if abs(step) < 1e-7:
                    is_beyond = (point.temperature - saturated.temperature) * (saturated.quality - 0.5) >= -1e-3
                    return point._replace(quality=saturated.quality) if is_beyond else None
                point = point._replace(temperature=point.temperature + step)
            return None
        finally:
            self.state.unspecify_phase()


def equilibrium(components: Components) -> Equilibrium:
    """The flashes of these components."""
    return Equilibrium(components) if len(components) == 1 else MixtureEquilibrium(components)
