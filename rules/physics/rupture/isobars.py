"""The source's fluid in the low side, as it is warmed or cooled at one pressure."""

import functools
import itertools
import math
from typing import Any, NamedTuple

import numpy as np

from rules.errors import OutOfRange
from rules.physics.composition import checked_mixture
from rules.physics.fluid import substance
from rules.physics.property_library import coolprop
from rules.physics.rupture.expansion import Array, cannot_follow
from rules.physics.rupture.forms import Content, Warmth
from rules.physics.substances import Components, components_of

KEEPS_TEMPERATURE = 1e15
"""The specific heat, in J/(kg·K), of a fluid that no exchange of heat warms or cools."""
STRAIGHT_ENOUGH, FINEST_STEP = 4e-3, 0.2
"""Steps in temperature are halved until the volume is this close to a straight line, or down to so many kelvin."""
FIRST_REACH, COLDEST = 5.0, 1.0
WATER_RANGE = 273.15, 373.15
HARMLESS = 5.0
"""So many kelvin from its own temperature, a liquid behaves as it did, even if it was boiling on its way out."""


class Point(NamedTuple):
    """A state. Its enthalpy counts from the source's."""

    temperature: float
    enthalpy: float
    volume: float


def specific_heat(content: Content, warmth: Warmth) -> float:
    """The specific heat at constant pressure, of an ideal gas or of a liquid."""
    if content["phase"] == "gas" and content["k"] > 1:
        gas_constant = content["pressure"] / (content["density"] * warmth["temperature"])
        return content["k"] / (content["k"] - 1) * gas_constant
    if content["phase"] == "liquid" and "name" in warmth:
        return float(_as_it_is(warmth["name"], warmth["enthalpy"], content["pressure"]).cpmass())
    return warmth.get("specific_heat", KEEPS_TEMPERATURE)


def liquid_range(warmth: Warmth, atmosphere: float) -> tuple[float, float]:
    """From where a liquid freezes to where it boils in the open. One without a name is taken to do so as water does."""
    freezing, boiling = WATER_RANGE
    if "name" not in warmth:
        freezing = min(freezing, warmth["temperature"] - HARMLESS)
    else:
        fluid = substance(warmth["name"])
        freezing = boiling = fluid.Ttriple()
        if fluid.p_triple() < atmosphere:
            fluid.update(coolprop().PQ_INPUTS, atmosphere, 0)
            boiling = fluid.T()
    return freezing, max(boiling, warmth["temperature"] + HARMLESS)


def isobar(source: Content, warmth: Warmth, pressure: float, other_temperature: float) -> Array:
    """Rows of temperature, enthalpy and volume, all from the throttled fluid to the other fluid's temperature."""
    if "enthalpy" in warmth:
        return _real_isobar(
            components_of(warmth), warmth["enthalpy"], warmth["temperature"], pressure, other_temperature
        )
    own = warmth["temperature"]
    temperatures = np.array([min(own, other_temperature) - 1, own, max(own, other_temperature) + 1])
    volumes = np.full(3, 1 / source["density"])
    if source["phase"] == "gas":
        volumes *= temperatures / own * source["pressure"] / pressure
    return np.array([temperatures, specific_heat(source, warmth) * (temperatures - own), volumes])


def _as_it_is(name: str, enthalpy: float, pressure: float) -> Any:
    fluid = substance(name)
    fluid.update(coolprop().HmassP_INPUTS, enthalpy, pressure)
    return fluid


@functools.lru_cache(maxsize=1024)
def _real_isobar(components: Components, enthalpy: float, own: float, pressure: float, other: float) -> Array:
    flashes = (_Flashes if len(components) == 1 else _MixtureFlashes)(components, enthalpy, pressure)
    coldest, hottest = min(own, other) - FIRST_REACH, max(own, other) + FIRST_REACH
    for reach in FIRST_REACH * 2.0 ** np.arange(9):
        points = flashes.between(coldest, hottest)
        if points and points[0].enthalpy < 0 < points[-1].enthalpy:
            rows = np.array(flashes.refined(points)).T
            if len(components) > 1 and np.diff(rows[0]).min() < 0:
                break
            return rows
        if points and points[0].enthalpy >= 0:
            coldest = max(coldest - reach, COLDEST)
        else:
            hottest += reach
    raise cannot_follow(components, "takes up heat")


