"""Melhem's ethylene cooler: the flow through the break, the surge and the venting, beside the paper."""

import functools
import math
from typing import Any, NamedTuple

import numpy as np

from checker.intake import read_files
from rules.judging import Judge
from rules.physics.constants import INCH, POUND, PSI
from rules.physics.rupture.mixtures import mixtures_of
from rules.physics.rupture.transient import TOLERANCE
from rules.physics.rupture.venting import Course
from validation.table import PUBLISHED, Section

NOZZLE_FLOW, PIPE_FLOW = 117_400, 89_500
"""Published, in lb/h, at 110 °F."""
SURGES = {"ethylene": 420, "methane": 530, "hydrogen": 1016}
"""Published, in psig."""
EXIT_FORCE, EXIT_PRESSURE = 9.7e3, 30.2 * PSI
STUB = 4 * INCH
AT_110_F = (110 + 459.67) / 1.8


class Exit(NamedTuple):
    """The highest pressure in the shell, and the open end at its largest force. Pressures are gauge."""

    peak: float
    pressure: float
    force: float


@functools.cache
def cooler(gas: str = "ethylene", temperature: float | None = None, stub: float | None = None) -> dict[str, Any]:
    """The logged facts of the published exchanger; with a `stub`, in pipe flow."""
    records = read_files([PUBLISHED / "cases" / "tube-rupture" / "ethylene.yaml"]).records
    exchanger, disk = (next(r for r in records if r["tag"] == f"{kind}-{gas.upper()}") for kind in ("E", "PSE"))
    if temperature:
        exchanger["tubes"]["temperature"] = temperature
    if stub:
        exchanger["break_flow"], exchanger["tubes"]["stub"] = "pipe", stub
    return Judge().judge([exchanger, disk])[0]["sheets"][0]["facts"]


def break_flow(stub: float | None = None) -> float:
    """In lb/h, at the temperature of the published flows."""
    return float(cooler("ethylene", AT_110_F, stub)["break_mass_flow"] * 3600 / POUND)


@functools.cache
def exit_of(stub: float | None, passes_heat: bool) -> Exit:
    """One of the two transients; with a `stub`, in pipe flow."""
    facts = cooler("ethylene", None, stub)
    mixtures = mixtures_of(facts["broken_tube"], facts["low_vessel"])[passes_heat]
    course = Course(mixtures, facts["vents"], TOLERANCE)
    (disk,), worst = course.devices, course.moments[int(np.argmax(course.largest_forces))]
    flux = disk.flow(worst.share, worst.pressure) / (math.pi / 4 * disk.vent["outlet"][-1]["diameter"] ** 2)
    volumes = ((at, mixtures.volume(worst.share, at, 0.0)) for at in mixtures.inflow.pressures.tolist())
    choke = next(at for at, volume in volumes if -(flux**2) * volume.by_pressure < 1)
    return Exit(course.peak - facts["atmosphere"], choke - facts["atmosphere"], course.peak_force)


def _compared(title: str, published: float, ours: float, digits: int = 0) -> list[str]:
    return [title, f"{published:,.{digits}f}", f"{ours:,.{digits}f}", f"{100 * (ours / published - 1):+.0f} %"]


def _figures() -> Section:
    facts = cooler()
    return Section(
        "Tube rupture",
        "The ethylene cooler of Melhem's 2018 paper on tube failure: 2,500 psig gas in the tubes, water in the shell,"
        " and a 2 in disk. The published figures are a simulator's, not measurements. Ours use CoolProp's properties.",
        [
            ["Figure", "Published", "Ours", "Difference"],
            _compared("Nozzle flow at 110 °F, lb/h", NOZZLE_FLOW, break_flow()),
            _compared("Pipe flow through a 4 in stub and 356 in of tube, lb/h", PIPE_FLOW, break_flow(STUB)),
            _compared("Wave speed, m/s", 1029, facts["surge_wave_speed"]),
            _compared("Area of the wave, in²", 320, facts["wave_area"] / INCH**2),
            *(
                _compared(f"Reflected surge with {gas}, psig", surge, cooler(gas)["reflected_surge"] / PSI)
                for gas, surge in SURGES.items()
            ),
            _compared("Load on the shell, kN", 441, facts["surge_load"] / 1000),
            _compared("Its duration, ms", 8.9, facts["surge_duration"] * 1000, 1),
        ],
    )


def _venting() -> Section:
    trials = {
        "Pipe flow, one temperature: as in the paper": exit_of(STUB, True),
        "Pipe flow, no heat passing": exit_of(STUB, False),
        "Nozzle, one temperature: what is judged by default": exit_of(None, True),
        "Nozzle, no heat passing": exit_of(None, False),
    }
    return Section(
        "Venting after the tube rupture",
        "The paper's simulator balances energy and takes pipe flow through the break, so the second row is the one to"
        " compare. The paper gives the peak only as lying between the test pressure and the failure pressure. Its"
        " m·u + Pe·A is 11.6 kN, which is 9.7 kN net; the 5.83 kN that it prints is a misprint. This best estimate"
        " passes the cooler; with the prudent nozzle it fails narrowly.",
        [
            ["Case", "Venting peak, psig", "Exit chokes at, psig", "Net exit force, kN"],
            ["Published", "between 410 and 804", f"{EXIT_PRESSURE / PSI:.1f}", f"{EXIT_FORCE / 1000:.1f}"],
            *(
                [title, f"{found.peak / PSI:.0f}", f"{found.pressure / PSI:.0f}", f"{found.force / 1000:.1f}"]
                for title, found in trials.items()
            ),
        ],
    )


def sections() -> list[Section]:
    """The published figures beside ours."""
    return [_figures(), _venting()]
