"""A relief valve or rupture disk, with its piping and scenarios."""

import re
from typing import Annotated

from rules.engine.entered import difference, level
from rules.records import values as v
from rules.records.choices import BLOCK_VALVES, DEVICE_TYPES, ROLES
from rules.records.dates import Date, Interval
from rules.records.flows import settle_flows
from rules.records.pipe import Pipe, settle_pipe
from rules.records.quantities import write_difference, write_level
from rules.records.record import Tagged
from rules.records.relief import Relief, settle_relief
from rules.records.scenario import settled_scenarios
from rules.records.scrutiny import Part, Scrutiny, items
from rules.records.sizes import parse_valve_size
from rules.records.value_type import Model, ValueType, key

RELIEVING_SHARE = 1.1


class Spring(Model):
    """A valve's spring, from which its constant follows."""

    wire_diameter: v.Length = key("Diameter of the wire.")
    coil_diameter: v.Length = key("Mean diameter of a coil.")
    coils: Annotated[float, v.NUMBER.where(lambda coils: coils > 2, "above 2")] = key(
        "All the coils, of which the two at the ends are not active.", "number of coils"
    )
    shear_modulus: v.Stress = key("Shear modulus of the wire.")


class Test(Model):
    """One test or overhaul of a device."""

    __test__ = False

    date: Date = key(
        "The day of the test.", headings="last? test|inspection|overhaul date, last test|tested", usual=True
    )
    by: v.Words = key("Who did it.", "tester", headings="tested by, tester", column="Tested by", usual=True)
    work: v.Words = key("What was done.", "work done", headings="work done|performed", column="Work done", usual=True)
    result: v.Words = key("What was found.", headings="test result", usual=True)
    as_received_pressure: v.NameplateLevel = key(
        "The pressure at which it opened as received, before any cleaning.",
        "as-received pop pressure",
        headings="as_received|as_found pop|test? pressure?, pre_pop pressure?",
        column="As-received pressure",
        usual=True,
    )


class Device(Tagged):
    """A relief valve or rupture disk."""

    type: Annotated[str, v.choice("a device type", DEVICE_TYPES)] = key(
        "How the device works.", headings="valve design|style, type valve", loose="style, design type", usual=True
    )
    size: Annotated[str, ValueType("valve size", parse_valve_size)] = key(
        "Inlet, API 526 orifice and outlet, such as 2J3; or a rupture disk's nominal size.",
        headings="valve|api|body|nominal|disk size, size orifice, size designation, "
        "inlet_x_orifice_x_outlet size?, inlet_x_outlet size?, inlet_outlet size",
        usual=True,
    )
    make: v.Label = key(
        "Maker and series, for estimating the opening time.",
        headings="manufacturer|mfr|mfg|maker|make model?",
        loose="vendor, brand",
    )
    model: v.Label = key("The maker's model number.", headings="model no")
    serial_number: v.Label = key("The maker's serial number.", headings="serial, s_n")
    protects: v.Tie = key(
        "The tag of the protected equipment, or free text. Devices that name the same item share its load.",
        "protected item",
        headings="protected system|equipment|item|vessel tag|no|id?",
        loose="equipment|vessel tag? no|id?",
        usual=True,
    )
    role: Annotated[str, v.choice("a role", ROLES)] = key("Its place among the devices of one item; primary if absent.")
    set_pressure: v.NameplateLevel = key(
        "Set pressure, or a rupture disk's marked burst pressure.",
        headings="sp, s_p, pset, p_set, set, set point pressure?, set p, setting, pressure setting, "
        "burst|bursting pressure",
        usual=True,
    )
    cold_set_pressure: v.NameplateLevel = key(
        "The setting on the test bench.", headings="cdtp, cdsp, cold differential test|set? pressure?, cold set|setting"
    )
    superimposed_back_pressure: v.BackPressure = key(
        "Constant pressure at the outlet while it is closed.",
        headings="constant|maximum? superimposed back_pressure?, constant|static back_pressure, sbp",
    )
    variable_back_pressure: v.VariableBackPressure = key(
        "The most by which the superimposed back pressure rises above its constant part.",
        headings="variable superimposed back_pressure?",
    )
    outlet_rating: v.NameplateLevel = key(
        "The maker's limit on the pressure at the outlet.",
        "outlet pressure limit",
        headings="outlet pressure limit",
        column="Outlet pressure limit",
    )
    mawp: v.NameplateLevel = key(
        "Maximum allowable working pressure of the protected item.",
        "MAWP",
        column="MAWP",
        headings="vessel|equipment? mawp|m_a_w_p, maximum allowable working pressure",
        loose="vessel|equipment? design pressure",
        usual=True,
    )
    code: v.Code = key("The protected item's design code, where no equipment record states it.", "design code")
    operating_pressure: v.PressureLevel = key(
        "The highest pressure under the device in normal operation.", headings="maximum operating pressure"
    )
    blowdown: v.PartOfSet = key("How far below the set pressure it recloses.", usual=True)
    opening_time: v.Duration = key("Time from closed to full lift.", headings="open time")
    spring_constant: v.Stiffness = key("Stiffness of the spring.", headings="spring rate|stiffness")
    spring: Spring = key("The spring's dimensions, in place of its constant.")
    moving_mass: v.Mass = key("Mass of the moving parts, with a third of the spring.")
    orifice_area: v.Area = key(
        "Flow area, in place of the orifice letter's.", headings="effective|selected|installed|api orifice? area"
    )
    discharge_coefficient: v.Efficiency = key("The coefficient that goes with the orifice area.", headings="kd")
    upstream_disk: v.YesOrNo = key("Whether a rupture disk stands under the valve.", "upstream rupture disk")
    combination_factor: v.Efficiency = key(
        "The certified capacity factor of valve and rupture disk together; 0.9 if absent.", headings="kc"
    )
    reverse_buckling: v.YesOrNo = key(
        "Whether the rupture disk is reverse-buckling, and so bears a higher operating pressure.",
        "reverse-buckling disk",
        headings="reverse acting|buckling",
    )
    telltale: v.YesOrNo = key("Whether the space between rupture disk and valve has a gauge or other telltale.")
    block_valves: Annotated[str, v.choice("a state of the block valves", BLOCK_VALVES)] = key(
        "How any block valves at its inlet and outlet are secured."
    )
    kr: v.Resistance = key("A rupture disk's flow resistance.", "flow resistance Kr", headings="k_r", column="Kr")
    burst_tolerance: v.PartOfSet = key("How far above its marked pressure a rupture disk may burst.", loose="tolerance")
    entrance_k: v.Resistance = key(
        "Loss coefficient of the entrance to the inlet.",
        "entrance loss K",
        column="Entrance K",
        headings="inlet? entrance loss? k|coefficient",
    )
    corner_radius: v.LengthOrZero = key("Radius of the corner where the inlet leaves its line.", "inlet corner radius")
    mounted_on: v.Tie = key("Tag of the line that it stands on.", "line it is mounted on")
    inlet: list[Pipe] = key("The pipes to the device, in flow order.", "inlet piping", item="inlet pipe", usual=True)
    outlet: list[Pipe] = key(
        "The pipes from the device, in flow order.", "outlet piping", item="outlet pipe", usual=True
    )
    outlets: Annotated[int, v.COUNT.where(lambda runs: 1 <= runs <= 4, "from 1 to 4")] = key(
        "Number of like outlet runs that share the flow.", "number of outlet runs", headings="no outlets"
    )
    discharges_to: v.Destination = key(
        "atmosphere, process, or the tag of a header.",
        "destination",
        headings="relief|relieves|vent|vents|outlet|vented|routed|discharged to, "
        "outlet|relief? destination|disposal, outlet|relief location, disposal system",
        loose="flare? header",
        usual=True,
    )
    support_rating: v.Force = key(
        "The force that the outlet's supports can take.", headings="allowable support|reaction load|force"
    )
    scenarios: list[Relief] = key(
        "The cases in which it opens.", item="scenario", within="{key} for {part}", usual=True
    )
    test_interval: Interval = key("The time allowed between its tests.", headings="test|inspection interval|frequency")
    tests: list[Test] = key("Its tests, in any order.", item="test")


