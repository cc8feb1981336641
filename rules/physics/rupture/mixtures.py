"""The two fluids in the low side, mixed without slip: each at its own temperature, or both at one."""

import functools
import math
from typing import NamedTuple

import numpy as np
import orjson

from rules.physics.rupture.expansion import Array, isentropic_volumes
from rules.physics.rupture.forms import Break, Content, Heat, Vessel
from rules.physics.rupture.homogeneous import Fluids
from rules.physics.rupture.inflow import Inflow, inflow_of
from rules.physics.rupture.isobars import isobar, specific_heat
from rules.physics.rupture.splines import Curve, Surface

MIXTURES = 40
"""The rows of the tables of flow. Twice as many move the worked example's peak by less than 0.1 %."""
SHARES, PRESSURES = 160, 144
"""The size of the table of states at one temperature."""
TRACE = 0.003
"""The share by volume below which one fluid hardly changes how the other flows."""
FULLY_TWO_PHASE = 0.05
"""The share of gas by volume from which a valve takes the two-phase coefficient in place of the liquid's."""
COMPRESSIBILITY = 1e-10
"""Per Pa; a fifth of water's. It keeps the pressure defined while nothing but liquid fills the vessel."""


class Volume(NamedTuple):
    """The mixture's specific volume, and its slopes by the source's share, the pressure and the enthalpy."""

    whole: float
    by_share: float
    by_pressure: float
    by_heat: float
    held: float
    """Of the low side's fluid alone, compressed without loss."""
    swelling: float
    """The whole volume over the one that the tables of flow were made for."""


class Mixtures:
    """From none of the source's fluid (a share by mass of 0) to nothing else (1). No heat passes between the two.

    The low side's fluid is compressed without loss, and the source's keeps its enthalpy.
    """

    passes_heat = False

    def __init__(self, inflow: Inflow, vessel: Vessel) -> None:
        self.inflow, self.vessel = inflow, vessel
        self.low_volumes = isentropic_volumes(vessel["content"], inflow.pressures)
        squeezed = np.exp(-COMPRESSIBILITY * inflow.pressures)
        self._held, self._entering = (
            Curve(inflow.pressures, volumes * squeezed) for volumes in (self.low_volumes, inflow.volumes)
        )
        self._traces = self._trace_shares()
        self.positions = np.linspace(self.position(0.0), self.position(1.0), MIXTURES)
        self._shares = self.shares_at(self.positions)[:, None]
        table = self._flowing_volumes()
        self.fluids = Fluids(inflow.pressures, table)
        self.viscosity = max(inflow.source["viscosity"], vessel["content"]["viscosity"])
        self.densest = 1 / float(table.min())

    def position(self, share: float) -> float:
        """Where a share lies in the tables, which are closest where one fluid is a trace in the other."""
        return math.log((share + self._traces[0]) / (1 - share + self._traces[1]))

    def shares_at(self, positions: Array) -> Array:
        """The shares that lie at these positions."""
        odds = np.exp(positions)
        shares: Array = np.clip((odds * (1 + self._traces[1]) - self._traces[0]) / (1 + odds), 0, 1)
        return shares

    def volume(self, share: float, pressure: float, heat: float) -> Volume:
        """The mixture in the vessel. `heat` is its enthalpy above that of the two fluids apart."""
        (held, held_slope), (entering, entering_slope) = self._held.at(pressure), self._entering.at(pressure)
        slope = held_slope + share * (entering_slope - held_slope)
        return Volume(held + share * (entering - held), entering - held, slope, 0.0, held, 1.0)

    def two_phase_weight(self, pressure: float) -> Array:
        """For each mixture at a pressure: 0 if it is a liquid, rising to 1 as it takes up gas."""
        entered = self._shares * self.inflow.volume(pressure)
        held = (1 - self._shares) * np.interp(pressure, self.inflow.pressures, self.low_volumes)
        gassy = entered * expands(self.inflow.source) + held * expands(self.vessel["content"])
        weight: Array = np.minimum(gassy / (entered + held) / FULLY_TWO_PHASE, 1.0)
        return weight

    def _trace_shares(self) -> tuple[float, float]:
        ratios = self.low_volumes / self.inflow.volumes
        return TRACE * min(float(ratios.min()), 1.0), TRACE / max(float(ratios.max()), 1.0)

    def _flowing_volumes(self) -> Array:
        return self._shares * self.inflow.volumes + (1 - self._shares) * self.low_volumes


