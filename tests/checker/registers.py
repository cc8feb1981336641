"""Small registers for tests, as a user would type them."""

import json

GAS = {"phase": "gas", "molar_mass": 19.5, "k": 1.27, "z": 0.96}


def valve(tag="PSV-1", inlet_length="0.4 m", **changes):
    """A gas valve that passes every rule. A change to None leaves the key out."""
    typed = {
        "tag": tag,
        "type": "conventional",
        "size": "2J3",
        "set_pressure": "9.5 barg",
        "mawp": "10 barg",
        "blowdown": "8 %",
        "inlet": [{"size": "3 in", "schedule": "40", "length": inlet_length}],
        "outlet": [{"size": "6 in", "schedule": "40", "length": "4 m"}],
        "discharges_to": "atmosphere",
        "scenarios": [{"name": "blocked outlet", "required_flow": "5000 kg/h", "fluid": GAS, "temperature": "35 degC"}],
    }
    return {key: value for key, value in (typed | changes).items() if value is not None}


def header(tag="FLARE", **changes):
    ending = {} if "discharges_to" in changes else {"outlet_pressure": "0.1 barg"}
    return {"tag": tag, "size": "10 in", "schedule": "40", "length": "80 m", **ending, **changes}


def line(tag="L-1", **changes):
    scenario = {"name": "normal", "flow": "4000 kg/h", "fluid": GAS, "pressure": "8 barg", "temperature": "35 degC"}
    return {"tag": tag, "service": "process", "size": "4 in", "schedule": "40", "scenarios": [scenario], **changes}


def upload(*devices, name="register.json", **others):
    """A list of one file in memory, for `check` and `import_files`. `others` are the register's further keys."""
    return [(name, json.dumps({"devices": devices, **others}, indent=1).encode())]


def save(path, *devices, **others):
    """The same as a file."""
    path.write_bytes(upload(*devices, **others)[0][1])
    return path
