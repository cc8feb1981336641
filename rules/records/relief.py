"""A device's scenario: what must be relieved, or what its load is computed from."""

from dataclasses import replace
from typing import Annotated

from rules.engine.entered import NO_EVENT
from rules.physics.causes import SPELLINGS
from rules.records import values as v
from rules.records.pump_curve import PumpCurve
from rules.records.quantities import write_difference
from rules.records.scenario import Scenario
from rules.records.scrutiny import Part, Scrutiny
from rules.records.spelling import letters
from rules.records.value_type import key

ACCUMULATION = replace(
    v.SHARE.where(lambda share: 0 < share < 1, "above 0 and under 100 %"),
    write=lambda share: write_difference({"share": share}),
    units=("%",),
)


def _parse_event(text: str) -> str:
    return NO_EVENT if letters(text) in ("none", "nil") else v.parse_name(text)


class Relief(Scenario):
    """A reason for a device to open."""

    event: Annotated[str, replace(v.NAME, parse=_parse_event)] = key(
        "A common cause: all scenarios that name it load the headers at once. With none, it relieves alone.",
        "common event",
        headings="common|global event|scenario",
        usual=True,
    )
    fire: v.YesOrNo = key(
        "Whether it is a fire, which allows 21 % accumulation.", "fire case", headings="is? fire scenario?", usual=True
    )
    required_flow: v.FlowOrZero = key(
        "The flow that must be relieved.",
        headings="required? relief mass? rate|load|flow|flow_rate, required relief? capacity, "
        "required mass? flow|rate|flow_rate|load, relief required",
        usual=True,
    )
    rated_flow: v.Flow = key(
        "Entered result: the device's flow at 10 % overpressure.",
        headings="rated|stamped|certified|nameplate|actual relief|outlet? capacity|flow_rate|rate, "
        "rated|stamped|certified|nameplate mass? flow",
    )
    inlet_loss: v.PressureLoss = key(
        "Entered result: the loss in the inlet at the rated flow.",
        headings="inlet pipe? pressure? loss|drop, inlet pipe? dp|δp|d_p|delta_p, ipd",
    )
    built_up_back_pressure: v.BuiltUp = key(
        "Entered result: the rise at the outlet at the rated flow.",
        "built-up back pressure",
        headings="built_up, bubp",
        column="Built-up back pressure",
    )
    sound_speed: v.Speed = key(
        "Entered result: the speed of a pressure wave in the inlet.",
        "wave speed in the inlet",
        headings="sonic|sound|acoustic velocity|speed",
    )
    discharge_coefficient: v.Efficiency = key(
        "The coefficient for this scenario, in place of the device's.",
        "scenario discharge coefficient",
        column="Scenario discharge coefficient",
    )
    accumulation: Annotated[float, ACCUMULATION] = key(
        "The accumulation, as a percentage of the MAWP, in place of the code's."
    )
    overpressure_limit: Annotated[float, ACCUMULATION] = key(
        "The most overpressure, as a percentage of the set pressure, where that gives less than the code allows."
    )
    back_pressure_factor: v.Efficiency = key(
        "Kb or Kw from the maker. It overrides the generic curve.", headings="kb, kw"
    )
    cause: Annotated[str, v.choice("a cause of overpressure", SPELLINGS)] = key(
        "The cause of overpressure that it answers. With no required flow, the load is computed from it.",
        "checklist cause",
        column="Checklist cause",
        usual=True,
    )
    basis: v.Text = key("Where the load comes from.", "source of the load", headings="load basis", column="Load basis")
    latent_heat: v.LatentHeat = key(
        "Latent heat of the liquid at the relieving pressure.",
        headings="heat vaporization|vaporisation, latent heat vaporization|vaporisation",
    )
    heat_input: v.Power = key("The heat that boils or expands the liquid.", headings="heat duty")
    source_pressure: v.PressureLevel = key("The highest pressure ahead of the valve that fails open.")
    source_temperature: v.Temperature = key("The temperature at the source; the scenario's if absent.")
    flow_coefficient: v.PositiveNumber = key(
        "Full-open Cv of the valve that fails open.", "flow coefficient Cv", headings="cv"
    )
    bypass_flow_coefficient: v.Resistance = key("Cv of its bypass, unless that is locked shut.", "bypass Cv")
    xt: v.Efficiency = key("That valve's pressure drop ratio factor; 1 if absent.", "pressure drop ratio factor xT")
    recovery_factor: v.Efficiency = key(
        "That valve's pressure recovery factor, for a liquid that chokes.",
        "recovery factor FL",
        headings="fl, pressure recovery factor",
    )
    metric_flow_coefficient: v.PositiveNumber = key(
        "Full-open Kv of the valve that fails open, in place of its Cv.", "flow coefficient Kvs", headings="kvs"
    )
    piping_factor: v.Efficiency = key("The factor for that valve's reducers; 1 if absent.", "piping geometry factor Fp")
    source_density: v.Density = key("The density at the source, where the fluid's properties do not give it.")
    outflow_credit: v.MassFlow = key("The flow that still leaves the item while the valve is failed open.")
    can_overfill: v.YesOrNo = key(
        "Whether the source's liquid can fill the item before its gas blows by.", "overfilling before the blow-by"
    )
    heated_by_sun: v.YesOrNo = key("Whether the sun heats the shut-in liquid, beside any heat input.", "solar heating")
    suction_pressure: v.PressureLevel = key("The highest suction pressure of the pump or compressor.")
    swept_volume: Annotated[float, v.quantity("liquid flow").above_zero()] = key(
        "What a displacement pump or compressor sweeps in a unit of time, at its highest speed."
    )
    aftercooler: v.YesOrNo = key("Whether the compressed gas is cooled before it reaches the device.")
    pump_curve: PumpCurve = key("A centrifugal pump's head at each flow, at its highest speed.")
    rated_head: v.Length = key("A centrifugal pump's rated head, where there is no curve.")
    variable_speed: v.YesOrNo = key("Whether that pump can run above its rated speed.", "variable-speed drive")
    tube_bore: v.Length = key("Bore of the tube or coil that breaks, where there is no exchanger's record.")


def settle_relief(scenario: Part, at: str, scrutiny: Scrutiny) -> None:
    """Refuses inputs of a load that cannot hold together."""
    scrutiny.above_vacuum(scenario, at, "source_pressure", "suction_pressure")
    scrutiny.either(scenario, at, "flow_coefficient", "metric_flow_coefficient")
    for centrifugal in ("pump_curve", "rated_head"):
        scrutiny.either(scenario, at, "swept_volume", centrifugal)
    if scenario.get("cause") == "fire" and not scenario.get("fire", True):
        scrutiny.refuse(f"{at}fire", "the cause is a fire, so this cannot be no; correct one of them")
