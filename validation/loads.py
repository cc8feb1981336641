"""Relief loads beside the worked examples that could be found."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from rules.engine.verdict import Result
from rules.judging import Judge
from rules.physics.constants import BAR
from rules.physics.rupture.forms import Content
from rules.physics.rupture.inflow import nozzle_fluxes
from rules.records import parse_record
from validation.table import Section

ATMOSPHERE = 101_325.0
VAPOUR = {"phase": "gas", "molar_mass": 58, "k": 1.1}


class Example(NamedTuple):
    """A published figure, and ours in the same unit."""

    title: str
    source: str
    published: float
    ours: float


def relieved(scenario: Mapping[str, Any], at: float = 12 * BAR, **others: Mapping[str, Any]) -> Result:
    """The result of a valve that relieves one scenario at an absolute pressure. `others` are records, by kind."""
    setting = f"{(at - ATMOSPHERE) / (1.21 if scenario['cause'] == 'fire' else 1.1)} Pa(g)"
    valve = {"tag": "PSV", "protects": "V", "type": "bellows", "size": "6Q8", "set_pressure": setting, "mawp": setting}
    records = [parse_record("device", valve | {"scenarios": [{"name": "s", "temperature": "300 K", **scenario}]})]
    records += [parse_record(kind, {"tag": "V", **typed}) for kind, typed in others.items()]
    return Judge().judge(records)[0]


def fact(result: Result, name: str) -> Any:
    """The first logged value of a fact."""
    return next(sheet["facts"][name] for sheet in result["sheets"] if name in sheet["facts"])


def _fires() -> list[Example]:
    fire = {"cause": "fire", "fluid": VAPOUR, "latent_heat": "197.7 kJ/kg"}
    drum = relieved(fire, equipment={"wetted_area": "151.3 m2", "drainage": True})
    book = "Ludwig, *Applied Process Design* I, example 7-5, as quoted in course notes"

    def factor(conductance: float) -> float:
        lagged = {"wetted_area": "10 m2", "fireproof_insulation": True, "insulation_thickness": "10 mm"}
        lagged["insulation_conductivity"] = f"{conductance / 100} W/m/K"
        return float(fact(relieved(fire | {"temperature": "306 K"}, equipment=lagged), "environment_factor"))

    return [
        Example("Fire on 151.3 m², drained: heat, kW", book, 2648, fact(drum, "fire_heat") / 1000),
        Example("Its load, kg/s", "The same", 13.36, fact(drum, "required_flow")),
        Example("F of insulation with 22.71 W/(m²·K)", "API 521's table, at 871 K across", 0.3, factor(22.71)),
        Example("F of insulation with 5.68 W/(m²·K)", "The same", 0.075, factor(5.68)),
    ]


def _expansions() -> list[Example]:
    def load(alpha: float, heat: str, specific_heat: float, density: float) -> float:
        liquid = {"phase": "liquid", "density": f"{density} kg/m3", "expansion_coefficient": f"{alpha} 1/K"}
        liquid["specific_heat"] = f"{specific_heat} J/kg/K"
        return float(
            fact(relieved({"cause": "thermal-expansion", "fluid": liquid, "heat_input": heat}), "required_flow")
        )

    propane = load(2.88e-3, "9.968 kW", 2433, 509.5) / 509.5 * 60_000
    sheet = "An engineer's sheet after API 521"
    return [
        Example("Thermal expansion by 34 kW, kg/h", sheet, 32.42, 3600 * load(1.112e-3, "34 kW", 4200, 1000)),
        Example("Thermal expansion of propane by 9.968 kW, L/min", "Another such sheet", 1.389, propane),
    ]


def _valves() -> list[Example]:
    def load(fluid: Mapping[str, Any], source: float, at: float, **valve: Any) -> float:
        scenario = {"cause": "control-valve", "fluid": fluid, "source_pressure": f"{source} kPaa", **valve}
        return float(fact(relieved(scenario, 1000 * at), "required_flow"))

    gas, steam = {"phase": "gas", "molar_mass": 17.38, "k": 1.31}, {"phase": "gas", "molar_mass": 18.015, "k": 1.28}
    water = {"phase": "liquid", "density": "965.4 kg/m3", "vapour_pressure": "70.1 kPaa"}
    water["critical_pressure"] = "22120 kPaa"
    of_gas = load(gas, 1480.3, 446, flow_coefficient=1515, xt=0.137, source_temperature="288.9 K")
    of_steam = load(steam, 3549, 1825, flow_coefficient=176, piping_factor=0.95, xt=0.67, source_density="16.71 kg/m3")
    # The example lets down to 220 kPa. The flow is choked, so it is the same at 300 kPa, which is above 15 psig.
    of_water = load(water, 680, 300, metric_flow_coefficient=238.06, recovery_factor=0.6)
    return [
        Example(
            "Natural gas through Cv 1,515, kg/s", "Emerson's *Control Valve Sourcebook*, run backwards", 34.61, of_gas
        ),
        Example("Steam through Cv 176, kg/s", "The same", 15.75, of_steam),
        Example(
            "Choked water through Kv 238.06, kg/s",
            "IEC 60534-2-1, example 2, as in the fluids library",
            96.54,
            of_water,
        ),
    ]


def _broken_tube() -> Example:
    boiling = {"phase": "two-phase", "density": "716.3 kg/m3", "omega": 8.25}
    tubes = {"outside_diameter": "25.4 mm", "wall": "3.405 mm", "fluid": boiling, "pressure": "4238 kPaa"}
    exchanger = {"tubes": tubes, "shell": {"pressure": "2 barg"}, "relieved_by": ["PSV"]}
    both_ends = fact(relieved({"cause": "tube-rupture", "fluid": boiling}, exchanger=exchanger), "required_flow")
    return Example(
        "One end of a broken tube at Cd = 1, flashing, kg/s", "A Chemwork sheet", 4.335, both_ends / (2 * 0.62)
    )


def _choked_tube() -> Example:
    source: Content = {"phase": "two-phase", "pressure": 4238e3, "density": 716.3, "viscosity": 1e-4}
    source |= {"omega": 8.25, "flash_pressure": 4238e3}
    throats, fluxes = nozzle_fluxes({"source": source, "lowest_pressure": 12 * BAR, "area": 1.0, "legs": []})
    choke = float(throats[fluxes == fluxes[0]].max())
    return Example("The pressure at which it chokes, kPa", "A Chemwork sheet", 3533, choke / 1000)


def examples() -> list[Example]:
    """Every published figure."""
    return [*_fires(), *_expansions(), *_valves(), _broken_tube(), _choked_tube()]


def sections() -> list[Section]:
    """The published figures beside ours."""
    rows = [
        [title, source, f"{published:,g}", f"{ours:,.4g}", f"{100 * (ours / published - 1):+.1f} %"]
        for title, source, published, ours in examples()
    ]
    text = (
        "Each figure is the load that a valve's record gives. **No published example was found** for a fire on a"
        " gas-filled vessel, the wetted area, boiling near or above the critical point, a mixture's latent heat,"
        " abnormal heat input, or the blocked outlet of a pump or compressor. Those are tested against hand"
        " calculations and the fluids and CoolProp libraries only. Gas blow-by uses the valve's gas equation."
    )
    return [Section("Relief loads", text, [["Figure", "Source", "Published", "Ours", "Difference"], *rows])]
