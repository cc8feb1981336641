"""Lines: pipes that are judged at stated conditions."""

from rules.engine.subjects import Subject
from rules.kinds.kind import Headings, Kind, Page
from rules.kinds.shared import FLUID_KEYS, SCENARIO

Kind(
    "line",
    "lines",
    "a line",
    model="rules.records.line:Line",
    settle="rules.records.line:settle_line",
    subjects=(Subject("line", "each scenario of a line", ("line",), scenario=SCENARIO, pipe=""),),
    pages=(
        Page("Lines", "plant_unit description service size schedule length", titles="process lines|process pipe"),
        Page(
            "Line scenarios",
            f"name flow pressure temperature upstream_pressure upstream_temperature {FLUID_KEYS}",
            SCENARIO,
        ),
    ),
    headings={
        "tag": Headings("pipe tag? no|id, pipe tag", "pipe"),
        "scenarios.*.pressure": Headings("operating|local|pipe|downstream pressure"),
        "scenarios.*.temperature": Headings("operating|local|pipe|downstream temperature"),
    },
)
