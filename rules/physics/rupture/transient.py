"""The pressure in the low side through time, while the source's fluid enters and a mixture leaves."""

import math
import threading
import warnings
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from scipy.integrate import solve_ivp

from rules.errors import OutOfRange
from rules.physics.media import root
from rules.physics.rupture.expansion import Array
from rules.physics.rupture.mixtures import COMPRESSIBILITY, Mixtures, Volume
from rules.physics.rupture.outflow import Outflow

TOLERANCE = 1e-9
"""Tight enough that two machines agree on a peak to the digits that a replay compares."""
ROUGH_TOLERANCE = 1e-5
"""Where only the choice of a size, or of the transient that governs, hangs on a peak."""
SWEPT_OUT = 1e-4
"""The share of the first fluid at which the flow is steady, and so past all its peaks."""
MASS_ERROR = 0.01
MOST_EVALUATIONS = 30_000
SAMPLES = 640

_one_at_a_time = threading.Lock()
"""Before SciPy 1.17, LSODA keeps its state in globals."""


class Moment(NamedTuple):
    """The low side at one time. `share` is the source's fluid's, by mass; `burst` holds the open disks.

    `heat` is the work of compression that the mixture holds as enthalpy, beyond that of its two fluids apart.
    """

    time: float
    pressure: float
    share: float
    heat: float
    entered: float
    left: float
    burst: tuple[Outflow, ...]


def lift(device: Outflow, pressure: float, burst: Sequence[Outflow]) -> float:
    """How far a device is open. A valve that opens and recloses counts with its mean lift."""
    valve = device.vent["valve"]
    if valve is None:
        return float(device in burst)
    way = (pressure - valve["lift_pressure"]) / (device.vent["full_opening_pressure"] - valve["lift_pressure"])
    return 0.0 if way <= 0 else 1.0 if way >= 1 else way**2 * (3 - 2 * way)


