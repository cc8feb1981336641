"""A small plant of two vessels, for the tests of what shows and edits equipment."""

from rules.physics.causes import CAUSES

GAS = {"fluid": {"phase": "gas", "molar_mass": 29, "k": 1.4, "z": 1}, "temperature": "40 degC"}
REASONS = {cause: f"Ruled out: {cause}" for cause in CAUSES if cause not in ("blocked-outlet", "fire")}


def device(tag, protects, **keys):
    loads = {"Blocked outlet": "0.5 kg/s", "Pool fire": "1.5 kg/s"}
    scenarios = [{"name": name, "required_flow": load, **GAS} for name, load in loads.items()]
    valve = {"type": "conventional", "size": "2J3", "set_pressure": "10 barg", "discharges_to": "atmosphere"}
    return {"tag": tag, "protects": protects, **valve, "scenarios": scenarios, **keys}


def plant(**of_v1):
    """V-1 has every cause answered, and V-2 only those of its scenarios."""
    shape = {"shape": "horizontal", "diameter": "3 m", "length": "10 m", "heads": "ellipsoidal"}
    v1 = {"tag": "V-1", "mawp": "10 barg", **shape, "liquid_level": "2 m", "elevation": "1 m", "not_credible": REASONS}
    return {
        "equipment": [v1 | of_v1, {"tag": "V-2", "mawp": "10 barg"}],
        "devices": [device("PSV-1A", "V-1"), device("PSV-1B", "v-1"), device("PSV-2", "V-2")],
    }
