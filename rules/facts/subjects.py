"""The subjects that rules are judged on, and the links between their sheets. `rules.judging` lays them out."""

from rules.engine.subjects import Link, Subject

SCENARIO = "scenarios.*."

INLET = Link("inlet", "the inlet pipes")
OUTLET = Link("outlet", "the outlet pipes")
EXIT = Link("outlet", "the last outlet pipe")
TERMINAL = Link("plain", "the last header of the tree")
HEADER = Link("header", "the next header downstream")


def _along(side: str) -> dict[str, Link]:
    return {"previous": Link(side, "the pipe before"), "next": Link(side, "the pipe after")}


Subject(
    "device",
    "a device",
    ("device",),
    {
        "reliefs": Link("relief", "the device's scenarios"),
        "terminal": TERMINAL,
    },
)
Subject(
    "relief",
    "each scenario of a device",
    ("device",),
    {
        "inlet": INLET,
        "outlet": OUTLET,
        "path": Link("inlet", "the line that the valve is mounted on, and then its inlet pipes"),
        "exit": EXIT,
        "terminal": TERMINAL,
        "header": HEADER,
        "siblings": Link("plain", "the other devices on the protected item"),
        "sharing": Link("relief", "the scenarios of the same name on the item's other devices"),
    },
    scenario=SCENARIO,
)
Subject(
    "branch",
    "a device, in each scenario of the line that it is mounted on",
    ("device",),
    {
        "inlet": INLET,
        "line": Link("line", "the line that the valve is mounted on"),
        "terminal": TERMINAL,
    },
)
Subject(
    "rupture",
    "a device, in the tube rupture of its exchanger",
    ("device",),
    {
        "inlet": INLET,
        "outlet": OUTLET,
        "exit": EXIT,
        "terminal": TERMINAL,
        "headers": Link("plain", "all the headers downstream"),
        "exchanger": Link("exchanger", "the exchanger that the device relieves"),
    },
)
Subject(
    "inlet",
    "each inlet pipe",
    ("device",),
    _along("inlet"),
    scenario=SCENARIO,
    pipe="inlet.*.",
    part_of=("relief", "branch", "rupture"),
    is_judged=False,
)
Subject(
    "outlet",
    "each outlet pipe",
    ("device",),
    _along("outlet") | {"header": HEADER},
    scenario=SCENARIO,
    pipe="outlet.*.",
    part_of=("relief", "rupture"),
)
Subject("line", "each scenario of a line", ("line",), scenario=SCENARIO, pipe="")
Subject(
    "header",
    "a header, in each event and in its worst single relief",
    ("header",),
    {
        "valves": Link("relief", "the reliefs that flow into the header"),
        "branches": Link("header", "the headers that flow into the header"),
        "feeders": Link("plain", "all that is piped into the header, flowing or not"),
        "unstudied": Link("plain", "a device upstream that has no scenario"),
        "header": HEADER,
        "terminal": TERMINAL,
    },
    pipe="",
)
Subject("exchanger", "an exchanger", ("exchanger",), {"devices": Link("rupture", "the exchanger's devices")})
Subject("plain", "a record that another one reads without a scenario", (), pipe="", is_judged=False)
