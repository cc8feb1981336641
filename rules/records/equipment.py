"""An item of equipment that needs protection, with the causes of overpressure that are not credible for it."""

import re
from typing import Annotated, Any

from pydantic import create_model

from rules.physics.causes import CAUSES
from rules.records import values as v
from rules.records.quantities import write_quantity
from rules.records.record import Tagged
from rules.records.scrutiny import ROUNDING, Part, Scrutiny
from rules.records.spelling import Doubtful, quoted
from rules.records.value_type import Model, ValueType, key

TYPES = {
    "vessel": "pressure vessel, drum, separator, receiver, accumulator, reactor, scrubber, ko drum, knockout drum, "
    "sphere, bullet",
    "column": "tower, stripper, absorber",
    "exchanger": "heat exchanger, hx, cooler, air cooler, condenser, reboiler",
    "filter": "strainer, coalescer",
    "piping": "pipe, line, pipeline",
    "pump": "",
    "compressor": "blower",
    "boiler": "steam drum",
    "tank": "storage tank",
    "other": "",
}
SHAPES = {"horizontal": "h, horiz, lying", "vertical": "v, vert, upright", "sphere": "spherical"}
HEADS = {
    "ellipsoidal": "elliptical, 2:1, 2:1 se, 2:1 ellipsoidal, 2:1 elliptical, semi ellipsoidal, semi elliptical",
    "hemispherical": "hemi",
    "torispherical": "dished, f&d, asme f&d, flanged and dished",
    "flat": "",
}
FIRES = {"pool": "pool fire, open pool", "jet": "jet fire", "confined": "confined fire, enclosed"}
ANSWERED = "Scenario: "
"""In a matrix of causes, it starts a cell that only shows which scenario answers the cause."""

_NO_REASON = re.compile(
    r"(?i)\W*(y|n|x|no|ok|true|false|none|n/?c|not credible|excluded)?\W*"
    r"|(yes|credible|applicable|applies|governing|governs|controlling|tbd|tbc|hold(?![- ]?up))\b.*"
    r"|sized\b(?! for (full )?vacuum).*"
    r"|(possible|valid|considered|covered|relieved|protected)(\W*| by (a |the )?(P[SR]V|relief|safety|valve|disk).*)"
    r"|[0-9][0-9., ]*\S*|(see )?(P[SR]V|PSE|[RS]V|T[SR]V|RD)[- ]?[0-9]\S*"
)


def parse_reason(text: str) -> str:
    """In a site's own matrix a mark may as well say that the cause applies, so only words exclude it."""
    reason = v.parse_text(text)
    if reason.startswith(ANSWERED):
        raise Doubtful(f"{quoted(text)} names a scenario; leave the cause out here", None, "")
    if _NO_REASON.fullmatch(" ".join(reason.split())):
        notice = "it does not say why the cause is not credible, so the cause is not excluded"
        raise Doubtful(f"{quoted(text)} is no reason; say why the cause is not credible, or leave it out", None, notice)
    return reason


Reason = Annotated[str, ValueType("text", parse_reason)]

_REASONS: dict[str, Any] = {
    name: (
        Reason,
        key(
            f"Why it cannot occur. It is credible when {cause.hint}.",
            cause.label,
            headings=cause.names,
            column=cause.label.capitalize(),
        ),
    )
    for name, cause in CAUSES.items()
}
Exclusions = create_model("Exclusions", __base__=Model, __doc__="Why each cause is not credible.", **_REASONS)


