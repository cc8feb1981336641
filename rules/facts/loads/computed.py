"""The computed load, what makes it doubtful, and where a scenario's load comes from."""

from rules.engine import Fact, first, known, missing, out_of_range, solver, text, when
from rules.facts import fluid, stated_fluid
from rules.facts.loads import boiling, broken_tube, fire, heating, machines, open_valve, release, source
from rules.facts.loads.method import (
    BLOWBY,
    CENTRIFUGAL,
    DISPLACEMENT,
    EXPANSION,
    GAS_FIRE,
    HEAT_INPUT,
    TUBE,
    WETTED_FIRE,
    cause,
    has_cause,
    has_required_flow,
    is_fire_method,
    is_low_pressure,
    may_have_method,
    method,
    method_of_cause,
)

INPUTS = {
    "fire": "name an equipment record as the protected item",
    "blocked-outlet": "enter a pump's curve, a swept volume or an inlet valve's Cv",
    "overfill": "enter a pump's curve, a swept volume or an inlet valve's Cv",
    "control-valve": "enter the valve's Cv and the source's pressure",
    "gas-blowby": "enter the liquid valve's Cv and the source's pressure",
    "heat-input": "enter the heat input",
    "thermal-expansion": "enter the heat input, or that the sun heats it",
    "tube-rupture": "list the device on its exchanger, or enter the tube's bore and the source's pressure",
}
"""For each cause with a method, what lets its load be computed."""

VACUUM = "Vacuum relief is not judged here. Have the vacuum breaker or the vacuum rating checked."
is_vacuum = has_cause & (cause == "vacuum")

_gives_gas = boiling.boils | method.is_one_of(GAS_FIRE, BLOWBY)
is_not_gas = Fact(
    "load_needs_gas",
    "not a gas",
    "",
    "The load is one of gas or vapour, but the fluid's properties are not",
    ~stated_fluid.is_named & first(stated_fluid.stated_phase != "gas", False) & _gives_gas,
)
is_not_liquid = Fact(
    "load_needs_liquid",
    "not a liquid",
    "",
    "The load is one of liquid, but the fluid is a gas",
    ((method == CENTRIFUGAL) | (cause == "overfill")) & first(fluid.is_gas, False),
)
heat_load = Fact(
    "heat_load",
    "m_heat",
    "kg/s",
    "Load from heat",
    when(
        method == WETTED_FIRE,
        fire.of_liquid,
        method == GAS_FIRE,
        fire.of_gas,
        boiling.boils,
        heating.boiled_off,
        heating.expanded,
    ),
)
inflow_load = Fact(
    "inflow_load",
    "m_inflow",
    "kg/s",
    "Load from an inflow",
    when(
        method == DISPLACEMENT,
        machines.displaced,
        method == CENTRIFUGAL,
        machines.pumped,
        method == TUBE,
        broken_tube.load,
        open_valve.load,
    ),
)
computed_load = Fact(
    "computed_load",
    "m_load,calc",
    "kg/s",
    "Required flow, computed",
    when(
        is_not_gas,
        out_of_range("This load is one of gas or vapour. Name the fluid, or enter the properties of the vapour."),
        is_not_liquid,
        out_of_range("This load is one of liquid, but the fluid is a gas. Correct the fluid, or enter the load."),
        method.is_one_of(WETTED_FIRE, GAS_FIRE, HEAT_INPUT, EXPANSION),
        heat_load,
        inflow_load,
    ),
)
"""Only where there is a method."""
required_flow = Fact(
    "required_flow",
    "m_req",
    "kg/s",
    "Required flow",
    when(is_vacuum, out_of_range(VACUUM), method == "", missing("scenario.required_flow"), computed_load),
    key="scenario.required_flow",
)
is_computed = (method != "") & ~has_required_flow

basis = Fact("load_basis", "basis", "", "Where the entered load comes from", key="scenario.basis", default="")
load_source = Fact(
    "load_source",
    "source",
    "",
    "Source of the load",
    when(
        has_required_flow,
        when(basis == "", "entered", text("entered: ", basis)),
        method == "",
        "",
        text("computed: ", method),
    ),
)


@solver(version=1)
def what_computes(cause: str) -> str:
    """A sentence on what to enter for the cause's load to be computed; empty if the cause has no method."""
    return f"To have the load computed, {INPUTS[cause]}." if cause in INPUTS else ""


_lacks_method = ~has_required_flow & (method == "")
request = Fact(
    "load_request",
    "request",
    "",
    "Why no load is computed",
    when(
        may_have_method & (method_of_cause != "") & is_low_pressure,
        "No load is computed for a tank or an item under 15 psig: their rules are API 2000's.",
        has_cause,
        what_computes(cause),
        "",
    ),
)
remark = Fact(
    "load_remark",
    "remark",
    "",
    "What the computed load takes for granted",
    when(
        ~known(computed_load),
        "A required flow that is entered takes the place of the computed one.",
        (computed_load <= 0) & is_fire_method,
        "The fire does not reach the wetted wall, so there is no load.",
        computed_load <= 0,
        "Nothing is left to relieve at the relieving pressure, so there is no load.",
        (method == BLOWBY) & ~known(open_valve.can_overfill),
        "Gas alone is relieved. Check that the source's liquid cannot fill the item first.",
        (method == EXPANSION) & ~source.has_temperature,
        "No source temperature is entered, so the liquid is taken not to get hotter or boil.",
        (method == EXPANSION) & ~stated_fluid.is_named & ~boiling.boils,
        "Check that the heat source cannot boil the liquid: its properties do not tell.",
        (method == TUBE) & ~release.uses_exchanger,
        "This is the steady flow only. The surge and the venting peak need an exchanger's record.",
        "",
    ),
)
NOTES = [
    when(_lacks_method, request, is_computed, remark, ""),
    *(when(is_computed & is_fire_method & known(computed_load), note, "") for note in fire.NOTES),
]
