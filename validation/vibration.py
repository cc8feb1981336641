"""Sound power at Carucci and Mueller's stations, the IEC noise examples, and the damaging pressure ratios."""

import functools
import math
from typing import Any, NamedTuple

from rules.engine.verdict import Result, Verdict, verdicts_of
from rules.judging import Judge
from rules.physics.constants import BAR, GAS_CONSTANT
from rules.profiles import make_profile
from rules.records import parse_record
from validation.stability import fact
from validation.table import Section, judged, published

ASSUMED_WALL = "9.5 mm"
IEC_VALVE = {"P1": 1e6, "T1": 450.0, "rho": 5.3, "gamma": 1.22, "MW": 19.8, "FL": 0.792 / 0.98, "Fd": 0.295945}
"""What the IEC examples share, under the names that the fluids library gives them. The wall is 8 mm."""


class Station(NamedTuple):
    """A published letdown station, and our levels for it in dB."""

    row: dict[str, str]
    plain: float
    staged: float
    corrected: float
    energy: float
    flagged: set[str]
    """The rules that it does not pass."""


class NoiseExample(NamedTuple):
    """A worked example of the standard, and our result."""

    row: dict[str, str]
    result: Result


def _verdicts(result: Result) -> dict[str, Verdict]:
    return {verdict.rule: verdict for verdict in verdicts_of(result)}


def _station_line(row: dict[str, str]) -> dict[str, Any]:
    scenario = {
        "flow": f"{row['flow_kg_s']} kg/s",
        "fluid": {"phase": "gas", "molar_mass": row["molar_mass"], "k": row["k"]},
        "pressure": f"{row['p2_bara']} bara",
        "temperature": f"{row['t2_k']} K",
        "upstream_pressure": f"{row['p1_bara']} bara",
        "upstream_temperature": f"{row['t1_k']} K",
    }
    pipe = {"inside_diameter": f"{row['pipe_id_m']} m", "wall": ASSUMED_WALL}
    return parse_record("line", {"tag": row["case"], **pipe, "scenarios": [scenario]})


@functools.cache
def stations() -> list[Station]:
    """The 36 stations, each under all three screens."""
    judge = Judge(make_profile("standard", {"energy_method_for_gas": True}))
    found = []
    for row in published("carucci-mueller-cases.csv"):
        (result,) = judge.judge([_station_line(row)])
        levels = ("sound_power", "staged_sound_power", "corrected_level", "energy_level")
        plain, staged, corrected, energy = (fact(result, name) for name in levels)
        flagged = {rule for rule, verdict in _verdicts(result).items() if verdict.status != "pass"}
        found.append(Station(row, plain, staged, corrected, energy, flagged))
    return found


@functools.cache
def noise_examples() -> list[NoiseExample]:
    """The six examples as lines. The valve's style modifier Fd enters through the Cv of one passage."""
    z = IEC_VALVE["P1"] * IEC_VALVE["MW"] / (IEC_VALVE["rho"] * GAS_CONSTANT * IEC_VALVE["T1"])
    found = []
    for row in published("iec-noise-examples.csv"):
        scenario = {
            "flow": f"{row['flow_kg_s']} kg/s",
            "fluid": {"phase": "gas", "molar_mass": IEC_VALVE["MW"], "k": IEC_VALVE["gamma"], "z": z},
            "pressure": f"{float(row['p2_kpa']) / 100} bara",
            "temperature": f"{IEC_VALVE['T1']} K",
            "upstream_pressure": f"{IEC_VALVE['P1'] / BAR} bara",
            "upstream_temperature": f"{IEC_VALVE['T1']} K",
            "recovery_factor": IEC_VALVE["FL"],
            "flow_coefficient": float(row["cv"]) * IEC_VALVE["Fd"] ** 2,
            "passages": 1,
        }
        line = {"tag": "IEC", "inside_diameter": f"{row['pipe_id_m']} m", "wall": "8 mm", "scenarios": [scenario]}
        found.append(NoiseExample(row, judged("line", line)))
    return found


