"""Records with round numbers, for working sound levels by hand."""

from tests.rules.judged import changed, judge

GAS = {"phase": "gas", "molar_mass": 30, "k": 1.4}
LINE = {
    "tag": "L",
    "service": "process",
    "inside_diameter": "0.3 m",
    "wall": "10 mm",
    "scenarios": [
        {
            "name": "letdown",
            "flow": "10 kg/s",
            "fluid": GAS,
            "pressure": "2 bara",
            "temperature": "300 K",
            "upstream_pressure": "20 bara",
            "upstream_temperature": "300 K",
            "recovery_factor": 0.9,
            "flow_coefficient": 200,
            "passages": 4,
        }
    ],
}
SOURCE = 156.45273
"""36·log(1 − 0.1) + 20·log 10 + 12·log(300/30) + 126.1, for the line and for each valve."""


def line(settings=None, **changes):
    """The judged line. A key that is not the pipe's belongs to the scenario."""
    of_pipe = ("inside_diameter", "wall", "size", "schedule", "material")
    paths = {key if key in of_pipe else f"scenarios__0__{key}": value for key, value in changes.items()}
    return judge({"lines": [changed(LINE, **paths)]}, **(settings or {}))


def pipe(bore, length):
    return {"inside_diameter": f"{bore} m", "wall": "10 mm", "length": f"{length} m"}


def header(tag, bore, length, discharges_to="atmosphere"):
    return {"tag": tag, **pipe(bore, length), "discharges_to": discharges_to}


def valve(tag, pipes, discharges_to="atmosphere", **changes):
    """A valve that lets 10 kg/s down to a tenth of its pressure, whatever its piping, and must relieve 4 kg/s."""
    scenario = {
        "name": "power",
        "event": "power failure",
        "fluid": dict(GAS),
        "temperature": "300 K",
        "required_flow": "4 kg/s",
        "rated_flow": "10 kg/s",
        "built_up_back_pressure": "110 kPa",
    }
    # 1.1 × 1829.02 + 101.325 kPa is ten times 110 + 101.325 kPa.
    record = {"tag": tag, "type": "bellows", "size": "4M6", "set_pressure": "18.290227 barg", "outlet": pipes}
    return changed(record | {"discharges_to": discharges_to, "scenarios": [scenario]}, **changes)


def network(valves, headers=(), **settings):
    return judge({"devices": list(valves), "headers": list(headers)}, **settings)
