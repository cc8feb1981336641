"""Sound valves, for tests to change one thing in."""

import math

from tests.rules.judged import changed, judge

PSI = 6894.757293168
ATMOSPHERE = 101325.0
NITROGEN = {"phase": "gas", "molar_mass": 28.0134, "k": 1.4, "z": 1.0}
WATER = {"phase": "liquid", "density": "1000 kg/m3", "viscosity": "1 cP", "sound_speed": "1480 m/s"}
MIXTURE = {"phase": "two-phase", "density": "100 kg/m3", "omega": 2.0}
J_AREA = 1.287 * 0.0254**2
P1 = 11e5 + ATMOSPHERE
FREE = {"built_up_back_pressure": "0 bar", "inlet_loss": "0 %"}


def gas_flow(pressure):
    """Choked nitrogen at 300 K through a J orifice, by hand."""
    return 0.975 * J_AREA * pressure * math.sqrt(1.4 * (2 / 2.4) ** 6 * 28.0134 / (8314.46261815324 * 300))


def pipe(size, length, **more):
    return {"size": f"{size} in", "schedule": "40", "length": f"{length} m", **more}


VALVE = {
    "tag": "PSV-1",
    "type": "conventional",
    "size": "2J3",
    "set_pressure": "10 barg",
    "mawp": "10 barg",
    "blowdown": "8 %",
    "inlet": [pipe(3, 0.4)],
    "outlet": [pipe(6, 3)],
    "discharges_to": "atmosphere",
    "scenarios": [{"name": "design", "required_flow": "1.5 kg/s", "fluid": NITROGEN, "temperature": "300 K"}],
}


def valve(scenario=None, **changes):
    """The sound gas valve, with keys of its scenario and of its own changed."""
    return changed(VALVE, **changes, **{f"scenarios__0__{key}": value for key, value in (scenario or {}).items()})


def judged_valve(scenario=None, **changes):
    return judge({"devices": [valve(scenario, **changes)]})