def _melting_point(fluid: Any, pressure: float) -> float:
    """The library refuses a flash below it. 0 where it has none."""
    try:
        return float(fluid.melting_line(coolprop().iT, coolprop().iP, pressure)) if pressure > fluid.p_triple() else 0.0
    except ValueError:
        return 0.0


class _Flashes:
    """A named fluid at one pressure. Below the library's range it is a solid with the coldest liquid's properties."""

    def __init__(self, components: Components, enthalpy: float, pressure: float) -> None:
        fluid = substance(components[0][0])
        self._fluid, self._enthalpy, self._pressure = fluid, enthalpy, pressure
        self._floor = 1.001 * max(fluid.Tmin(), _melting_point(fluid, pressure))
        self._saturated: list[Point] = []
        if pressure < fluid.p_critical():
            fluid.update(coolprop().QT_INPUTS, 1, self._floor)
            is_above_triple = pressure > fluid.p()
            liquid, vapour = (
                self._flash(coolprop().PQ_INPUTS, pressure, quality)
                if is_above_triple
                else self._flash(coolprop().QT_INPUTS, quality, self._floor)
                for quality in (0, 1)
            )
            if liquid and vapour:
                thinning = 1.0 if is_above_triple else fluid.p() / pressure
                self._saturated = [liquid, vapour._replace(volume=vapour.volume * thinning)]

    def between(self, coldest: float, hottest: float) -> list[Point]:
        """The two ends, with the boiling point if it lies between."""
        inner = [point for point in self._saturated if coldest < point.temperature < hottest]
        if coldest < self._floor and not any(point.temperature <= self._floor for point in inner):
            inner = [*filter(None, [self._at(self._floor)]), *inner]
        points = [point for point in (self._at(coldest), *inner, self._at(hottest)) if point]
        if points and points[0].temperature > coldest:
            temperature, enthalpy, volume = points[0]
            # No liquid's or solid's specific heat is much below this.
            points.insert(0, Point(coldest, enthalpy - 1000 * (temperature - coldest), volume))
        return points

    def refined(self, points: list[Point]) -> list[Point]:
        """With more points wherever the volume or the temperature bends against the enthalpy."""
        pending, found = list(itertools.pairwise(points)), list(points)
        while pending:
            left, right = pending.pop()
            span = right.temperature - left.temperature
            is_boiling = [left, right] == self._saturated
            if span < FINEST_STEP or is_boiling or not (middle := self._at(left.temperature + span / 2)):
                continue
            found.append(middle)
            way = (middle.enthalpy - left.enthalpy) / (right.enthalpy - left.enthalpy)
            by_enthalpy, by_temperature = (left.volume + part * (right.volume - left.volume) for part in (way, 0.5))
            if max(abs(math.log(line / middle.volume)) for line in (by_enthalpy, by_temperature)) > STRAIGHT_ENOUGH:
                pending += [(left, middle), (middle, right)]
        return sorted(found, key=lambda point: point.enthalpy)

    def _at(self, temperature: float) -> Point | None:
        return self._flash(coolprop().PT_INPUTS, self._pressure, temperature) if temperature >= self._floor else None

    def _flash(self, inputs: int, first: float, second: float) -> Point | None:
        try:
            self._fluid.update(inputs, first, second)
            return Point(self._fluid.T(), self._fluid.hmass() - self._enthalpy, 1 / self._fluid.rhomass())
        except ValueError:
            self._fluid.unspecify_phase()
            return None


class _MixtureFlashes(_Flashes):
    """A mixture boils over a range of temperature, so it has no step to mark."""

    def __init__(self, components: Components, enthalpy: float, pressure: float) -> None:
        self._mixture, self._enthalpy, self._pressure = checked_mixture(components, has_liquid=True), enthalpy, pressure
        self._floor, self._saturated = 0.0, []

    def _at(self, temperature: float) -> Point | None:
        try:
            found = self._mixture.at_temperature(self._pressure, temperature)
        except OutOfRange:
            return None
        return Point(temperature, found.enthalpy - self._enthalpy, 1 / found.density)
