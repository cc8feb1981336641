"""The flow through the break, and the surge that it sends through a liquid."""

import functools
import math

import numpy as np
import orjson
from scipy.integrate import cumulative_trapezoid

from rules.physics.media import root
from rules.physics.piping import Shape, resistance
from rules.physics.rupture.expansion import Array, isentropic_volumes, throttled_volumes
from rules.physics.rupture.forms import Break
from rules.physics.rupture.homogeneous import Fluids, pressure_nodes
from rules.physics.rupture.splines import Curve

NEARLY_LEVEL = 1e-5
"""Within this share of the source's pressure the flow falls in a straight line, where a square root would be steep."""


class Inflow:
    """What enters the low side at each of its absolute pressures. `volumes` are the fluid's there, at `pressures`."""

    def __init__(self, broken: Break) -> None:
        source = broken["source"]
        self.source = source
        self.pressures = pressure_nodes(broken["lowest_pressure"], source["pressure"])
        self.volumes = throttled_volumes(source, self.pressures)
        throats, fluxes = nozzle_fluxes(broken)
        if broken["legs"]:
            backs = source["pressure"] - np.geomspace(source["pressure"] - throats[0], throats[-1] * 1e-3, 60)
            flows = np.sum([self._leg_flows(leg, backs, float(fluxes[0])) for leg in broken["legs"]], axis=0)
        else:
            backs, flows = throats, broken["area"] * fluxes
        self._conductance = Curve(backs, flows / np.sqrt(source["pressure"] - backs))
        self._range = float(backs[0]), float(backs[-1])

    def flow(self, pressure: float) -> float:
        """The mass flow against a pressure."""
        drop, level = self.source["pressure"] - pressure, NEARLY_LEVEL * self.source["pressure"]
        conductance, _ = self._conductance.at(min(max(pressure, self._range[0]), self._range[1]))
        return conductance * drop / math.sqrt(math.hypot(drop, level))

    def volume(self, pressure: float) -> float:
        """The specific volume of what has entered."""
        return float(np.interp(pressure, self.pressures, self.volumes))

    def incident_pressure(self, operating: float, impedance: float) -> float:
        """The pressure at which a liquid column, of ρ·c/A = `impedance`, makes room as fast as the fluid enters."""
        if operating >= self.source["pressure"]:
            return operating
        return root(
            lambda pressure: self.flow(pressure) * self.volume(pressure) - (pressure - operating) / impedance,
            operating,
            self.source["pressure"],
        )

    def _leg_flows(self, leg: Shape, backs: Array, largest_flux: float) -> Array:
        viscosity = self.source["viscosity"]
        # Of the energy set free, friction turns K parts back into heat for each part that stays in the flow.
        heads = resistance(leg, largest_flux, viscosity)
        volumes = (isentropic_volumes(self.source, self.pressures) + heads * self.volumes) / (1 + heads)
        fluid = Fluids(self.pressures, volumes[None, :])
        onward = fluid.place(backs[None, :])
        passing, step = np.full_like(onward, 1e-7 * largest_flux), 2e7
        for _ in range(18):
            step = math.sqrt(step)
            flux = passing * step
            losses = np.array([resistance(leg, trial, viscosity) for trial in flux[0].tolist()])
            needed = fluid.stagnation(fluid.upstream(fluid.exit(onward, flux), flux, losses), flux)
            passing = np.where(fluid.pressure(needed) < self.source["pressure"], flux, passing)
        flows: Array = passing[0] * math.pi / 4 * leg["diameter"] ** 2
        return flows


def inflow_of(broken: Break) -> Inflow:
    """The break's tables, which the surge, the transient and the search for a device share."""
    return _inflow(orjson.dumps(broken))


@functools.lru_cache(maxsize=16)
def _inflow(broken: bytes) -> Inflow:
    return Inflow(orjson.loads(broken))


def nozzle_fluxes(broken: Break) -> tuple[Array, Array]:
    """Rising back pressures, and for each the largest flux that the isentrope gives at or above it."""
    throats = np.geomspace(broken["source"]["pressure"], broken["lowest_pressure"], 4000)
    volumes = isentropic_volumes(broken["source"], throats)
    fluxes = np.sqrt(-2 * cumulative_trapezoid(volumes, throats)) / volumes[1:]
    return throats[:0:-1], np.maximum.accumulate(fluxes)[::-1]
