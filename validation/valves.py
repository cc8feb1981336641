"""Single published figures for valves: capacities, lengths, times, inlet losses and reaction forces."""

from typing import Any, NamedTuple

from checker.intake import read_files
from rules.engine.verdict import Result, verdicts_of
from rules.judging import Judge
from rules.physics.constants import PSI
from validation.stability import NITROGEN, fact
from validation.table import PUBLISHED, Section, judged


class Figure(NamedTuple):
    """A published figure and ours. `agreement` is the share by which the tests let them differ."""

    title: str
    published: float
    ours: float
    agreement: float


def _cases(name: str) -> dict[str, Result]:
    return {result["tag"]: result for result in Judge().judge(read_files([PUBLISHED / "cases" / name]).records)}


def _margin(result: Result, rule: str) -> float:
    return next(verdict.margin or 0.0 for verdict in verdicts_of(result) if verdict.rule == rule)


def _worked_balance() -> Result:
    scenario = {
        "name": "test",
        **NITROGEN,
        "rated_flow": "0.94 kg/s",
        "inlet_loss": "4.09 %",
        "built_up_back_pressure": "4.182 psi",
    }
    valve: dict[str, Any] = {
        "tag": "V",
        "type": "conventional",
        "size": "2J3",
        "set_pressure": "50 psig",
        "blowdown": "8 %",
    }
    inlet = {"size": "2 in", "schedule": "40", "length": "6 ft"}
    return judged("device", valve | {"opening_time": "31.9 ms", "inlet": [inlet], "scenarios": [scenario]})


def _cremers(psig: int) -> float:
    # Cremers's time is worked out only where the balance fails on an estimate, so the inlet is far too long.
    valve: dict[str, Any] = {
        "tag": "V",
        "type": "conventional",
        "size": "3L4",
        "set_pressure": f"{psig} psig",
        "blowdown": "2 %",
    }
    inlet = {"size": "3 in", "schedule": "40", "length": "8 m"}
    scenario = {"name": "test", **NITROGEN, "built_up_back_pressure": "9 %"}
    return fact(judged("device", valve | {"inlet": [inlet], "scenarios": [scenario]}), "cremers_time") * 1000


def _slug(size: str, length: str) -> Result:
    water = {"name": "test", "rated_flow": "83.5 kg/s", "fluid": {"phase": "liquid", "density": "1000 kg/m3"}}
    valve: dict[str, Any] = {"tag": "V", "type": "conventional", "set_pressure": "255 psig", "scenarios": [water]}
    return judged("device", valve | {"outlet": [{"size": size, "schedule": "40", "length": length}]})


def _required_area(load: float, scenario: dict[str, Any], set_pressure: float, kind: str = "pilot") -> float:
    """In mm²: the area whose capacity is just the load, in kg/h. The set pressure is in kPa(g)."""
    relief = {"name": "example", "required_flow": f"{load} kg/h", "inlet_loss": "0 %", "built_up_back_pressure": "0 %"}
    valve = {"tag": "V", "type": kind, "set_pressure": f"{set_pressure} kPag", "scenarios": [relief | scenario]}
    area = 3000.0
    # The correction for viscosity moves a little with the area.
    for _ in range(3):
        result = judged("device", valve | {"orifice_area": f"{area} mm2"})
        area *= next(verdict.usage or 0.0 for verdict in verdicts_of(result) if verdict.rule == "capacity")
    return area


def capacities() -> list[Figure]:
    """The sizing examples of API 520 Part I, as the fluids library quotes them."""
    gas = {"fluid": {"phase": "gas", "molar_mass": 51, "k": 1.11, "z": 0.9}, "temperature": "348 K"}
    oil = {"fluid": {"phase": "liquid", "density": "899.1 kg/m3", "viscosity": "388 cP"}, "temperature": "300 K"}
    steam = {"fluid": "steam", "temperature": "707.04 K"}
    opposed = gas | {"built_up_back_pressure": "430.7 kPa"}
    viscous = oil | {"built_up_back_pressure": "20 %"}
    return [
        Figure("Example 1: gas in critical flow", 3699, _required_area(24270, gas, 517), 0.002),
        Figure("Example 2: the same gas, subcritical", 4248, _required_area(24270, opposed, 517), 0.002),
        Figure("Example 4: superheated steam at 122 bar", 1285, _required_area(69615, steam, 11031.5), 0.002),
        Figure("Example 5: viscous crude oil, bellows", 3122, _required_area(367588, viscous, 1724, "bellows"), 0.006),
    ]


def figures() -> list[Figure]:
    """The figures on inlets and forces."""
    rig, cases, balance = _cases("core/devices.yaml"), _cases("valves/published.yaml"), _worked_balance()
    found = [
        Figure(
            f"Inlet loss measured on the PERF rig, 2J3 on {feet} ft, % of set",
            measured,
            fact(rig[f"2J3-T3-{feet}FT"], "inlet_loss") / (0.5 * PSI),
            0.06,
        )
        for feet, measured in ((2, 2.2), (4, 3.2), (6, 4.3))
    ]
    found += [
        Figure("Worked force balance, closing, psi", -1.27, _margin(balance, "force-balance") / PSI, 0.01),
        Figure("Worked force balance, opening, psi", -2.91, _margin(balance, "force-balance-opening") / PSI, 0.01),
        Figure("Cremers's opening time, L orifice at 50 psig, ms", 39.35, _cremers(50), 0.001),
        Figure("Cremers's opening time, L orifice at 250 psig, ms", 21.37, _cremers(250), 0.001),
        Figure("Acoustic length at 914 m/s and 20 ms, m", 9.1, fact(cases["LIQUID"], "acoustic_length"), 0.006),
    ]
    for tag, title, force in (
        ("GAS-3IN", "gas, 3 in, not choked", 0.341),
        ("GAS-DUAL", "gas, two 8 in outlets, choked", 155.4),
        ("STEAM-HOT", "superheated steam", 113.1),
        ("STEAM-SAT", "saturated steam", 2.064),
    ):
        found.append(
            Figure(f"Thrust of an open discharge: {title}, kN", force, fact(cases[tag], "steady_force") / 1000, 0.015)
        )
    for size, length, *loads in (("4 in", "10 ft", 849, 254.5, 0.60), ("6 in", "60 ft", 374, 1527, 8.16)):
        result = _slug(size, length)
        for name, unit, load in zip(("force", "impulse", "duration"), ("N", "N·s", "s"), loads, strict=True):
            title = f"First slug, 83.5 kg/s of water in {length} of {size}: {name}, {unit}"
            found.append(Figure(title, load, fact(result, f"slug_{name}"), 0.003))
    return found


def sections() -> list[Section]:
    """This subject's part of the page."""

    def table(heading: str, some: list[Figure]) -> list[list[str]]:
        return [[heading, "Published", "Ours"], *([f.title, f"{f.published:g}", f"{f.ours:.4g}"] for f in some)]

    sizing = (
        "The required areas in the examples of API 520 Part I, 10th edition. They are known here through Caleb Bell's"
        " fluids library, which quotes the last and reports that it matches the other three. Ours is the area at"
        " which the `capacity` rule is just met."
    )
    text = "From Melhem's papers on stability and on tube failure, and four textbook examples of open discharge."
    return [
        Section("Capacity", sizing, table("Required area, mm²", capacities())),
        Section("Inlet loss, worked examples and reaction forces", text, table("Figure", figures())),
    ]