class AtOneTemperature(Mixtures):
    """The same pairs of states, after heat has passed between them at their pressure until they are equally warm."""

    passes_heat = True

    def __init__(self, inflow: Inflow, vessel: Vessel, heat: Heat) -> None:
        self.heat = heat
        self._levels = np.linspace(math.log(inflow.pressures[0]), math.log(inflow.pressures[-1]), PRESSURES)
        low, pressures = vessel["content"], np.exp(self._levels)
        self._low_volumes = isentropic_volumes(low, pressures)
        self._low_temperatures = np.full(PRESSURES, heat["low"]["temperature"], dtype=float)
        if low["phase"] == "gas":
            self._low_temperatures *= pressures * self._low_volumes * low["density"] / low["pressure"]
        self._low_heat = specific_heat(low, heat["low"])
        self._isobars = [
            isobar(inflow.source, heat["source"], pressure, temperature)
            for pressure, temperature in zip(pressures.tolist(), self._low_temperatures.tolist(), strict=True)
        ]
        super().__init__(inflow, vessel)

    def volume(self, share: float, pressure: float, heat: float) -> Volume:
        spacing = 1 / (share + self._traces[0]) + 1 / (1 - share + self._traces[1])
        (log_entered, warming, growth, _, _), by_share, by_level = self._states.at(
            self.position(share), math.log(pressure)
        )
        apart, apart_slope = self._held.at(pressure)
        entered, held = math.exp(log_entered - COMPRESSIBILITY * pressure), apart * warming
        whole = share * entered + (1 - share) * held
        share_slope = entered - held + spacing * (share * entered * by_share[0] + (1 - share) * apart * by_share[1])
        pressure_slope = share * entered * (by_level[0] / pressure - COMPRESSIBILITY)
        pressure_slope += (1 - share) * (apart * by_level[1] / pressure + apart_slope * warming)
        # Heat swells a gas in proportion; taking heat away must never leave it without a volume.
        swelling = 1 + growth * heat if growth * heat >= 0 else 1 / (1 - growth * heat)
        steepness = whole * min(swelling, 1.0) ** 2
        return Volume(
            whole * swelling,
            share_slope * swelling + steepness * heat * by_share[2] * spacing,
            pressure_slope * swelling + steepness * heat * by_level[2] / pressure,
            steepness * growth,
            apart,
            swelling,
        )

    def temperature(self, share: float, pressure: float, heat: float) -> float:
        """The temperature of both fluids."""
        *_, temperature, by_heat = self._states.at(self.position(share), math.log(pressure))[0]
        return temperature + by_heat * heat

    def _trace_shares(self) -> tuple[float, float]:
        of_source, of_low = super()._trace_shares()
        # A liquid that boils away in the other fluid takes far more room than it does alone.
        boiled = self._low_volumes / np.array([volumes.max() for _, _, volumes in self._isobars])
        return min(of_source, TRACE * float(boiled.min())), of_low

    def _flowing_volumes(self) -> Array:
        positions = np.linspace(self.positions[0], self.positions[-1], SHARES)
        shares = np.clip(self.shares_at(positions), 1e-3 * self._traces[0], 1 - 1e-3 * self._traces[1])
        states = np.stack([self._equilibria(shares, node) for node in range(PRESSURES)], axis=1)
        self._states = Surface(positions, self._levels, states)
        found = self._states.over(self.positions, np.log(self.inflow.pressures))
        volumes: Array = self._shares * np.exp(found[..., 0]) + (1 - self._shares) * found[..., 1] * self.low_volumes
        return volumes

    def _equilibria(self, shares: Array, node: int) -> Array:
        """For each share: ln of the source fluid's volume, the low fluid's volume over its own, ∂ln v/∂h, T, ∂T/∂h."""
        temperatures, enthalpies, volumes = self._isobars[node]
        own = self._low_temperatures[node]
        warmings = temperatures / own if self.vessel["content"]["phase"] == "gas" else np.ones_like(temperatures)
        share = shares[:, None]
        surplus = share * enthalpies + (1 - share) * self._low_heat * (temperatures - own)
        rows, right = np.arange(len(shares)), np.clip((surplus < 0).sum(axis=1), 1, len(temperatures) - 1)
        rise = surplus[rows, right] - surplus[rows, right - 1]
        way = np.clip(-surplus[rows, right - 1] / rise, 0, 1)
        entered, warming, temperature = (
            column[right - 1] + way * np.diff(column)[right - 1] for column in (volumes, warmings, temperatures)
        )
        held = (1 - shares) * self._low_volumes[node]
        growth = shares * np.diff(volumes)[right - 1] + held * np.diff(warmings)[right - 1]
        growth /= rise * (shares * entered + held * warming)
        return np.column_stack([np.log(entered), warming, growth, temperature, np.diff(temperatures)[right - 1] / rise])


def mixtures_of(broken: Break, vessel: Vessel) -> list[Mixtures]:
    """The mixtures with no heat passing and, where heat can pass, those at one temperature."""
    return _mixtures(orjson.dumps([broken, vessel]))


@functools.lru_cache(maxsize=4)
def _mixtures(described: bytes) -> list[Mixtures]:
    broken, vessel = orjson.loads(described)
    inflow, heat = inflow_of(broken), vessel["heat"]
    return [Mixtures(inflow, vessel), *([AtOneTemperature(inflow, vessel, heat)] if heat else [])]


def expands(content: Content) -> bool:
    """Whether the fluid takes more room as its pressure falls."""
    return content["phase"] != "liquid" or "flash_pressure" in content
