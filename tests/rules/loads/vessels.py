"""A valve on a vessel, to be varied."""

from tests.rules.judged import changed, judge

ATMOSPHERE = 101325.0
P1, P1_FIRE = 11e5 + ATMOSPHERE, 12.1e5 + ATMOSPHERE
VALVE = {
    "tag": "PSV",
    "protects": "V",
    "type": "bellows",
    "size": "6Q8",
    "set_pressure": "10 barg",
    "inlet": [{"size": "8 in", "schedule": 40, "length": "0.2 m"}],
    "outlet": [{"size": "16 in", "schedule": 40, "length": "1 m"}],
    "discharges_to": "atmosphere",
}
VESSEL = {"tag": "V", "type": "vessel", "mawp": "10 barg"}
DRUM = {"shape": "horizontal", "diameter": "3 m", "length": "10 m", "heads": "ellipsoidal"}
DRUM |= {"liquid_level": "2 m", "elevation": "1 m"}
TOWER = DRUM | {"shape": "vertical", "diameter": "2 m", "length": "12 m", "liquid_level": "9 m", "elevation": "2 m"}
GAS = {"phase": "gas", "molar_mass": 28, "k": 1.4}
OIL = {"phase": "liquid", "density": "800 kg/m3"}
FIRE = {"cause": "fire", "fluid": GAS, "temperature": "400 K", "latent_heat": "300 kJ/kg"}


def relieved(scenario, item=(), *, pressure=None, more=(), exchangers=(), **changes):
    """The valve with one scenario, on the vessel with these keys. `pressure` is both the MAWP and the setting."""
    rerated = {"mawp": pressure} if pressure else {}
    scenario = {"name": "s"} | {key: value for key, value in scenario.items() if value is not None}
    item = {key: value for key, value in (VESSEL | rerated | dict(item)).items() if value is not None}
    valve = changed(VALVE, scenarios=[scenario], set_pressure=pressure or "10 barg", **changes)
    return judge({"devices": [valve], "equipment": [item, *more], "exchangers": list(exchangers)})


def capacity(*arguments, **keys):
    return relieved(*arguments, **keys)("capacity")


def load(*arguments, **keys):
    verdict = capacity(*arguments, **keys)
    assert verdict.value is not None, verdict.reason
    return verdict.value


def in_a_fire_at(absolute):
    """The MAWP at which a fire relieves at this pressure."""
    return f"{(absolute - ATMOSPHERE) / 1.21} Pa(g)"
