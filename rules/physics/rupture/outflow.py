"""What each device and its piping pass, tabulated once for every mixture and pressure that the low side can hold."""

import math
from collections.abc import Mapping, Sequence

import numpy as np
from scipy.constants import g as GRAVITY
from scipy.interpolate import RectBivariateSpline

from rules.physics import valves
from rules.physics.piping import Shape, resistance, with_disk
from rules.physics.rupture.expansion import Array
from rules.physics.rupture.forms import Content, Valve, Vent
from rules.physics.rupture.mixtures import MIXTURES, Mixtures

FLOWS, DRIVES = 80, 64
"""The size of the tables. Twice as many of each move the worked example's peak by less than 0.1 %."""
SMALLEST_DRIVE = 1e-4
"""As a share of the largest pressure difference. Below it the flow falls in a straight line."""


def _credited(stated: float | None, usual: Array | float) -> Array | float:
    """The stated coefficient may be that of any phase. One too high for a liquid or a mixture is the gas's."""
    if stated is None:
        return usual
    if stated > valves.TWO_PHASE_COEFFICIENT:
        return usual * min(stated / valves.GAS_COEFFICIENT, 1.0)
    return np.minimum(usual, stated)


def _area(shape: Shape) -> float:
    return math.pi / 4 * shape["diameter"] ** 2


class Outflow:
    """One device, fully open. `crowding` is each header's whole flow over this device's part of it."""

    def __init__(self, mixtures: Mixtures, vent: Vent, crowding: Mapping[str, float]) -> None:
        self.mixtures, self.vent, self._fluids = mixtures, vent, mixtures.fluids
        self._end = max(vent["end_pressure"], float(self._fluids.pressures[0]))
        valve, source = vent["valve"], mixtures.inflow.source["pressure"]
        inlet = [
            (shape, 1.0) for shape in (vent["inlet"] if valve else with_disk(vent["inlet"], vent["kr"], vent["size"]))
        ]
        outlet = [(shape, 1 / vent["outlets"]) for shape in vent["outlet"]]
        outlet += [(shape, crowding.get(tag, 1.0)) for tag, shape in vent["headers"].items()]
        areas = [_area(shape) / share for shape, share in inlet + outlet] + ([valve["area"]] if valve else [])
        self._flows = min(areas) * math.sqrt(4 * mixtures.densest * source) * np.geomspace(1e-6, 1, FLOWS)

        end = np.full((MIXTURES, FLOWS), self._fluids.place(np.array(self._end)))
        if valve:
            back, _ = self._through(outlet, end)
            nozzle = self._before_nozzle(valve, back)
            entrance, flux = self._through(inlet, self._fluids.moving(nozzle, self._flows / _area(inlet[-1][0])))
        else:
            back = end
            entrance, flux = self._through(inlet + outlet, end)
        needed = self._fluids.pressure(self._fluids.stagnation(entrance, flux))
        self._drives = np.log(np.maximum(needed - self._end, 1e-9))
        self._least_drive = SMALLEST_DRIVE * (source - self._end)
        self._levels = np.linspace(math.log(self._least_drive), math.log(source - self._end), DRIVES)

        self._flow = self._tabulated(np.broadcast_to(self._flows, end.shape))
        self._built_up = self._tabulated(self._fluids.pressure(back) - self._end)
        last, share = outlet[-1] if outlet else inlet[-1]
        self._force = self._tabulated(self._thrust(end, share, valve["area"] if valve and not outlet else _area(last)))

    def flow(self, share: float, pressure: float) -> float:
        """The mass flow, at a share by mass of the source's fluid and an absolute pressure."""
        return self._read(self._flow, share, pressure)

    def exit_force(self, share: float, pressure: float) -> float:
        """m·u + (Pe − Pa)·A at each open end. A closed system has none."""
        return 0.0 if self.vent["headers"] else self._read(self._force, share, pressure)

    def built_up(self, share: float, pressure: float) -> float:
        """The back pressure that the flow adds at a valve's outlet."""
        return self._read(self._built_up, share, pressure)

    def _through(self, runs: Sequence[tuple[Shape, float]], place: Array) -> tuple[Array, Array]:
        """The place and the flux at the start of pipes, each with its share of the flow, worked up from their end."""
        fluids, flux, onward_area = self._fluids, self._flows, math.inf
        for shape, share in reversed(runs):
            area = _area(shape) / share
            if onward_area < area:
                place = fluids.moving(fluids.stagnation(place, flux), self._flows / area)
            flux, onward_area = self._flows / area, area
            heads = np.array([resistance(shape, each, self.mixtures.viscosity) for each in flux.tolist()])
            place = fluids.upstream(fluids.exit(place, flux), flux, heads)
            if shape.get("rise", 0.0) > 0 or shape.get("drop_factor"):
                static_head = GRAVITY * max(shape.get("rise", 0.0), 0.0) / fluids.volume(place)
                tip = shape.get("drop_factor", 0.0) * (share * self._flows) ** 2
                place = fluids.place(fluids.pressure(place) + static_head + tip)
        return place, flux

    def _before_nozzle(self, valve: Valve, back: Array) -> Array:
        """The stagnation pressure that the valve needs, with API 520's coefficient and corrections."""
        mixtures, fluids = self.mixtures, self._fluids
        two_phase = mixtures.two_phase_weight(self.vent["full_opening_pressure"])
        only_gas = mixtures.inflow.source["phase"] == mixtures.vessel["content"]["phase"] == "gas"
        mixed = (1 - two_phase) * valves.LIQUID_COEFFICIENT + two_phase * valves.TWO_PHASE_COEFFICIENT
        coefficient = valve["combination_factor"] * _credited(
            valve["coefficient"], valves.GAS_COEFFICIENT if only_gas else mixed
        )
        reynolds = self._flows / (math.sqrt(math.pi / 4 * valve["area"]) * mixtures.viscosity)
        corrections = np.array([valves.viscosity_correction(each) for each in reynolds.tolist()])
        if valve["type"] == "bellows":
            loads = (fluids.pressure(back) - mixtures.vessel["atmosphere"]) / valve["set_pressure"]
            curve = np.linspace(0, valves.BELLOWS_CURVE_END, 51)
            of_liquid, of_gas = (
                np.interp(loads, curve, [valves.bellows_correction(phase, load, 0.1) for load in curve.tolist()])
                for phase in ("liquid", "gas")
            )
            corrections = corrections * (of_liquid + (of_gas - of_liquid) * two_phase)
        flux = self._flows / (valve["area"] * coefficient * corrections)
        return fluids.stagnation(fluids.exit(back, flux), flux)

    def _thrust(self, end: Array, share: float, area: float) -> Array:
        flux = share * self._flows / area
        place = self._fluids.exit(end, flux)
        pressure = np.maximum(self._fluids.pressure(place) - self.mixtures.vessel["atmosphere"], 0)
        thrust: Array = area * (flux**2 * self._fluids.volume(place) + pressure)
        return thrust

    def _tabulated(self, values: Array) -> RectBivariateSpline:
        """Turns a table by mixture and flow into one by mixture and driving pressure, both in logarithms."""
        rows = []
        for drives, logs in zip(self._drives, np.log(np.maximum(values, 1e-9)), strict=True):
            rising = np.maximum.accumulate(drives)
            # Below the least flow in the table, as in laminar flow, all is in proportion to the driving pressure.
            rows.append(np.interp(self._levels, rising, logs) + np.minimum(self._levels - rising[0], 0))
        return RectBivariateSpline(self.mixtures.positions, self._levels, np.array(rows))

    def _read(self, table: RectBivariateSpline, share: float, pressure: float) -> float:
        drive = pressure - self._end
        found = table(self.mixtures.position(share), math.log(max(drive, self._least_drive)))
        return math.exp(found[0, 0]) * min(max(drive / self._least_drive, 0.0), 1.0)


