"""A shell-and-tube exchanger, for the case of a broken tube."""

import math
from dataclasses import replace
from typing import Annotated, Any

from rules.records import values as v
from rules.records.choices import BREAK_FLOWS
from rules.records.flows import settle_flows
from rules.records.fluid import Fluid, settle_fluid
from rules.records.pipe import Material
from rules.records.quantities import write_quantity
from rules.records.record import Tagged
from rules.records.scrutiny import ROUNDING, Part, Scrutiny
from rules.records.spelling import Unreadable
from rules.records.value_type import Model, key

CLOSEST_PACKING = math.pi / math.sqrt(12)
"""The share of a plane that touching circles can cover."""
THICKEST_PLATE = 1.5
"""No plate or pipe is delivered at this many times its nominal wall."""


def _parse_strength(typed: Any) -> Any:
    if isinstance(typed, str) and ":" not in typed:
        return v.STRESS.parse(typed)
    rows = v.pairs(typed, "300 degF: 70 ksi, 400 degF: 66 ksi")
    table = sorted([v.TEMPERATURE.parse(temperature), v.STRESS.parse(strength)] for temperature, strength in rows)
    if not table or len({temperature for temperature, _ in table}) < len(table):
        raise Unreadable("the table needs at least one temperature, and each only once")
    return table


def _write_strength(strength: Any) -> Any:
    if isinstance(strength, list):
        return {v.TEMPERATURE.write(temperature): v.STRESS.write(value) for temperature, value in strength}
    return v.STRESS.write(strength)


STRENGTH = replace(
    v.STRESS, dimension="strength", parse=_parse_strength, write=_write_strength, compound=True, show=v.show_pairs
)


class Side(Model):
    """What the tubes and the shell both have."""

    fluid: Fluid = key("What this side holds.", within="{part}'s {key}", usual=True)
    pressure: v.PressureLevel = key(
        "Operating pressure. The side with the higher one is the source.",
        "operating pressure",
        headings="operating pressure",
        usual=True,
    )
    temperature: v.Temperature = key(
        "Operating temperature.", "operating temperature", headings="operating temperature", usual=True
    )
    quality: v.Fraction = key(
        "Fraction of vapour by mass in a named fluid at saturation, in place of temperature.", "vapour quality"
    )
    wall: v.Length = key("Wall thickness when new.", "wall thickness", headings="wall? thickness, wt, w_t")
    measured_wall: v.Length = key(
        "Measured wall of the shell or channel, in place of the wall less its allowance.", "measured wall thickness"
    )
    corrosion_allowance: v.LengthOrZero = key("The part of the wall that may corrode away.", headings="ca")
    length: v.Length = key("Length.", usual=True)
    material: Material = key("What the shell or channel is made of.")
    design_pressure: v.NameplateLevel = key("Design pressure.", loose="mawp", usual=True)
    test_pressure: v.PressureLevel = key(
        "What the hydrotest proved, derated for the temperature in service.",
        headings="hydrotest|hydro_test|hydrostatic_test pressure",
    )
    tensile_strength: Annotated[Any, STRENGTH] = key(
        "Ultimate tensile strength, or a table of it by temperature.", headings="uts, ultimate tensile? strength"
    )
    joint_efficiency: v.Efficiency = key("Efficiency of the welded joints.")
    metal_temperature: v.Temperature = key("Temperature at which the strength is taken; the hotter side's if absent.")
    minimum_metal_temperature: v.Temperature = key(
        "Minimum design metal temperature.", headings="mdmt, minimum design metal temperature"
    )


class Channel(Model):
    """The head at the tubes' end, which takes the load when the shell is the source."""

    inside_diameter: v.Length = key("Inside diameter of the channel.")
    wall: v.Length = key("Wall thickness of the channel.", "wall thickness")
    length: v.Length = key("Length of the channel.", usual=True)


class Tubes(Side):
    """The tube side."""

    outside_diameter: v.Length = key("Outside diameter of a tube.", headings="od, o_d", usual=True)
    count: v.Count = key("Number of tubes in a cross-section of the shell.", "number of tubes")
    stub: v.LengthOrZero = key("Length of tube between the tube sheet and the break.", "stub length")
    roughness: v.LengthOrZero = key("Roughness inside a tube, for pipe flow through the break.")
    flow: v.FlowOrZero = key("Normal flow through all the tubes.", "normal flow", usual=True)
    channel: Channel = key("The channel, needed when the shell has the higher pressure.")