class Transient:
    """The balances of both fluids' masses and of energy in the vessel's fixed volume, solved for its pressure."""

    def __init__(self, mixtures: Mixtures, devices: Sequence[Outflow]) -> None:
        self.mixtures, self.inflow, self.vessel, self.devices = mixtures, mixtures.inflow, mixtures.vessel, devices
        self._lowest, self._highest = self.inflow.pressures[[0, -1]].tolist()
        self._evaluations = 0

    def volume(self, share: float, pressure: float, heat: float) -> Volume:
        """The specific volume in the vessel."""
        return self.mixtures.volume(share, min(max(pressure, self._lowest), self._highest), heat)

    def leaving(self, moment: Moment) -> float:
        """The mass flow through all the devices."""
        swelling = self.volume(moment.share, moment.pressure, moment.heat).swelling
        return self._outflow(moment.share, moment.pressure, moment.burst, swelling)

    def _outflow(self, share: float, pressure: float, burst: Sequence[Outflow], swelling: float = 1.0) -> float:
        # At the same pressures, and so with the same forces, a flow goes with the root of its density.
        lifts = ((lift(device, pressure, burst), device) for device in self.devices)
        return sum(opened * device.flow(share, pressure) for opened, device in lifts if opened) / math.sqrt(swelling)

    def mass(self, moment: Moment) -> float:
        """The mass in the vessel."""
        return self.vessel["volume"] / self.volume(moment.share, moment.pressure, moment.heat).whole

    def reached(self, pressure: float) -> float:
        """The highest pressure behind a mean one: a valve that lifts at all has been at its opening pressure."""
        lifting = [device.vent["full_opening_pressure"] for device in self.devices if lift(device, pressure, ())]
        return min(max([pressure, *lifting]), self.inflow.source["pressure"])

    def displacing_pressure(self) -> float:
        """The pressure at which the first fluid alone makes room for the inflow, once a device is open."""
        openings = sorted(device.vent["full_opening_pressure"] for device in self.devices)
        pressure = max(openings[0], self.vessel["content"]["pressure"])
        for ceiling in [*(opening for opening in openings if opening > pressure), self.inflow.source["pressure"]]:
            burst = self._burst_at(pressure)

            def surplus(trial: float, burst: Sequence[Outflow] = burst) -> float:
                volume = self.volume(0.0, trial, 0.0)
                entering = self.inflow.flow(trial) * (volume.whole + volume.by_share)
                return entering - self._outflow(0.0, trial, burst) * volume.whole

            if surplus(pressure) <= 0:
                break
            if surplus(ceiling) <= 0:
                return root(surplus, pressure, ceiling)
            pressure = ceiling
        return pressure

    def moments(self, tolerance: float = TOLERANCE) -> list[Moment]:
        """The whole transient: `SAMPLES` times, closest at the start, and each time at which a disk bursts."""
        content = self.vessel["content"]
        pressure = self.displacing_pressure() if content["phase"] == "liquid" else content["pressure"]
        state, time, burst = np.array([pressure, 0.0, 0.0, 0.0, 0.0]), 0.0, self._burst_at(pressure)
        stages = []
        while True:
            closed = [device for device in self.devices if not device.vent["valve"] and device not in burst]
            bursting = min((device.vent["full_opening_pressure"] for device in closed), default=math.inf)
            solution = self._integrate(time, state, burst, bursting, tolerance)
            stages.append((solution, burst))
            time, state = float(solution.t[-1]), solution.y[:, -1]
            if not len(solution.t_events[0]):
                break
            burst = self._burst_at(bursting)
        samples = time * np.linspace(0, 1, SAMPLES + 1) ** 2
        moments = []
        for solution, burst in stages:
            times = np.append(solution.t[0], samples[(samples > solution.t[0]) & (samples <= solution.t[-1])])
            for at, (pressure, sweeps, heat, entered, left) in zip(
                times.tolist(), solution.sol(times).T.tolist(), strict=True
            ):
                moments.append(Moment(at, pressure, _share(sweeps), heat, entered, left, burst))
        first, last = self.mass(moments[0]), moments[-1]
        if not abs(first + last.entered - last.left - self.mass(last)) <= MASS_ERROR * (first + last.entered):
            raise OutOfRange("The venting transient did not converge: it does not conserve mass.")
        return moments

    def _burst_at(self, pressure: float) -> tuple[Outflow, ...]:
        disks = (device for device in self.devices if not device.vent["valve"])
        return tuple(disk for disk in disks if disk.vent["full_opening_pressure"] <= pressure)

    def _rates(self, state: Array, burst: Sequence[Outflow]) -> list[float]:
        """Of the pressure, of −ln(the first fluid's share by mass), of the heat, and of the masses in and out.

        The energy balance dU/dt = m_in·h0 − m_out·h reads M·dh/dt = m_in·(h0 − h) + V·dP/dt. The mixture's tables hold
        all of that but the work on the source's fluid once it is inside, which is the heat.
        """
        self._evaluations += 1
        if self._evaluations > MOST_EVALUATIONS:
            raise OutOfRange("The venting transient did not converge: it takes too many steps.")
        pressure, sweeps, heat = state[:3].tolist()
        share = _share(sweeps)
        volume = self.volume(share, pressure, heat)
        mass, worked_on = self.vessel["volume"] / volume.whole, volume.whole - (1 - share) * volume.held
        inflow, outflow = self.inflow.flow(pressure), self._outflow(share, pressure, burst, volume.swelling)
        entering = volume.whole + (1 - share) * volume.by_share - heat * volume.by_heat
        softness = max(-volume.by_pressure - volume.by_heat * worked_on, COMPRESSIBILITY * volume.whole / 2)
        rise = (inflow * entering - outflow * volume.whole) / (mass * softness)
        heating = worked_on * rise - heat * inflow / mass if self.mixtures.passes_heat else 0.0
        return [rise, inflow / mass, heating, inflow, outflow]

    def _integrate(self, time: float, state: Array, burst: Sequence[Outflow], bursting: float, tolerance: float) -> Any:
        """On to the next disk's bursting pressure, or else to the end."""
        held, entering = (self.volume(share, self.vessel["content"]["pressure"], 0.0).whole for share in (0.0, 1.0))
        last_sweep = -math.log(SWEPT_OUT * min(entering / held, 1.0))
        first_mass = self.vessel["volume"] / max(held, entering)
        with _one_at_a_time, warnings.catch_warnings(action="ignore"):
            solution = solve_ivp(
                lambda _, now: self._rates(now, burst),
                (time, time + 1e12),
                state,
                method="LSODA",
                dense_output=True,
                events=[_stop_at(lambda now: now[0] - bursting), _stop_at(lambda now: now[1] - last_sweep)],
                first_step=1e-7,
                rtol=tolerance,
                atol=tolerance * np.array([1e3, 1e-3 * min(held / entering, 1.0), 1e5, first_mass, first_mass]),
            )
        if solution.status != 1:
            cause = "it reaches no steady flow." if solution.success else f"the solver says: {solution.message}"
            raise OutOfRange(f"The venting transient did not converge: {cause}")
        return solution


def _share(sweeps: float) -> float:
    return -math.expm1(-max(sweeps, 0.0))


def _stop_at(crossing: Callable[[Array], float]) -> Callable[[float, Array], float]:
    def event(_: float, state: Array) -> float:
        return crossing(state)

    event.terminal = True  # type: ignore[attr-defined]
    return event
