"""Melhem's ethylene cooler: the flow through the break, the surge, the venting, and why our exit force is lower."""

import functools
import math
from typing import Any, NamedTuple

import numpy as np

from checker.intake import read_files
from rules.judging import Judge
from rules.physics.constants import INCH, POUND, PSI
from rules.physics.fluid import named_state
from rules.physics.rupture.forms import Break, Vent
from rules.physics.rupture.inflow import Inflow
from rules.physics.rupture.outflow import Mixtures, outflows
from rules.physics.rupture.transient import Transient
from validation.table import PUBLISHED, Section

NOZZLE_FLOW, PIPE_FLOW = 117_400, 89_500
"""Published, in lb/h, at 110 °F."""
SURGES = {"ethylene": 420, "methane": 530, "hydrogen": 1016}
"""Published, in psig."""
EXIT_FORCE = 9.7e3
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


def exit_of(*, more_flow: float = 1.0, pipes: int = 2, warmed: bool = False) -> Exit:
    """The transient with one assumption changed. `warmed` holds the gas at the water's temperature."""
    facts = cooler()
    broken: Break = facts["broken_tube"] | {"area": more_flow * facts["broken_tube"]["area"]}
    vent: Vent = facts["vents"][0] | {"outlet": facts["vents"][0]["outlet"][:pipes]}
    inflow, atmosphere = Inflow(broken), facts["atmosphere"]
    if warmed:
        water = facts["shell_state"]["temperature"]
        states = (named_state("ethylene", None, pressure, water, None) for pressure in inflow.pressures.tolist())
        inflow.volumes = np.array([1 / state["density"] for state in states])
    mixtures = Mixtures(inflow, facts["low_vessel"])
    (disk,) = outflows(mixtures, [vent])
    moments = Transient(mixtures, [disk]).moments()
    worst = max(moments, key=lambda moment: disk.exit_force(moment.share, moment.pressure))
    flux = disk.flow(worst.share, worst.pressure) / (math.pi / 4 * vent["outlet"][-1]["diameter"] ** 2)
    volumes = worst.share * inflow.volumes + (1 - worst.share) * mixtures.low_volumes
    choke = inflow.pressures[np.argmax(-(flux**2) * np.gradient(volumes, inflow.pressures) < 1)]
    peak = max(moment.pressure for moment in moments)
    return Exit(peak - atmosphere, float(choke) - atmosphere, disk.exit_force(worst.share, worst.pressure))


def _compared(title: str, published: float, ours: float, digits: int = 0) -> list[str]:
    return [title, f"{published:,.{digits}f}", f"{ours:,.{digits}f}", f"{100 * (ours / published - 1):+.0f} %"]


def _figures() -> Section:
    facts = cooler()
    venting = f"{facts['venting_peak'] / PSI:.0f}; {facts['liquid_only_peak'] / PSI:.0f} with liquid alone"
    return Section(
        "Tube rupture",
        "The ethylene cooler of Melhem's 2018 paper on tube failure: 2,500 psig gas in the tubes, water in the shell,"
        " and a 2 in disk. The published figures are a simulator's, not measurements. Ours use CoolProp's properties.",
        [
            ["Figure", "Published", "Ours", "Difference"],
            _compared("Nozzle flow at 110 °F, lb/h", NOZZLE_FLOW, break_flow()),
            _compared("Pipe flow through a 4 in stub and 356 in of tube, lb/h", PIPE_FLOW, break_flow(4 * INCH)),
            _compared("Wave speed, m/s", 1029, facts["surge_wave_speed"]),
            _compared("Area of the wave, in²", 320, facts["wave_area"] / INCH**2),
            *(
                _compared(f"Reflected surge with {gas}, psig", surge, cooler(gas)["reflected_surge"] / PSI)
                for gas, surge in SURGES.items()
            ),
            _compared("Load on the shell, kN", 441, facts["surge_load"] / 1000),
            _compared("Its duration, ms", 8.9, facts["surge_duration"] * 1000, 1),
            ["Venting peak, psig", "between 410 and 804", venting, ""],
            _compared("Net exit force, kN", EXIT_FORCE / 1000, facts["peak_exit_force"] / 1000, 1),
        ],
    )


def _exit_force() -> Section:
    history = cooler()["venting_history"]
    at_peak = np.interp(cooler()["venting_peak_time"], history["time"], history["exit_force"])
    trials = {
        "Ours": exit_of(),
        "With the published flow through the break": exit_of(more_flow=NOZZLE_FLOW / break_flow()),
        "Leaving from the 4 in pipe, not the 6 in": exit_of(pipes=1),
        "With the gas at the water's temperature": exit_of(warmed=True),
    }
    return Section(
        "Why our exit force is lower",
        "The paper gives m·u + Pe·A = 11.6 kN, which is 9.7 kN net; its printed 5.83 kN is what m·u alone comes to."
        f" Our force is {at_peak / 1000:.1f} kN when the pressure peaks, and has its own peak later. That, a larger"
        " inflow and a narrower exit each close about a third of the gap at most.\n\n"
        "Heat can close all of it. Our gas keeps the source's enthalpy, so it reaches the exit near −90 °C and dense,"
        " although it is mixed with more than its own mass of water at 27 °C. The published force and exit pressure"
        " both lie between that gas and one as warm as the water, so the likely cause is heat from the water. This is"
        " an inference: we could not run the paper's simulator.\n\n"
        "The same heat raises the venting peak, to above this shell's failure pressure if the gas is fully warmed,"
        " which the paper's peak is not. So we keep the method, give `review` to a `reaction-force` with less than"
        " the published ratio in hand, and say in the report when the gas is colder than the liquid.",
        [
            ["Case", "Net exit force, kN", "Exit chokes at, psig", "Venting peak, psig"],
            ["Published", f"{EXIT_FORCE / 1000:.1f}", "30.2", "between 410 and 804"],
            *(
                [title, f"{found.force / 1000:.1f}", f"{found.pressure / PSI:.0f}", f"{found.peak / PSI:.0f}"]
                for title, found in trials.items()
            ),
        ],
    )


def sections() -> list[Section]:
    """The published figures beside ours, and the search for the cause of the one that is on the unsafe side."""
    return [_figures(), _exit_force()]
