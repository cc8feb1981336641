"""What the verdicts and the report need of the venting transients."""

import functools
from collections.abc import Sequence

from rules.physics.rupture.forms import Break, Vent, Venting, Vessel
from rules.physics.rupture.isobars import liquid_range
from rules.physics.rupture.lineups import lineups
from rules.physics.rupture.mixtures import AtOneTemperature, Mixtures, mixtures_of
from rules.physics.rupture.outflow import Outflow, outflows
from rules.physics.rupture.transient import ROUGH_TOLERANCE, TOLERANCE, Moment, Transient, lift
from rules.physics.valves import BELLOWS_CURVE_END

LOGGED_EVERY = 10
AS_HIGH = 1 - 1e-4
"""The time of a peak is when this share of it is first reached, which is also defined where the top is flat."""
COLUMNS = ("time", "pressure", "inflow", "outflow", "exit_force")
LAST_DROPS = 0.05
"""The share of the vessel below which what is left of its liquid makes no new peak by boiling."""


class Course:
    """One transient, of one line-up of devices. Pressures are absolute. If none opens, the peak is the source's."""

    def __init__(self, mixtures: Mixtures, vents: Sequence[Vent], tolerance: float) -> None:
        self.mixtures, source = mixtures, mixtures.inflow.source["pressure"]
        self.devices = outflows(mixtures, vents) if source > mixtures.vessel["content"]["pressure"] else []
        self._transient = Transient(mixtures, self.devices)
        self.moments = self._transient.moments(tolerance) if self.devices else []
        self.pressures = [moment.pressure for moment in self.moments]
        self.peak = self._transient.reached(max(self.pressures)) if self.devices else source

    @functools.cached_property
    def forces(self) -> dict[str, list[float]]:
        """Each device's exit force at each moment."""
        return {
            device.vent["tag"]: [
                device.exit_force(moment.share, _driving(device, moment)) if _lift(device, moment) else 0.0
                for moment in self.moments
            ]
            for device in self.devices
        }

    @functools.cached_property
    def largest_forces(self) -> list[float]:
        """The largest of the exit forces at each moment."""
        return [max(forces) for forces in zip(*self.forces.values(), strict=True)]

    @property
    def peak_force(self) -> float:
        """The largest of all."""
        return max(self.largest_forces, default=0.0)

    def liquid_only_peak(self) -> float:
        """The peak if the first fluid alone were leaving."""
        return self._transient.reached(self._transient.displacing_pressure()) if self.devices else self.peak

    def hindered(self) -> list[str]:
        """The valves whose back pressure is more than their type tolerates."""
        return [device.vent["tag"] for device in self.devices if any(_is_hindered(device, at) for at in self.moments)]

    def cycling(self) -> list[str]:
        """The valves that open and reclose."""
        return [device.vent["tag"] for device in self.devices if any(0 < _lift(device, at) < 1 for at in self.moments)]

    def phase_change(self) -> str:
        """Whether the low side's liquid would `boil` while there is much of it, or `freeze` before the peaks."""
        mixtures, vessel = self.mixtures, self.mixtures.vessel
        if not (self.devices and isinstance(mixtures, AtOneTemperature) and vessel["content"]["phase"] == "liquid"):
            return ""
        coldest, hottest = liquid_range(mixtures.heat["low"], vessel["atmosphere"])
        last_peak = max(_first_peak(self.pressures), _first_peak(self.largest_forces))
        for place, (_, pressure, share, heat, *_) in enumerate(self.moments):
            volume = mixtures.volume(share, pressure, heat)
            if place > last_peak and (1 - share) * volume.held < LAST_DROPS * volume.whole:
                break
            temperature = mixtures.temperature(share, pressure, heat)
            if temperature > hottest:
                return "boil"
            if temperature < coldest and place <= last_peak:
                return "freeze"
        return ""

    def history(self) -> dict[str, list[float]]:
        """Every tenth moment, with those of the peaks and of each burst. The pressure is gauge."""
        moments, history = self.moments, {column: list[float]() for column in COLUMNS}
        peaks = [_first_peak(values) for values in (self.pressures, self.largest_forces) if values]
        bursts = [place for place in range(1, len(moments)) if moments[place].burst != moments[place - 1].burst]
        for place in sorted({*range(0, len(moments), LOGGED_EVERY), *bursts, *peaks}):
            moment = moments[place]
            gauge = moment.pressure - self.mixtures.vessel["atmosphere"]
            flows = self.mixtures.inflow.flow(moment.pressure), self._transient.leaving(moment)
            for column, value in zip(COLUMNS, (moment.time, gauge, *flows, self.largest_forces[place]), strict=True):
                history[column].append(_rounded(value, 4))
        return history


