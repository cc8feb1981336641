"""What the verdicts and the report need of a venting transient."""

from collections.abc import Sequence

from rules.physics.rupture.forms import Break, Vent, Venting, Vessel
from rules.physics.rupture.inflow import inflow_of
from rules.physics.rupture.outflow import Mixtures, Outflow, outflows
from rules.physics.rupture.transient import TOLERANCE, Moment, Transient, lift
from rules.physics.valves import BELLOWS_CURVE_END

LOGGED_EVERY = 10
AS_HIGH = 1 - 1e-4
"""The time of a peak is when this share of it is first reached, which is also defined where the top is flat."""
COLUMNS = ("time", "pressure", "inflow", "outflow", "exit_force")


def vent(broken: Break, vessel: Vessel, vents: Sequence[Vent], tolerance: float = TOLERANCE) -> Venting:
    """The peaks and the history. If no device opens, the low side reaches the source's pressure."""
    atmosphere, source = vessel["atmosphere"], broken["source"]["pressure"]
    mixtures = Mixtures(inflow_of(broken), vessel)
    devices = outflows(mixtures, vents) if source > vessel["content"]["pressure"] else []
    venting: Venting = {
        "peak": source - atmosphere,
        "peak_time": None,
        "liquid_only_peak": source - atmosphere,
        "exit_forces": {},
        "peak_exit_force": 0.0,
        "hindered": [],
        "cycling": [],
        "history": {column: [] for column in COLUMNS},
    }
    if not devices:
        return venting
    transient = Transient(mixtures, devices)
    moments = transient.moments(tolerance)
    forces = [0.0] * len(moments)
    for device in devices:
        tag = device.vent["tag"]
        relieving = {
            place: moment for place, moment in enumerate(moments) if lift(device, moment.pressure, moment.burst)
        }
        for place, moment in relieving.items():
            force = device.exit_force(moment.share, _driving(device, moment))
            forces[place] = max(forces[place], force)
            venting["exit_forces"][tag] = max(venting["exit_forces"].get(tag, 0.0), force)
        if any(_is_hindered(device, moment) for moment in relieving.values()):
            venting["hindered"].append(tag)
        if any(lift(device, moment.pressure, moment.burst) < 1 for moment in relieving.values()):
            venting["cycling"].append(tag)
    pressures = [moment.pressure for moment in moments]
    peak = _first_peak(pressures)
    venting["peak"] = transient.reached(max(pressures)) - atmosphere
    venting["peak_time"] = _rounded(moments[peak].time, 3)
    venting["liquid_only_peak"] = transient.reached(transient.displacing_pressure()) - atmosphere
    venting["peak_exit_force"] = max(forces)
    bursts = [place for place in range(1, len(moments)) if moments[place].burst != moments[place - 1].burst]
    for place in sorted({*range(0, len(moments), LOGGED_EVERY), *bursts, peak, _first_peak(forces)}):
        time, pressure, share, _, _, burst = moments[place]
        flows = transient.inflow.flow(pressure), transient.outflow(share, pressure, burst)
        for column, value in zip(COLUMNS, (time, pressure - atmosphere, *flows, forces[place]), strict=True):
            venting["history"][column].append(_rounded(value, 4))
    return venting


def _driving(device: Outflow, moment: Moment) -> float:
    """A valve that opens and recloses passes its whole flow while it is open."""
    return max(moment.pressure, device.vent["full_opening_pressure"]) if device.vent["valve"] else moment.pressure


def _is_hindered(device: Outflow, moment: Moment) -> bool:
    valve = device.vent["valve"]
    if valve is None:
        return False
    pressure, atmosphere = _driving(device, moment), device.mixtures.vessel["atmosphere"]
    built_up = device.built_up(moment.share, pressure)
    if valve["type"] == "bellows":
        return built_up + device.vent["end_pressure"] - atmosphere > BELLOWS_CURVE_END * valve["set_pressure"]
    return valve["type"] in ("conventional", "thermal") and built_up > pressure - valve["lift_pressure"]


def _first_peak(values: Sequence[float]) -> int:
    height = AS_HIGH * max(values)
    return next(place for place, value in enumerate(values) if value >= height)


def _rounded(value: float, digits: int) -> float:
    return float(f"{value:.{digits}g}")
