"""Which method works out a scenario's load: that of its cause, as far as the record has the data for it."""

import functools

from rules.engine import Fact, Formula, PipeFact, count, each, first, given, known, largest, smallest, when
from rules.facts.causes import cause_in_name
from rules.facts.codes import design_basis
from rules.facts.device import cause as stated_cause
from rules.facts.device import is_fire
from rules.facts.equipment import has_items
from rules.facts.loads import walls
from rules.facts.site import entered, psi, scenario_name

WETTED_FIRE, GAS_FIRE = "fire on a wetted vessel", "fire on a gas-filled vessel"
HEAT_INPUT, EXPANSION = "abnormal heat input", "thermal expansion"
OPEN_VALVE, BLOWBY = "valve failed open", "gas blow-by"
CENTRIFUGAL, DISPLACEMENT = "centrifugal pump", "displacement pump or compressor"
TUBE = "steady flow of a broken tube"


def _any_given(name: str, title: str, *keys: str) -> Fact:
    return Fact(
        name,
        name.replace("_", " "),
        "",
        title,
        functools.reduce(Formula.__or__, (given(f"scenario.{key}") for key in keys)),
    )


has_required_flow = entered("required_flow", "scenario.required_flow")
has_cause = entered("cause", "scenario.cause")
has_exchanger = count("exchangers") > 0
cause = Fact(
    "load_cause",
    "cause_load",
    "",
    "Cause of the overpressure",
    first(stated_cause, when(is_fire, "fire", cause_in_name(scenario_name))),
)

has_heat = _any_given("has_heat", "A source of heat is entered", "heat_input", "heated_by_sun")
has_valve = _any_given(
    "has_valve", "A valve's flow coefficient is entered", "flow_coefficient", "metric_flow_coefficient"
)
has_pump = _any_given("has_pump", "A centrifugal pump is entered", "pump_curve", "rated_head")
has_feed = _any_given(
    "has_feed", "A feed is entered", "source_pressure", "suction_pressure", "flow_coefficient", "tube_bore"
)
has_swept_volume = entered("swept_volume", "scenario.swept_volume")
has_source_pressure = entered("source_pressure", "scenario.source_pressure")
has_tube_bore = entered("tube_bore", "scenario.tube_bore")

item_type = PipeFact("item_type", "type_item", "", "Type of equipment", key="pipe.type")
tank_count = PipeFact(
    "tank_count", "n_tank", "1", "The item is a tank (1) or not (0)", when(first(item_type == "tank", False), 1, 0)
)
tank_counts = Fact("tank_counts", "n_tanks", "1", "Whether each item is a tank", each("walls", tank_count))
out_of_reach = Fact(
    "items_out_of_reach", "no fire_items", "", "The same for each item", each("walls", walls.is_out_of_reach)
)
# If that holds for all of them, the scenario says otherwise.
burns = PipeFact(
    "item_burns", "in fire", "", "The item is in the fire", ~walls.is_out_of_reach | smallest(out_of_reach)
)
is_wetted = PipeFact(
    "is_wetted_in_fire", "boils in fire", "", "The item is in the fire, with liquid", burns & walls.is_wet
)
is_dry = PipeFact("is_dry_in_fire", "dry in fire", "", "The item is in the fire, with gas alone", burns & ~walls.is_wet)
wetted_items = Fact(
    "wetted_items", "wetted_items", "", "Whether each item has liquid in the fire", each("walls", is_wetted)
)
dry_items = Fact("dry_items", "dry_items", "", "Whether each item has gas alone in the fire", each("walls", is_dry))
is_low_pressure = Fact(
    "is_low_pressure",
    "tank",
    "",
    "The item is a tank, or its MAWP is under 15 psig",
    (has_items & (largest(tank_counts) > 0)) | (known(design_basis) & (design_basis < 15 * psi)),
    source="ASME VIII; API 2000",
)


def _choice(name: str, title: str, *parts: Formula | str) -> Fact:
    return Fact(f"method_of_{name}", f"method_{name}", "", f"Method for {title}", when(*parts, ""))


_of_fire = _choice("fire", "a fire", has_items & ~largest(wetted_items), GAS_FIRE, has_items | has_heat, WETTED_FIRE)
_of_feed = _choice("feed", "a feed", has_swept_volume, DISPLACEMENT, has_pump, CENTRIFUGAL, has_valve, OPEN_VALVE)
_of_heat = _choice(
    "heat", "other heat", ~has_heat, "", cause == "heat-input", HEAT_INPUT, cause == "thermal-expansion", EXPANSION
)
_of_valve = _choice(
    "valve",
    "an open valve",
    ~(has_valve | has_source_pressure),
    "",
    cause == "gas-blowby",
    BLOWBY,
    cause == "control-valve",
    OPEN_VALVE,
)
# An exchanger alone does not hold an old study's load against a new figure: the cause must be stated for that.
_of_tube = _choice("tube", "a broken tube", has_tube_bore | (has_exchanger & (has_cause | ~has_required_flow)), TUBE)
method_of_cause = Fact(
    "method_of_cause",
    "method_cause",
    "",
    "Method for this cause and these data",
    when(
        cause == "fire",
        _of_fire,
        cause.is_one_of("blocked-outlet", "overfill"),
        _of_feed,
        cause.is_one_of("control-valve", "gas-blowby"),
        _of_valve,
        cause == "tube-rupture",
        _of_tube,
        _of_heat,
    ),
)
may_have_method = has_items | has_exchanger | has_feed | has_heat | has_cause
method = Fact(
    "load_method",
    "load method",
    "",
    "Method that gives the load",
    when(may_have_method & (method_of_cause != "") & ~is_low_pressure, method_of_cause, ""),
)
"""Empty where the load can only be entered."""

is_fire_method = method.is_one_of(WETTED_FIRE, GAS_FIRE)
is_valve_method = method.is_one_of(OPEN_VALVE, BLOWBY)


def sign(name: str, title: str, condition: Formula) -> Fact:
    """Declares a condition as a step of its own."""
    return Fact(name, name.replace("_", " "), "", title, condition)