class Equipment(Tagged):
    """A vessel, column, filter or other item that can be overpressured."""

    type: Annotated[str, v.choice("a type of equipment", TYPES)] = key(
        "What it is.", headings="equipment|vessel type", usual=True
    )
    mawp: v.NameplateLevel = key(
        "Maximum allowable working pressure. Its devices take it where it is below their own.",
        "MAWP",
        column="MAWP",
        headings="m_a_w_p, maximum allowable working pressure",
        loose="design pressure",
        usual=True,
    )
    code: v.Code = key("The code that it is built to.", "design code", headings="design|construction code", usual=True)
    design_temperature: v.Temperature = key("The temperature that goes with the MAWP.")
    operating_pressure: v.PressureLevel = key(
        "The highest pressure in normal operation.", headings="maximum operating pressure", usual=True
    )
    operating_temperature: v.Temperature = key("The lowest temperature in normal operation.", usual=True)
    highest_source_pressure: v.PressureLevel = key(
        "The highest pressure that anything upstream can reach.", headings="maximum? source|upstream pressure"
    )
    relieved_by: v.Names = key(
        "Tags of devices that protect it, besides those that name it as their protected item.",
        "relief devices",
        headings="valve tag|no|id?, protected by, relief_devices",
        usual=True,
    )
    shape: Annotated[str, v.choice("a shape", SHAPES)] = key(
        "How it stands, for the area in a fire.", headings="orientation", usual=True
    )
    diameter: v.Length = key(
        "Diameter of the shell.", headings="shell|vessel|outside diameter, od", loose="inside diameter", usual=True
    )
    length: v.Length = key(
        "Length of the shell between tangents.",
        "length between tangents",
        headings="t_t|tan_tan|tangent_to_tangent|tangent length?",
        usual=True,
    )
    heads: Annotated[str, v.choice("a kind of head", HEADS)] = key(
        "The heads; hemispherical if absent.", headings="head type?", usual=True
    )
    elevation: v.Rise = key(
        "Height of its lowest point over grade, or over a deck where liquid can pool; 0 if absent.",
        headings="bottom elevation",
        usual=True,
    )
    liquid_level: v.LengthOrZero = key(
        "Highest level above its lowest point; 0 if gas-filled, full if absent.",
        headings="maximum|high liquid level, hll",
        usual=True,
    )
    wetted_area: v.Surface = key("Wetted area in a fire, in place of the dimensions.", headings="wetted surface area?")
    drainage: v.YesOrNo = key("Whether there is both drainage and prompt fire-fighting.", headings="adequate drainage")
    environment_factor: v.Fraction = key(
        "The credit for fireproof insulation or earth cover; 1 if absent.",
        "environment factor F",
        headings="f factor, environmental factor",
    )
    piping_area: v.Surface = key("Wetted area of attached piping in the fire.", "wetted area of piping")
    skirt: v.YesOrNo = key("Whether a closed skirt keeps the fire from the bottom head.", "closed skirt")
    fireproof_insulation: v.YesOrNo = key("Whether its insulation stays on under fire and hose streams.")
    insulation_thickness: v.Length = key("Thickness of that insulation.")
    insulation_conductivity: Annotated[float, v.quantity("conductivity").above_zero()] = key(
        "Its conductivity, at the mean of the fire's temperature and the fluid's."
    )
    foaming: v.YesOrNo = key("Whether its liquid foams.", "foaming liquid")
    exposed_area: Annotated[float, v.quantity("area", ("m2", "ft2")).above_zero()] = key(
        "The wall of a gas-filled item that is in the fire; all of it if absent."
    )
    wall_temperature: v.Temperature = key(
        "The highest temperature of a dry wall in the fire; carbon steel's 866 K if absent.",
        "wall temperature in a fire",
    )
    fire_type: Annotated[str, v.choice("a kind of fire", FIRES)] = key("An open pool fire if absent.", "kind of fire")
    fire_zone: v.Tie = key("Items of one zone can be in the same fire.", headings="fire area|circle", usual=True)
    not_credible: Exclusions = key(  # type: ignore[valid-type]
        "For each cause of overpressure that cannot occur, the reason.",
        "causes that are not credible",
        headings="not credible",
        within="scenario or exclusion for {key}",
    )


def settle_equipment(item: Part, scrutiny: Scrutiny) -> None:
    """Refuses values of an item that cannot hold together."""
    (scrutiny.above_vacuum if item.get("type") == "tank" else scrutiny.above_atmosphere)(item, "", "mawp")
    scrutiny.above_vacuum(item, "", "operating_pressure", "highest_source_pressure")
    scrutiny.distinct((("relieved_by", tag) for tag in item.get("relieved_by", ())), "device")
    is_upright = item.get("shape") == "vertical"
    if {"shape", "diameter", "liquid_level"} <= item.keys() and ("length" in item or not is_upright):
        # No head is deeper than a hemisphere.
        height = item["diameter"] + (item["length"] if is_upright else 0)
        if item["liquid_level"] > height * (1 + ROUNDING):
            level = write_quantity(item["liquid_level"], "length")
            scrutiny.refuse("liquid_level", f"{level} is above the top; it is measured from the item's lowest point")