def vent(broken: Break, vessel: Vessel, vents: Sequence[Vent], tolerance: float = TOLERANCE) -> Venting:
    """The peaks and the history, of the worst line-up of devices, with no heat passing and at one temperature."""
    atmosphere = vessel["atmosphere"]
    courses = [Course(each, lineup, tolerance) for lineup in lineups(vents) for each in mixtures_of(broken, vessel)]
    apart, warmed = ([course for course in courses if course.mixtures.passes_heat == heat] for heat in (False, True))
    highest = _first_of(courses, [course.peak for course in courses])
    hardest = _first_of([highest, *courses], [course.peak_force for course in (highest, *courses)])
    forces = [(tag, max(values)) for course in courses for tag, values in course.forces.items()]
    return {
        "peak": max(course.peak for course in courses) - atmosphere,
        "peak_without_heat": max(course.peak for course in apart) - atmosphere,
        "peak_at_one_temperature": max(course.peak for course in warmed) - atmosphere if warmed else None,
        "phase_change": next(filter(None, (course.phase_change() for course in warmed)), ""),
        "peak_time": _rounded(highest.moments[_first_peak(highest.pressures)].time, 3) if highest.devices else None,
        "liquid_only_peak": highest.liquid_only_peak() - atmosphere,
        "exit_forces": dict(sorted(forces)),
        "peak_exit_force": max(course.peak_force for course in courses),
        "hindered": sorted({tag for course in courses for tag in course.hindered()}),
        "cycling": highest.cycling(),
        "history": highest.history(),
        "force_history": None if hardest is highest else hardest.history(),
    }


def peak(broken: Break, vessel: Vessel, vents: Sequence[Vent]) -> float:
    """The highest gauge pressure alone."""
    highest = 0.0
    for mixtures in reversed(mixtures_of(broken, vessel)):
        for lineup in lineups(vents):
            if not highest or Course(mixtures, lineup, ROUGH_TOLERANCE).peak > 0.99 * highest:
                highest = max(highest, Course(mixtures, lineup, TOLERANCE).peak)
    return highest - vessel["atmosphere"]


def _lift(device: Outflow, moment: Moment) -> float:
    return lift(device, moment.pressure, moment.burst)


def _driving(device: Outflow, moment: Moment) -> float:
    """A valve that opens and recloses passes its whole flow while it is open."""
    return max(moment.pressure, device.vent["full_opening_pressure"]) if device.vent["valve"] else moment.pressure


def _is_hindered(device: Outflow, moment: Moment) -> bool:
    valve = device.vent["valve"]
    if valve is None or not _lift(device, moment):
        return False
    pressure, atmosphere = _driving(device, moment), device.mixtures.vessel["atmosphere"]
    built_up = device.built_up(moment.share, pressure)
    if valve["type"] == "bellows":
        return built_up + device.vent["end_pressure"] - atmosphere > BELLOWS_CURVE_END * valve["set_pressure"]
    return valve["type"] in ("conventional", "thermal") and built_up > pressure - valve["lift_pressure"]


def _first_peak(values: Sequence[float]) -> int:
    height = AS_HIGH * max(values)
    return next(place for place, value in enumerate(values) if value >= height)


def _first_of(courses: Sequence[Course], values: Sequence[float]) -> Course:
    return courses[_first_peak(values)]


def _rounded(value: float, digits: int) -> float:
    return float(f"{value:.{digits}g}")