def _seen_from_below(vent: Vent, content: Content) -> Vent:
    """A device at the top of an inlet that is full of liquid opens only once the vessel also bears that column."""
    rise = sum(max(shape.get("rise", 0.0), 0.0) for shape in vent["inlet"])
    if not rise or content["phase"] == "gas":
        return vent
    head, valve = content["density"] * GRAVITY * rise, vent["valve"]
    if valve:
        valve = {**valve, "lift_pressure": valve["lift_pressure"] + head}
    return {**vent, "valve": valve, "full_opening_pressure": vent["full_opening_pressure"] + head}


def outflows(mixtures: Mixtures, vents: Sequence[Vent]) -> list[Outflow]:
    """The devices that the source's pressure can open.

    Those that share a header load it as if all were open, in the proportion of their flows without it.
    """
    source = mixtures.inflow.source["pressure"]
    vents = [_seen_from_below(vent, mixtures.vessel["content"]) for vent in vents]
    opening = [vent for vent in vents if max(vent["full_opening_pressure"], vent["end_pressure"]) < source]
    headers = [tag for vent in opening for tag in vent["headers"]]
    if len(set(headers)) == len(headers):
        return [Outflow(mixtures, vent, {}) for vent in opening]
    pressure = max(max(vent["full_opening_pressure"], (vent["end_pressure"] + source) / 2) for vent in opening)
    free = [(vent, Outflow(mixtures, {**vent, "headers": {}}, {}).flow(0.5, pressure)) for vent in opening]
    loads = {tag: sum(flow for vent, flow in free if tag in vent["headers"]) for tag in headers}
    return [Outflow(mixtures, vent, {tag: load / flow for tag, load in loads.items()}) for vent, flow in free]
