"""The published ethylene cooler and its disk, to be varied."""

import math

import yaml

from tests.rules.judged import changed, judge
from validation.table import PUBLISHED

_REGISTER = yaml.safe_load((PUBLISHED / "cases" / "tube-rupture" / "ethylene.yaml").read_text(encoding="utf-8"))
COOLER = changed(_REGISTER["exchangers"][0], tag="E")
DISK = changed(_REGISTER["devices"][0], tag="D")
VALVE = changed(DISK, type="pilot", size="2J3", kr=None, burst_tolerance=None)
FLARE = {"tag": "H", "size": "4 in", "schedule": 40, "length": "100 m", "outlet_pressure": "0 psig"}

WATER = {"phase": "liquid", "density": "1000 kg/m3", "sound_speed": "1480 m/s"}
OIL = {"phase": "liquid", "density": "800 kg/m3"}
GAS = {"phase": "gas", "molar_mass": 28, "k": 1.4}

ATMOSPHERE = 101325.0
BORE_AREA = math.pi / 4 * (0.532 * 0.0254) ** 2
BREAK_AREA = 2 * 0.62 * BORE_AREA
DISK_AREA = math.pi / 4 * 0.05248**2


def rupture(*devices, settings=None, **changes):
    """The cooler, changed, behind these devices."""
    exchanger = changed(COOLER | {"relieved_by": [device["tag"] for device in devices]}, **changes)
    return judge({"exchangers": [exchanger], "devices": list(devices), "headers": [FLARE]}, **settings or {})


def peak(*devices, **changes):
    return rupture(*devices, **changes)("shell-pressure").value


def disk_of(size, **changes):
    return changed(DISK, size=size, inlet__0__size=size, **changes)