@functools.cache
def damaging_ratio(recovery_factor: str) -> float:
    """The limit for a liquid whose vapour pressure is not entered."""
    scenario = {
        "fluid": {"phase": "liquid"},
        "pressure": "5 bara",
        "upstream_pressure": "6 bara",
        "recovery_factor": recovery_factor,
    }
    return _verdicts(judged("line", {"tag": "L", "scenarios": [scenario]}))["damaging-pressure-ratio"].limit or math.nan


def _levels() -> Section:
    rows = [["Station", "Observed", "Plain", "Ours", "Corrected", "Ours", "Ours, capped", "Energy", "Ours"]]
    for row, plain, staged, corrected, energy, _ in stations():
        beside = (row["level_db"], plain, row["corrected_level_db"], staged, corrected, row["energy_level_db"], energy)
        rows.append([row["case"], row["observed"], *(f"{float(level):.1f}" for level in beside)])
    plain_met = sum(abs(each.plain - float(each.row["level_db"])) <= 0.5 for each in stations())
    staged_met = sum(abs(each.staged - float(each.row["corrected_level_db"])) <= 1.2 for each in stations())
    text = (
        f"Levels in dB. The plain level is within 0.5 dB at {plain_met} of {len(stations())} stations. A and B2 are "
        "two sources combined, and the published rows of F, H, 18, 25 and 27 do not agree with themselves. Before "
        f"its cap the corrected level is within 1.2 dB at {staged_met}. Our energy level is the higher one, A aside: "
        "it takes 1 % of an ideal gas's jet, where the paper takes 0.67 to 1 % of a real one's."
    )
    return Section("Sound power at Carucci and Mueller's stations", text, rows)


def _screens() -> Section:
    sound = [each for each in stations() if each.row["observed"] == "no failure"]
    troubled = [each for each in stations() if each not in sound]
    rows = [["Rule", f"Flagged, of {len(troubled)} that cracked or shook", f"Flagged, of {len(sound)} that did not"]]
    for rule in ("sound-power", "sound-power-diameter", "sound-power-energy"):
        rows.append([f"`{rule}`", *(str(sum(rule in each.flagged for each in part)) for part in (troubled, sound))])
    text = (
        f"No wall was published, so {ASSUMED_WALL} is assumed: the two D/t limits are illustrated here, not tested. "
        "A and B2 count with the level of the one source that is listed."
    )
    return Section("What each sound screen flags", text, rows)


def _noise() -> Section:
    rows = [["Example", "Regime", "Ours", "Noise at 1 m, dB(A)", "Ours"]]
    for row, result in noise_examples():
        regime, level = fact(result, "flow_regime"), fact(result, "noise")
        rows.append([row["example"], row["regime"], f"{regime:.0f}", f"{float(row['noise_dba']):.1f}", f"{level:.1f}"])
    text = (
        "The regime, the acoustic efficiency and the sound power are the standard's, and a test holds them to those "
        "of the fluids library. The spectrum and the wall's loss follow Melhem (2012), not the 2011 edition, which "
        "moves the noise by about 3 dB either way."
    )
    return Section("Noise in the examples of IEC 60534-8-3", text, rows)


def _ratios() -> Section:
    rows = [["Valve", "Flow to", "Recovery factor", "Published", "Ours"]]
    for row in published("control-valve-recovery.csv"):
        valve, ours = f"{row['body']}, {row['trim']}", damaging_ratio(row["recovery_factor"])
        rows.append([valve, row["flow_to"], row["recovery_factor"], row["damaging_ratio"], f"{ours:.2f}"])
    return Section("Damaging pressure ratios", "The ratio that chokes a liquid which has no vapour pressure.", rows)


def sections() -> list[Section]:
    """This subject's part of the page."""
    return [_levels(), _screens(), _noise(), _ratios()]
