"""Seeded sites, as a user would type them. Most equipment is sound, and about a tenth has a finding."""

import csv
import math
import random
from pathlib import Path
from typing import Any, TypeAlias

import orjson

Typed: TypeAlias = dict[str, Any]
Register: TypeAlias = dict[str, list[Typed]]

VALVES = [("1D2", 0.110), ("1E2", 0.196), ("1.5F2", 0.307), ("1.5H3", 0.785), ("2J3", 1.287), ("3K4", 1.838)]
"""Sizes with their orifice areas in square inches."""
PIPES = (2, 3, 4, 6, 8, 10, 12, 14, 16, 18, 20, 24, 30, 36)
TROUBLED = 0.1
DEVICES_TO_A_FLARE, DEVICES_TO_A_HEADER, DEVICES_TO_AN_EXCHANGER = 100, 10, 500


def pipe(inches: float, metres: float, **more: Any) -> Typed:
    size = next((size for size in PIPES if size >= inches), PIPES[-1])
    return {"size": f"{size} in", "schedule": "STD", "length": f"{metres:.2f} m", **more}


def gas_valve(chance: random.Random, tag: str, outlet_pipes: int = 1) -> Typed:
    """A gas valve that vents to the atmosphere, known by its nameplate and piping."""
    size, area = chance.choice(VALVES)
    barg, molar_mass, kelvin = chance.randint(5, 20), chance.uniform(16, 58), chance.randint(290, 400)
    flow = 0.65 * area * 6.45e-4 * (1.1 * barg + 1) * 1e5 * math.sqrt(molar_mass / (8314 * kelvin))
    is_troubled = chance.random() < TROUBLED
    outlet = 2.2 * math.sqrt(area * barg)
    return {
        "tag": tag,
        "plant_unit": f"Unit {chance.randint(1, 12)}",
        "type": chance.choice(["conventional", "bellows"]),
        "size": size,
        "set_pressure": f"{barg} barg",
        "mawp": f"{barg} barg",
        "blowdown": f"{chance.randint(7, 10)} %",
        "inlet": [pipe(3.4 * math.sqrt(area), chance.uniform(2, 6) if is_troubled else chance.uniform(0.15, 0.3))],
        "outlet": [
            pipe(outlet + 2 * n, chance.uniform(2, 8), fittings={"elbow-90-lr": 1}) for n in range(outlet_pipes)
        ],
        "discharges_to": "atmosphere",
        "scenarios": [
            {
                "name": "blocked outlet",
                "required_flow": f"{flow * chance.uniform(0.5, 0.9):.4f} kg/s",
                "fluid": {"phase": "gas", "molar_mass": round(molar_mass, 1), "k": round(chance.uniform(1.1, 1.4), 2)},
                "temperature": f"{kelvin} K",
            }
        ],
    }


def gas_valves(count: int) -> Register:
    """Gas valves with one or two outlet pipes."""
    chance = random.Random(1)
    return {"devices": [gas_valve(chance, f"PSV-{n}", chance.randint(1, 2)) for n in range(count)]}


def header_tree(chance: random.Random, name: str, count: int, inches: int) -> list[Typed]:
    headers = [{"tag": f"{name}-0", **pipe(inches, 150), "outlet_pressure": "0.1 barg"}]
    for n in range(1, count):
        headers.append(
            {
                "tag": f"{name}-{n}",
                **pipe(inches - 6, chance.uniform(10, 40)),
                "discharges_to": f"{name}-{chance.randrange(n)}",
            }
        )
    return headers


def network(valves: int, headers: int, events: int) -> Register:
    """One flare, on which every valve takes part in one of the events."""
    chance = random.Random(2)
    tree = header_tree(chance, "FH", headers, 36)
    devices = [gas_valve(chance, f"PSV-{n}") | {"discharges_to": chance.choice(tree)["tag"]} for n in range(valves)]
    for device in devices:
        device["scenarios"][0]["event"] = f"event {chance.randrange(events)}"
    return {"devices": devices, "headers": tree}


def chain(headers: int) -> Register:
    """One valve at the far end of headers in a row."""
    row = [
        {"tag": f"FH-{n}", **pipe(24, 1), "discharges_to": f"FH-{n - 1}" if n else "atmosphere"} for n in range(headers)
    ]
    return {"devices": [gas_valve(random.Random(5), "PSV-1") | {"discharges_to": row[-1]["tag"]}], "headers": row}


def _cooler(chance: random.Random, number: int) -> tuple[Typed, Typed]:
    tubes = {"outside_diameter": "19 mm", "wall": "2.8 mm", "length": "6 m", "count": chance.randint(150, 300)}
    tubes |= {
        "pressure": f"{chance.randint(40, 120)} barg",
        "temperature": "40 degC",
        "fluid": chance.choice(["methane", "ethylene"]),
    }
    shell = {"inside_diameter": "620 mm", "wall": "10 mm", "length": "6 m", "fluid": "water", "pressure": "5 barg"}
    shell |= {"temperature": "25 degC", "design_pressure": "20 barg", "test_pressure": "30 barg"}
    shell |= {"tensile_strength": "480 MPa", "joint_efficiency": "0.85", "corrosion_allowance": "1.5 mm"}
    disk = {
        "tag": f"PSE-{number}",
        "type": "rupture-disk",
        "size": "3 in",
        "set_pressure": "18 barg",
        "mawp": "20 barg",
    }
    piped = {"kr": 0.5, "inlet": [pipe(3, 0.4)], "outlet": [pipe(6, 12)], "discharges_to": "atmosphere"}
    return {"tag": f"E-{number}", "tubes": tubes, "shell": shell, "relieved_by": [disk["tag"]]}, disk | piped