def settle_device(device: Part, scrutiny: Scrutiny) -> None:
    """Completes a device's stored form, and refuses values that cannot hold together."""
    scrutiny.above_atmosphere(device, "", "set_pressure", "cold_set_pressure", "mawp", "outlet_rating")
    scrutiny.above_vacuum(device, "", "superimposed_back_pressure", "operating_pressure")
    relieving = None
    if "set_pressure" in device:
        set_pressure = level(device["set_pressure"], "Pa(g)", scrutiny.atmosphere)
        relieving = RELIEVING_SHARE * set_pressure + scrutiny.atmosphere
        for name in ("blowdown", "burst_tolerance"):
            if name in device and difference(device[name], "1", set_pressure) >= 1:
                shown = write_difference(device[name]), write_level(device["set_pressure"])
                scrutiny.refuse(name, f"{shown[0]} is impossible: it must be less than the set pressure, {shown[1]}")
    if device.get("type") == "rupture-disk" and re.search("[D-T]", device.get("size", "")):
        scrutiny.refuse("size", f"{device['size']} is a valve's size; a disk's is nominal, such as 2 in or DN50")
    spring = device.get("spring", {})
    if spring.get("wire_diameter", 0) >= spring.get("coil_diameter", float("inf")):
        scrutiny.refuse("spring.wire_diameter", "the wire must be thinner than the coil diameter")
    for at, test in items(device, "tests"):
        scrutiny.above_atmosphere(test, at, "as_received_pressure")
    names = []
    for side in ("inlet", "outlet"):
        for position, (at, pipe) in enumerate(items(device, side), 1):
            settle_pipe(pipe, at, scrutiny)
            names.append((f"{at}name", pipe.get("name", f"{side} {position}")))
    scrutiny.distinct(names, "pipe")
    for at, scenario in settled_scenarios(device, scrutiny):
        settle_flows(scenario, at, scrutiny, relieving, "required_flow", "rated_flow")
        settle_relief(scenario, at, scrutiny)
        if scenario.get("required_flow") == 0:
            scrutiny.notice(f"{at}required_flow", "a flow of zero is taken as given; leave it out if it is not known")
