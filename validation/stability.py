"""Valve stability against the API/PERF tests, and the tables behind the opening time."""

import math
from typing import Any

from rules.engine.verdict import Result, verdicts_of
from rules.physics.constants import INCH, PSI
from validation.table import Section, judged, published

POUNDS_PER_INCH = PSI * INCH
NITROGEN = {"fluid": {"phase": "gas", "molar_mass": "28.0134", "k": "1.4"}, "temperature": "25 degC"}


def fact(result: Result, name: str) -> float:
    """A fact of the first sheet that has it."""
    return float(next(sheet["facts"][name] for sheet in result["sheets"] if name in sheet["facts"]))


def perf_test(row: dict[str, str], fitted: bool) -> Result:
    """One test, from inputs fitted to its published result or from the nameplate. The outlet was not published."""
    scenario = {"name": "test", **NITROGEN, "built_up_back_pressure": f"{row['back_pressure_calculated_pct']} %"}
    valve: dict[str, Any] = {
        "tag": "PERF",
        "type": "conventional",
        "size": row["size"],
        "set_pressure": f"{row['set_psig']} psig",
        "blowdown": f"{row['blowdown_pct']} %",
        "entrance_k": "0.2",
        "inlet": [{"inside_diameter": f"{row['inlet_id_in']} in", "length": f"{row['inlet_length_ft']} ft"}],
        "scenarios": [scenario],
    }
    if fitted:
        valve["opening_time"] = f"{row['valve_time_ms']} ms"
        scenario |= {"rated_flow": f"{row['flow_kg_s']} kg/s", "inlet_loss": f"{row['inlet_loss_calculated_pct']} %"}
    return judged("device", valve)


def perf_flags() -> dict[tuple[str, bool], tuple[int, int]]:
    """For each rule, from fitted inputs or not: how many unstable and how many stable tests do not pass."""
    flags = {}
    for fitted in (True, False):
        tests = [
            (row["observed"], verdicts_of(perf_test(row, fitted))) for row in published("perf-stability-tests.csv")
        ]
        for rule in ("inlet-loss", "force-balance"):
            seen = [observed for observed, found in tests for v in found if v.rule == rule and v.status != "pass"]
            flags[rule, fitted] = seen.count("unstable"), seen.count("stable")
    return flags


def estimate(row: dict[str, str], psig: int) -> tuple[float, float]:
    """Our spring constant in lbf/in and opening time in ms, for a row of the makers' table."""
    valve = {
        "tag": "V",
        "type": "conventional",
        "size": row["size"],
        "make": row["make"],
        "set_pressure": f"{psig} psig",
    }
    result = judged("device", valve | {"scenarios": [{"name": "test", **NITROGEN}]})
    return fact(result, "estimated_spring_constant") / POUNDS_PER_INCH, fact(result, "opening_time") * 1000


def dismantled(row: dict[str, str]) -> tuple[float, float]:
    """Our spring constant in lbf/in and natural frequency, from a spring's dimensions."""
    spring = {
        "wire_diameter": f"{row['wire_in']} in",
        "coil_diameter": f"{row['mean_diameter_in']} in",
        "coils": str(float(row["active_coils"]) + 2),
        "shear_modulus": f"{row['shear_modulus_psi']} psi",
    }
    valve = {"tag": "V", "type": "conventional", "spring": spring, "moving_mass": f"{row['moving_mass_kg']} kg"}
    result = judged("device", valve | {"scenarios": [{"name": "test", **NITROGEN}]})
    return fact(result, "spring_constant") / POUNDS_PER_INCH, fact(result, "natural_frequency")


def speed_ratio(row: dict[str, str]) -> float:
    """The factor by which a steel wall slows sound in the liquid, as calculated here."""
    liquid = {"phase": "liquid", "density": "1000 kg/m3", "bulk_modulus": f"{row['bulk_modulus_gpa']} GPa"}
    inlet = {"inside_diameter": f"{float(row['diameter_over_wall']) * 5} mm", "wall": "5 mm", "length": "1 m"}
    result = judged("device", {"tag": "V", "inlet": [inlet], "scenarios": [{"name": "test", "fluid": liquid}]})
    return fact(result, "sound_speed") / math.sqrt(float(row["bulk_modulus_gpa"]) * 1e6)


def _outcomes() -> Section:
    rows = [["Screen", "Inputs", "Unstable tests flagged, of 6", "Stable tests flagged, of 38"]]
    for (rule, fitted), (unstable, stable) in sorted(perf_flags().items(), reverse=True):
        rows.append([f"`{rule}`", "fitted" if fitted else "nameplate alone", str(unstable), str(stable)])
    text = (
        "The 3 % rule misses most of the valves that were unstable on the rig; the force balance finds them all. "
        "The fitted inputs are not measurements: the flow is derived from the published wave loss, the opening time "
        "is the end of the measured range that gives the published balance, and the inlet loss is the published "
        "calculation. From the nameplate, all three are computed, so only those rows test the whole method. Both use "
        "the published blowdown and back pressure. Melhem counts 3 stable tests as flagged: he takes a balance of "
        "−0.002 psi as zero."
    )
    return Section("Valve stability: the 44 API/PERF tests", text, rows)


def _balances() -> Section:
    rows = [["Valve", "Test", "Set, psig", "Inlet, ft", "Observed", "Published", "Ours, fitted", "Ours, nameplate"]]
    for row in published("perf-stability-tests.csv"):
        results = (perf_test(row, fitted) for fitted in (True, False))
        ours = [
            f"{(v.margin or 0) / PSI:.2f}"
            for result in results
            for v in verdicts_of(result)
            if v.rule == "force-balance"
        ]
        described = [row[key] for key in ("size", "test", "set_psig", "inlet_length_ft", "observed")]
        rows.append([*described, f"{float(row['balance_psi']):.2f}", *ours])
    text = (
        "In psi; a negative balance predicts instability. The flow of each test is derived from its published wave "
        "loss, so agreement here checks the arithmetic only."
    )
    return Section("The closing force balance of each test", text, rows)


def _opening_times() -> Section:
    rows = [["Make", "Size", "Spring, lbf/in: published", "Ours", "Opening time, ms: published", "Ours"]]
    for row in published("valve-constants.csv"):
        spring, time = estimate(row, 250)
        rows.append(
            [
                row["make"],
                row["size"],
                row["spring_250psig_lbf_in"],
                f"{spring:.0f}",
                row["undamped_time_250psig_ms"],
                f"{time:.1f}",
            ]
        )
    return Section(
        "Grolmes's estimates of the opening time", "At a set pressure of 250 psig. The tests also cover 50 psig.", rows
    )


def _springs() -> Section:
    rows = [["Valve", "Spring, lbf/in: published", "Ours", "Natural frequency, Hz: published", "Ours"]]
    for row in published("valve-springs.csv"):
        spring, frequency = dismantled(row)
        rows.append([row["model"], row["spring_lbf_in"], f"{spring:.0f}", row["frequency_hz"], f"{frequency:.1f}"])
    return Section("Dismantled valves", "The spring constant from the spring's dimensions.", rows)


def _walls() -> Section:
    rows = [["Liquid", "d/t", "Published", "Ours"]]
    rows += [
        [row["fluid"], row["diameter_over_wall"], row["speed_ratio"], f"{speed_ratio(row):.3f}"]
        for row in published("pipe-elasticity.csv")
    ]
    return Section("Speed of sound in a steel pipe", "As a fraction of the speed in the open liquid.", rows)


def sections() -> list[Section]:
    """This subject's part of the page."""
    return [_outcomes(), _balances(), _opening_times(), _springs(), _walls()]