def _vary(chance: random.Random, device: Typed, flare: list[Typed]) -> None:
    scenario, draw = device["scenarios"][0], chance.random()
    if draw < 0.1:
        scenario["fluid"] = {"phase": "liquid", "density": "800 kg/m3", "sound_speed": "1200 m/s"}
        device |= {"opening_time": "40 ms", "blowdown": "15 %"}
    elif draw < 0.13:
        scenario["fluid"] = {"phase": "two-phase", "density": "60 kg/m3", "omega": 1.5}
        device["opening_time"] = "30 ms"
    elif draw < 0.2:
        scenario |= {"fluid": "steam", "temperature": "250 degC", "required_flow": "0.02 kg/s"}
    elif draw < 0.7:
        device |= {"discharges_to": chance.choice(flare)["tag"], "type": "bellows"}
        if chance.random() < 0.3:
            scenario["event"] = chance.choice(["power failure", "cooling failure"])
    if chance.random() < 0.3:
        device["scenarios"].append(
            {key: scenario[key] for key in scenario if key != "event"} | {"name": "fire", "fire": True}
        )


def varied_site(count: int) -> Register:
    """Gas, steam, liquid and two-phase valves, half of them on flares, with process lines and exchangers."""
    chance = random.Random(3)
    site: Register = {"devices": [], "headers": [], "lines": [], "exchangers": []}
    for n in range(count):
        if n % DEVICES_TO_A_FLARE == 0:
            flare = header_tree(chance, f"FH{n // DEVICES_TO_A_FLARE}", DEVICES_TO_A_FLARE // DEVICES_TO_A_HEADER, 24)
            site["headers"] += flare
        if n % DEVICES_TO_AN_EXCHANGER == DEVICES_TO_AN_EXCHANGER - 1:
            exchanger, device = _cooler(chance, n)
            site["exchangers"].append(exchanger)
        else:
            device = gas_valve(chance, f"PSV-{n}")
            _vary(chance, device, flare)
        site["devices"].append(device)
        if n % 20 == 0:
            flowing = {
                "name": "design",
                "flow": f"{chance.uniform(1, 6):.2f} kg/s",
                "pressure": "12 barg",
                "temperature": "40 degC",
            }
            scenarios = [flowing | {"fluid": {"phase": "gas", "molar_mass": 20, "k": 1.3}}]
            site["lines"].append({"tag": f"L-{n}", "service": "process", **pipe(8, 40), "scenarios": scenarios})
    return site


def write_json(path: Path, register: Register) -> Path:
    """The register as a file."""
    path.write_bytes(orjson.dumps(register))
    return path


def write_sheet(path: Path, rows: int) -> Path:
    """A flat register with a row for each valve, as a workbook or as CSV by the path's ending."""
    table: list[list[Any]] = [
        [
            *("Tag No.", "Type", "Size", "Set Pressure (barg)", "MAWP (barg)", "Blowdown (%)", "Scenario"),
            *(
                "Relief Rate (kg/s)",
                "MW",
                "k = Cp/Cv",
                "Relieving Temp (K)",
                "Inlet Size",
                "Inlet Sch",
                "Inlet Length (m)",
            ),
            *("Serial No.", "Last Test", "As-received Pop (barg)", "Overpressure (%)", "Status", "Body", "Remarks"),
        ]
    ]
    for valve in gas_valves(rows)["devices"]:
        scenario, inlet = valve["scenarios"][0], valve["inlet"][0]
        quantities = (
            valve["set_pressure"],
            valve["blowdown"],
            scenario["required_flow"],
            scenario["temperature"],
            inlet["length"],
        )
        barg, blowdown, flow, kelvin, length = (float(text.split()[0]) for text in quantities)
        gas = scenario["fluid"]["molar_mass"], scenario["fluid"]["k"], kelvin
        named = valve["tag"], valve["type"], valve["size"]
        table.append([*named, barg, barg, blowdown, scenario["name"], flow, *gas, inlet["size"], "STD", length])
        number = len(table)
        table[-1] += [f"S-{number}", f"{2010 + number % 15}-03-{10 + number % 19}", barg, 10, "In service", "WCB"]
        table[-1].append("TBD" if number % 50 == 0 else f"See work order {number}")
    if path.suffix == ".csv":
        with path.open("w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows(table)
    else:
        import xlsxwriter

        with xlsxwriter.Workbook(path) as book:
            sheet = book.add_worksheet()
            for number, row in enumerate(table):
                sheet.write_row(number, 0, row)
    return path