class Shell(Side):
    """The shell side."""

    inside_diameter: v.Length = key("Inside diameter of the shell.", headings="id, i_d, bore")
    baffles: v.CountOrZero = key("Number of transverse baffles.", "number of baffles")
    passes: v.Count = key("Number of shell passes; 1 if absent.", "number of passes")


class Exchanger(Tagged):
    """A shell-and-tube exchanger."""

    tubes: Tubes = key("The tube side.", "tube side", within="{key} on the {part}", usual=True)
    shell: Shell = key("The shell side.", "shell side", within="{key} on the {part}", usual=True)
    relieved_by: v.Names = key(
        "Tags of the devices on the low side. An empty list states that there is none.",
        "relief devices",
        headings="valve tag|no|id?, protected by, relief_devices",
        usual=True,
    )
    break_flow: Annotated[str, v.choice("a way to compute the break's flow", BREAK_FLOWS)] = key(
        "nozzle (if absent), or pipe for the best estimate through stub and tube.", "break flow model"
    )
    peak_pressure: v.PressureLevel = key("Entered result: the highest pressure in a study of the rupture.")


def settle_exchanger(exchanger: Part, scrutiny: Scrutiny) -> None:
    """Completes an exchanger's stored form, and refuses one that could not be built."""
    tubes, shell = exchanger.get("tubes", {}), exchanger.get("shell", {})
    for at, side in (("tubes.", tubes), ("shell.", shell)):
        settle_fluid(side, at, scrutiny)
        scrutiny.above_vacuum(side, at, "pressure")
        scrutiny.above_atmosphere(side, at, "design_pressure", "test_pressure")
        scrutiny.in_order(side, at, "design_pressure", "test_pressure")
    settle_flows(tubes, "tubes.", scrutiny, scrutiny.absolute(tubes, "pressure"), "flow")
    scrutiny.above_atmosphere(exchanger, "", "peak_pressure")
    scrutiny.distinct((("relieved_by", tag) for tag in exchanger.get("relieved_by", ())), "device")
    _check_walls(tubes, shell, scrutiny)
    _check_bundle(tubes, shell, scrutiny)


def _length(value: float) -> str:
    return write_quantity(value, "length")


def _check_walls(tubes: Part, shell: Part, scrutiny: Scrutiny) -> None:
    # The tube side's allowance is the channel's, where there is one: tubes are given none.
    corroding = ("tubes.channel.", tubes["channel"]) if "wall" in tubes.get("channel", {}) else ("tubes.", tubes)
    for (at, part), side in ((("shell.", shell), shell), (corroding, tubes)):
        if "wall" in part and part["wall"] <= side.get("corrosion_allowance", 0):
            allowance = _length(side["corrosion_allowance"])
            scrutiny.refuse(
                f"{at}wall", f"{_length(part['wall'])} is no thicker than its corrosion allowance, {allowance}"
            )
    for at, side, vessel in (("shell.", shell, shell), ("tubes.", tubes, tubes.get("channel", {}))):
        if side.get("measured_wall", 0) > THICKEST_PLATE * vessel.get("wall", math.inf):
            walls = _length(side["measured_wall"]), _length(vessel["wall"])
            scrutiny.refuse(f"{at}measured_wall", f"{walls[0]} is far more than the wall when new, {walls[1]}")
    if 2 * tubes.get("wall", 0) >= tubes.get("outside_diameter", math.inf):
        across = _length(tubes["outside_diameter"])
        scrutiny.refuse("tubes.wall", f"{_length(tubes['wall'])} leaves no bore in a tube of outside diameter {across}")


def _check_bundle(tubes: Part, shell: Part, scrutiny: Scrutiny) -> None:
    if tubes.get("stub", 0) >= tubes.get("length", math.inf):
        scrutiny.refuse("tubes.stub", f"{_length(tubes['stub'])} is not less than the tube's length")
    if "outside_diameter" in tubes and "inside_diameter" in shell:
        count = tubes.get("count", 1)
        covered = count * (tubes["outside_diameter"] / shell["inside_diameter"]) ** 2
        if covered > CLOSEST_PACKING * (1 + ROUNDING):
            sizes = _length(tubes["outside_diameter"]), _length(shell["inside_diameter"])
            message = f"{count} tubes of {sizes[0]} do not fit a shell of inside diameter {sizes[1]}"
            scrutiny.refuse("tubes.count" if "count" in tubes else "tubes.outside_diameter", message)
