"""A real fluid behind a device or in its inlet: its states at the source's enthalpy, at each lower pressure."""

import math
from itertools import pairwise

from rules.errors import OutOfRange
from rules.physics.constants import BAR
from rules.physics.equilibrium import Equilibrium, Point, equilibrium, remembered
from rules.physics.media import Medium
from rules.physics.state import State, source_of
from rules.physics.substances import Components
from rules.physics.tabulated import Row, phase_of, standard_pressures

NEARLY_IDEAL = 0.01
"""A gas whose P·v changes by less than this on its way down to 1 bar is taken as ideal."""
TYPICAL_ENERGY = 0.2
"""The kinetic energy, over P·v, at which the effect of speed on volume is measured: that of Mach 0.55."""
SUBLIMATION = {"CarbonDioxide": (216.59, 5.18e5, 3130.0), "Water": (273.16, 611.7, 6140.0)}
"""What freezes out of a mixture: its triple point in K and Pa, and its heat of sublimation over R, in K."""


def medium_of(state: State, atmosphere: float) -> Medium:
    """A looked-up fluid as it flows. A real one is tabulated, unless it stays an ideal gas or a liquid."""
    if not state["composition"]:
        return _by_properties(state, atmosphere)
    components, source = source_of(state)
    if state["is_real"] and not is_nearly_ideal(components, source):
        rows = isenthalp(components, source)
        phase = phase_of(rows[0][3])
        flowing = {"density": state["density"]} if phase == "liquid" else {"isenthalp": list(map(list, rows))}
        medium = {"phase": phase, **flowing, "viscosity": state["viscosity"]}
    else:
        medium = _by_properties(state, atmosphere)
    freezing = freezes_below(components, source)
    return medium | {"freezes_below": freezing} if freezing else medium


def _by_properties(state: State, atmosphere: float) -> Medium:
    properties: Medium = dict(state)
    if state["phase"] == "gas":
        return {key: properties[key] for key in ("phase", "molar_mass", "k", "z", "viscosity", "temperature")}
    medium = {key: properties[key] for key in ("phase", "density", "viscosity")}
    if state["phase"] == "two-phase":
        return medium | {"omega": state["omega"], "pressure": state["pressure"], "subcooled": False}
    if properties["vapour_pressure"] <= atmosphere:
        return medium
    if state["omega"] is None:
        raise OutOfRange("The liquid freezes as it flashes. Enter the back pressure from a study.")
    return medium | {
        "phase": "two-phase",
        "omega": state["omega"],
        "pressure": state["vapour_pressure"],
        "subcooled": True,
    }


@remembered
def is_nearly_ideal(components: Components, source: Point) -> bool:
    """Whether a gas stays one on its way down, and keeps its P·v."""
    if source.quality < 1 or freezes_below(components, source) > BAR:
        return False
    fluid = equilibrium(components)
    lowest = min(BAR, source.pressure)
    points = [fluid.at_enthalpy(p, source.enthalpy, source) for p in (lowest, (lowest + source.pressure) / 2)]
    return all(point.quality == 1 and abs(_work(point) / _work(source) - 1) < NEARLY_IDEAL for point in points)


def _work(point: Point) -> float:
    return point.pressure / point.density


@remembered
def freezes_below(components: Components, source: Point) -> float:
    """The pressure below which the fluid could form a solid, or 0 if there is none."""
    if len(components) > 1:
        if not any(name in SUBLIMATION for name, _ in components):
            return 0.0
        points = _points(components, source)
        return max((high.pressure for low, high in pairwise(points) if _deposits(components, low)), default=0.0)
    fluid = equilibrium(components)
    triple_pressure = float(fluid.state.p_triple())
    if triple_pressure < 0.5 * BAR:
        return 0.0
    thin_and_cold = fluid.at_temperature(0.1 * triple_pressure, fluid.state.Ttriple() + 0.01)
    return triple_pressure if source.enthalpy < thin_and_cold.enthalpy else 0.0


def _deposits(components: Components, point: Point) -> bool:
    for name, fraction in components:
        temperature, pressure, heat = SUBLIMATION.get(name, (0.0, 0.0, 0.0))
        if point.temperature < temperature and (
            fraction * point.pressure > pressure * math.exp(heat * (1 / temperature - 1 / point.temperature))
        ):
            return True
    return False


@remembered
def _points(components: Components, source: Point) -> list[Point]:
    """From the lowest pressure up, and closer together where a phase appears. They end where a pure fluid freezes."""
    fluid = equilibrium(components)
    lowest = 1.01 * freezes_below(components, source) if len(components) == 1 else 0.0
    pressures = [pressure for pressure in standard_pressures(source.pressure) if pressure > 1.05 * lowest]
    points = [source]
    for pressure in reversed([lowest, *pressures] if 0 < lowest < source.pressure else pressures):
        points.append(fluid.at_enthalpy(pressure, source.enthalpy, points[-1]))
    for high, low in list(pairwise(points)):
        for _ in range(4 if low.quality > 0 == high.quality else 2 if _phase(low) != _phase(high) else 0):
            points.append(middle := fluid.at_enthalpy((low.pressure + high.pressure) / 2, source.enthalpy, high))
            low, high = (low, middle) if _phase(middle) == _phase(high) else (middle, high)
    return sorted(points)


def _phase(point: Point) -> float:
    return point.quality if point.quality in (0, 1) else 0.5


@remembered
def isenthalp(components: Components, source: Point) -> tuple[Row, ...]:
    """The table that `tabulated.RealFluid` follows, from 1 bar up to the source."""
    points = _points(components, source)
    fluid = equilibrium(components)
    rows: list[Row] = []
    for point in reversed(points):
        shrinking = _shrinking(fluid, point, rows[0][2] if rows else 0.0)
        rows.insert(0, (point.pressure, _work(point), shrinking, point.quality, point.temperature))
    # CoolProp knows no solid. Below the triple point, P·v goes on rising as it did above, for an estimate.
    (pressure, work, shrinking, quality, temperature), above = rows[0], rows[min(1, len(rows) - 1)]
    slope = max((work - above[1]) / math.log(above[0] / pressure), 0.0) if above[0] > pressure else 0.0
    frozen = [
        (lower, work + slope * math.log(pressure / lower), shrinking, quality, temperature)
        for lower in standard_pressures(pressure)
    ]
    return (*frozen, *rows)


def _shrinking(fluid: Equilibrium, point: Point, otherwise: float) -> float:
    """How much P·v falls for each J/kg that turns into speed: (k − 1)/k in an ideal gas."""
    energy = TYPICAL_ENERGY * _work(point)
    try:
        moving = fluid.at_enthalpy(point.pressure, point.enthalpy - energy, point)
    except OutOfRange:
        return otherwise  # It would freeze here. The next pressure's value is near, and the term is a small one.
    return min(max((_work(point) - _work(moving)) / energy, 0.0), 0.9)
