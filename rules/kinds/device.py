"""Relief valves and rupture disks."""

from rules.engine.entered import ATMOSPHERE
from rules.engine.subjects import Link, Subject
from rules.kinds.kind import Headings, Kind, Page, Reference
from rules.kinds.shared import FLUID_KEYS, HEADER, PIPE_KEYS, PROTECTED, SCENARIO, TAILPIPE, TERMINAL

OF_ANY_SHEET = PROTECTED | {"terminal": TERMINAL}
RELIEFS = Link("relief", "the device's scenarios")
SIBLINGS = Link("plain", "the other devices on the protected item")
ALONGSIDE = Link("relief", "the devices that share the load and stand on the same line")
INLET = Link("inlet", "the inlet pipes")
PIPES = {"inlet": INLET, "outlet": Link("outlet", "the outlet pipes"), "exit": Link("outlet", "the last outlet pipe")}


def _along(side: str) -> dict[str, Link]:
    return {"previous": Link(side, "the pipe before"), "next": Link(side, "the pipe after")}


SUBJECTS = (
    Subject(
        "device",
        "a device",
        ("device",),
        {
            **OF_ANY_SHEET,
            **PIPES,
            "reliefs": RELIEFS,
            "siblings": SIBLINGS,
            "line": Link("line", "the scenarios of the line that the valve is mounted on"),
            "last_test": Link("test", "the device's latest test"),
        },
    ),
    Subject("test", "a device's latest test", ("device",), scenario="tests.*.", is_judged=False),
    Subject(
        "relief",
        "each scenario of a device",
        ("device",),
        {
            **OF_ANY_SHEET,
            **PIPES,
            "path": Link("inlet", "the line that the valve is mounted on, and then its inlet pipes"),
            "alongside": ALONGSIDE,
            "header": HEADER,
            "tailpipe": TAILPIPE,
            "tailpipes": Link("plain", "the headers that only this rupture disk feeds"),
            "last_tailpipe": Link("header", "the last of those headers"),
            "siblings": SIBLINGS,
            "reliefs": RELIEFS,
            "sharing": Link("relief", "the scenarios of the same name on the item's other devices"),
            "exchangers": Link("exchanger", "the exchangers that the device relieves"),
            "walls": Link("wall", "each protected item in this scenario"),
        },
        scenario=SCENARIO,
    ),
    Subject(
        "branch",
        "a device, in each scenario of the line that it is mounted on",
        ("device",),
        {**OF_ANY_SHEET, "inlet": INLET, "line": Link("line", "the line that the valve is mounted on")},
    ),
    Subject(
        "rupture",
        "a device, in the tube rupture of its exchanger",
        ("device",),
        {
            **OF_ANY_SHEET,
            **PIPES,
            "headers": Link("plain", "all the headers downstream"),
            "exchanger": Link("exchanger", "the exchanger that the device relieves"),
        },
    ),
    Subject(
        "inlet",
        "each inlet pipe",
        ("device",),
        _along("inlet") | {"alongside": ALONGSIDE},
        scenario=SCENARIO,
        pipe="inlet.*.",
        part_of=("device", "relief", "branch", "rupture"),
        is_judged=False,
    ),
    Subject(
        "outlet",
        "each outlet pipe",
        ("device",),
        _along("outlet") | {"header": HEADER, "tailpipe": TAILPIPE},
        scenario=SCENARIO,
        pipe="outlet.*.",
        part_of=("device", "relief", "rupture"),
    ),
    Subject(
        "wall",
        "each protected item, in each scenario of its device",
        ("device", "equipment"),
        pipe="",
        part_of=("relief",),
        is_judged=False,
    ),
)

Kind(
    "device",
    "devices",
    "a device",
    model="rules.records.device:Device",
    settle="rules.records.device:settle_device",
    subjects=SUBJECTS,
    references=(Reference("discharges_to", "header", never=(ATMOSPHERE,)), Reference("mounted_on", "line")),
    item="protects",
    pages=(
        Page(
            "Devices",
            "plant_unit description protects type size set_pressure cold_set_pressure superimposed_back_pressure "
            "mawp role blowdown discharges_to",
            titles="valve",
        ),
        Page(
            "Scenarios",
            f"name cause event fire required_flow rated_flow temperature {FLUID_KEYS}",
            SCENARIO,
            "scenario|valve scenario|pipe scenario",
        ),
        Page(
            "Pipes",
            f"side name {PIPE_KEYS}",
            "inlet.*.",
            "pipe|valve pipe|inlet|outlet|inlet pipe|outlet pipe|inlets|outlets|tailpipes|inlet outlet pipe",
        ),
        Page("Tests", "date by work result as_received_pressure", "tests.*.", "test|tests|test history|test records"),
    ),
    headings={
        "tag": Headings(
            "valve tag? no|id, valve tag, rupture? disk tag|no, psvno, prvno", "valve name?, name, instrument tag|no"
        )
    },
)
