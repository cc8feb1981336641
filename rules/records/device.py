"""A relief valve or rupture disk, with its piping and scenarios."""

import re
from typing import Annotated

from rules.engine.entered import difference, level
from rules.records import values as v
from rules.records.choices import DEVICE_TYPES, ROLES
from rules.records.flows import settle_flows
from rules.records.pipe import Pipe, settle_pipe
from rules.records.quantities import write_difference, write_level
from rules.records.record import Tagged
from rules.records.scenario import Scenario, settled_scenarios
from rules.records.scrutiny import Part, Scrutiny, items
from rules.records.sizes import parse_valve_size
from rules.records.value_type import Model, ValueType, key

RELIEVING_SHARE = 1.1


class Relief(Scenario):
    """A reason for a device to open."""

    event: v.Tie = key("A common cause: all scenarios that name it load the headers at once.")
    fire: v.YesOrNo = key("Whether it is a fire, which allows 21 % accumulation.")
    required_flow: v.FlowOrZero = key("The flow that must be relieved.")
    rated_flow: v.Flow = key("Entered result: the device's flow at 10 % overpressure.")
    inlet_loss: v.PressureLoss = key("Entered result: the loss in the inlet at the rated flow.")
    built_up_back_pressure: v.BuiltUp = key("Entered result: the rise at the outlet at the rated flow.")
    sound_speed: v.Speed = key("Entered result: the speed of a pressure wave in the inlet.")


class Spring(Model):
    """A valve's spring, from which its constant follows."""

    wire_diameter: v.Length = key("Diameter of the wire.")
    coil_diameter: v.Length = key("Mean diameter of a coil.")
    coils: Annotated[float, v.NUMBER.where(lambda coils: coils > 2, "above 2")] = key(
        "All the coils, of which the two at the ends are not active."
    )
    shear_modulus: v.Stress = key("Shear modulus of the wire.")


class Device(Tagged):
    """A relief valve or rupture disk."""

    type: Annotated[str, v.choice("a device type", DEVICE_TYPES)] = key("How the device works.")
    size: Annotated[str, ValueType("valve size", parse_valve_size)] = key(
        "Inlet, API 526 orifice and outlet, such as 2J3; or a disk's nominal size."
    )
    make: v.Label = key("Maker and series, for estimating the opening time.")
    protects: v.Tie = key("The protected item. Devices that name the same one share its load.")
    role: Annotated[str, v.choice("a role", ROLES)] = key("Its place among the devices of one item; primary if absent.")
    set_pressure: v.NameplateLevel = key("Set pressure, or a disk's marked burst pressure.")
    cold_set_pressure: v.NameplateLevel = key("The setting on the test bench.")
    superimposed_back_pressure: v.BackPressure = key("Constant pressure at the outlet while it is closed.")
    mawp: v.NameplateLevel = key("Maximum allowable working pressure of the protected item.")
    blowdown: v.PartOfSet = key("How far below the set pressure it recloses.")
    opening_time: v.Duration = key("Time from closed to full lift.")
    spring_constant: v.Stiffness = key("Stiffness of the spring.")
    spring: Spring = key("The spring's dimensions, in place of its constant.")
    moving_mass: v.Mass = key("Mass of the moving parts, with a third of the spring.")
    orifice_area: v.Area = key("Flow area, in place of the orifice letter's.")
    discharge_coefficient: v.Efficiency = key("The coefficient that goes with the orifice area.")
    kr: v.Resistance = key("A disk's flow resistance.")
    burst_tolerance: v.PartOfSet = key("How far above its marked pressure a disk may burst.")
    entrance_k: v.Resistance = key("Loss coefficient of the entrance to the inlet.")
    corner_radius: v.LengthOrZero = key("Radius of the corner where the inlet leaves its line.")
    mounted_on: v.Tie = key("Tag of the line that it stands on.")
    inlet: list[Pipe] = key("The pipes to the device, in flow order.")
    outlet: list[Pipe] = key("The pipes from the device, in flow order.")
    outlets: Annotated[int, v.COUNT.where(lambda runs: 1 <= runs <= 4, "from 1 to 4")] = key(
        "Number of like outlet runs that share the flow."
    )
    discharges_to: v.Destination = key("atmosphere, or the tag of a header.")
    support_rating: v.Force = key("The force that the outlet's supports can take.")
    scenarios: list[Relief] = key("The cases in which it opens.")


def settle_device(device: Part, scrutiny: Scrutiny) -> None:
    """Completes a device's stored form, and refuses values that cannot hold together."""
    scrutiny.above_atmosphere(device, "", "set_pressure", "cold_set_pressure", "mawp")
    scrutiny.above_vacuum(device, "", "superimposed_back_pressure")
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
        scrutiny.refuse("spring.wire_diameter", "the wire must be thinner than the coil_diameter")
    names = []
    for side in ("inlet", "outlet"):
        for position, (at, pipe) in enumerate(items(device, side), 1):
            settle_pipe(pipe, at, scrutiny)
            names.append((f"{at}name", pipe.get("name", f"{side} {position}")))
    scrutiny.distinct(names, "pipe")
    for at, scenario in settled_scenarios(device, scrutiny):
        settle_flows(scenario, at, scrutiny, relieving, "required_flow", "rated_flow")
        if scenario.get("required_flow") == 0:
            scrutiny.notice(f"{at}required_flow", "a flow of zero is taken as given; leave it out if it is not known")
