"""Shell-and-tube exchangers, for the case of a broken tube."""

from rules.engine.subjects import Link, Subject
from rules.kinds.kind import Headings, Kind, Page, Reference

OF_A_SIDE = ("fluid.name", "pressure", "temperature", "wall", "length", "design_pressure", "test_pressure")

Kind(
    "exchanger",
    "exchangers",
    "an exchanger",
    model="rules.records.exchanger:Exchanger",
    settle="rules.records.exchanger:settle_exchanger",
    subjects=(
        Subject("exchanger", "an exchanger", ("exchanger",), {"devices": Link("rupture", "the exchanger's devices")}),
    ),
    references=(Reference("relieved_by", "device"),),
    pages=(
        Page(
            "Exchangers",
            "plant_unit description relieved_by tubes.outside_diameter tubes.count shell.inside_diameter "
            "shell.tensile_strength shell.joint_efficiency shell.corrosion_allowance "
            + " ".join(f"{side}.{name}" for side in ("tubes", "shell") for name in OF_A_SIDE),
            titles="exchanger|heat exchanger",
        ),
    ),
    headings={
        "tag": Headings("heat? exchanger tag? no|id, heat? exchanger tag", "heat? exchanger, equipment tag? no?"),
        "tubes.count": Headings("no tube, tube quantity|qty"),
        "shell.baffles": Headings("no? baffles"),
    },
)
