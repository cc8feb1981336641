"""Homogeneous flow of fluids whose specific volume is a table by pressure, for many fluids and fluxes at once."""

from collections.abc import Callable

import numpy as np
from scipy.integrate import cumulative_trapezoid

from rules.physics.rupture.expansion import Array

NODES = 1024
HEADROOM = 3.0
"""The tables go up to this many times the source's pressure, so that a flow which is too large can be seen to be."""
HALVINGS = 13


def pressure_nodes(lowest: float, source: float) -> Array:
    """The pressures at which to tabulate volumes."""
    return np.geomspace(lowest, HEADROOM * source, NODES)


class Fluids:
    """`volumes` has a row for each fluid. Arguments and results have that row first, and then one column a case.

    A *place* is a pressure, as a fractional index into `pressures`.
    """

    def __init__(self, pressures: Array, volumes: Array) -> None:
        self.pressures, self._volumes, self._logs = pressures, volumes, np.log(volumes)
        self._work = cumulative_trapezoid(volumes, pressures, initial=0)
        self._density_integral = cumulative_trapezoid(1 / volumes, pressures, initial=0)
        sonic = np.sqrt(np.diff(pressures) / np.maximum(-np.diff(volumes), 1e-30))
        # A falling pressure chokes where it first becomes sonic.
        self._sonic = np.minimum.accumulate(sonic[:, ::-1], axis=1)[:, ::-1]
        self._starts = NODES * np.arange(len(volumes))[:, None]

    def place(self, pressure: Array) -> Array:
        """The place of a pressure."""
        return np.interp(pressure, self.pressures, np.arange(NODES))

    def pressure(self, place: Array) -> Array:
        """The pressure at a place."""
        return np.interp(place, np.arange(NODES), self.pressures)

    def volume(self, place: Array) -> Array:
        """The specific volume at a place."""
        return self._read(place, self._volumes)[0]

    def exit(self, onward: Array, flux: Array) -> Array:
        """The exit of a pipe: at the place of what follows, or where it chokes if that is higher."""
        middles = np.arange(NODES - 1) + 0.5
        rows = zip(np.broadcast_to(flux, onward.shape), self._sonic, strict=True)
        chokes = np.array([np.interp(fluxes, sonic, middles, left=0) for fluxes, sonic in rows])
        places: Array = np.maximum(onward, chokes)
        return places

    def upstream(self, place: Array, flux: Array, heads: Array) -> Array:
        """The place before a resistance of so many velocity heads: ∫ρ dP = G²·(ln(v2/v1) + K/2)."""
        squared = flux**2

        def momentum(at: Array) -> Array:
            integral, log_volume = self._read(at, self._density_integral, self._logs)
            return integral + squared * log_volume

        return _reaching(momentum, momentum(place) + squared * heads / 2, place)

    def stagnation(self, place: Array, flux: Array) -> Array:
        """The place at which the flow would come to rest without loss."""
        return _reaching(lambda at: self._read(at, self._work)[0], self._energy(place, flux), place)

    def moving(self, stagnation: Array, flux: Array) -> Array:
        """The place of a flux that has a stagnation pressure; its choke, if it needs a higher one."""
        choke = self.exit(np.zeros_like(stagnation), flux)
        return _reaching(lambda at: self._energy(at, flux), self._read(stagnation, self._work)[0], choke)

    def _energy(self, place: Array, flux: Array) -> Array:
        work, volume = self._read(place, self._work, self._volumes)
        return work + (flux * volume) ** 2 / 2

    def _read(self, place: Array, *tables: Array) -> list[Array]:
        node = np.minimum(place.astype(np.intp), NODES - 2)
        share, index = place - node, node + self._starts
        return [(low := table.take(index)) + share * (table.take(index + 1) - low) for table in tables]


def _reaching(rising: Callable[[Array], Array], target: Array, start: Array) -> Array:
    """The place from `start` up at which a function reaches its target; the table's top if it never does."""
    low, span = start, NODES - 1 - start
    for _ in range(HALVINGS):
        span = span / 2
        low = low + span * (rising(low + span) < target)
    below, above = rising(low), rising(low + span)
    return low + span * np.clip((target - below) / np.maximum(above - below, 1e-100), 0, 1)
