"""The state in which the fluid relieves, where the method of its load settles that."""

from typing import Any

from rules.engine import (
    Fact,
    Formula,
    PipeFact,
    by_subject,
    constant,
    each,
    first,
    given,
    known,
    largest,
    smallest,
    solver,
    when,
)
from rules.facts import stated_fluid as stated
from rules.facts.codes import relieving_pressure
from rules.facts.device import device_operating_pressure, set_pressure
from rules.facts.equipment import has_items
from rules.facts.loads import boiling, source, walls
from rules.facts.loads.method import (
    CENTRIFUGAL,
    DISPLACEMENT,
    EXPANSION,
    GAS_FIRE,
    TUBE,
    WETTED_FIRE,
    has_exchanger,
    has_required_flow,
    has_tube_bore,
    is_dry,
    is_valve_method,
    method,
    sign,
)
from rules.facts.loads.source import in_phase
from rules.facts.rupture import sides
from rules.facts.site import atmosphere
from rules.physics.fluid import State
from rules.physics.rupture.forms import Break

SUPERHEAT = constant("ΔT_sat", "K", "Least superheat that tells a vapour from a saturated one", 0.1)


@solver(version=1, answer={"temperature": ("Temperature", "K"), "quality": ("Vapour quality", "1")}, is_slow=True)
def let_down(fluid: dict[str, Any], state: State, pressure: float) -> dict[str, Any]:
    """The fluid at the source's enthalpy and the lower pressure, from CoolProp."""
    from rules.physics import isentrope
    from rules.physics.state import source_of

    components, point = source_of(state)
    if pressure < point.pressure:
        point = isentrope.throttled(components, point, pressure)
    substance = {key: fluid[key] for key in ("name", "composition") if key in fluid}
    if 0 < point.quality < 1:
        return {"fluid": substance, "is_gas": False, "temperature": None, "quality": point.quality}
    phase = "gas" if point.quality else "liquid"
    return {
        "fluid": substance | {"phase": phase},
        "is_gas": phase == "gas",
        "temperature": point.temperature,
        "quality": None,
    }


@solver(version=1)
def largest_break(breaks: list[Break], pressure: float) -> int:
    """The place, from 0, of the exchanger whose broken tube passes most."""
    from rules.physics.rupture.inflow import inflow_of

    return max(range(len(breaks)), key=lambda place: inflow_of(breaks[place]).flow(pressure))


# A gas-filled item is shut in, so its gas warms until it reaches the relieving pressure.
item_pressure = PipeFact(
    "gas_item_pressure", "P_norm,item", "Pa(g)", "Operating pressure of the item", key="pipe.operating_pressure"
)
_own_or_set = first(device_operating_pressure, set_pressure)
operating_pressure = PipeFact(
    "gas_start_pressure",
    "P_norm",
    "Pa(a)",
    "Highest operating pressure of the item or its device; the set pressure if none is entered",
    when(known(item_pressure), largest(item_pressure, first(device_operating_pressure, item_pressure)), _own_or_set)
    + atmosphere,
    origin=when(known(item_pressure) | known(device_operating_pressure), "computed", "default"),
)
operating_temperature = PipeFact(
    "gas_start_temperature", "T_norm", "K", "Lowest operating temperature", key="pipe.operating_temperature"
)
gas_temperature = PipeFact(
    "heated_gas_temperature",
    "T_1",
    "K",
    "Temperature of the gas when it reaches the relieving pressure",
    when(is_dry, operating_temperature * largest(relieving_pressure / operating_pressure, 1.0), 0.0),
    source=walls.API_521,
)
gas_temperatures = Fact(
    "heated_gas_temperatures", "T_1,items", "K", "The same for each item", each("walls", gas_temperature)
)

has_aftercooler = Fact(
    "has_aftercooler", "cooled", "", "The compressed gas is cooled", key="scenario.aftercooler", default=False
)
compressed_temperature = Fact(
    "compressed_temperature",
    "T_d",
    "K",
    "Temperature after compression without loss",
    source.temperature * largest(relieving_pressure / source.suction_pressure, 1.0) ** ((source.k - 1) / source.k),
)

# These two are facts of an exchanger's sheet.
break_fluid = Fact(
    "break_fluid",
    "fluid_named",
    "",
    "The source's fluid, if it is named",
    when(sides.is_flashed.source, sides.fluid.source, None),
)
break_state = Fact(
    "break_state",
    "state_named",
    "",
    "Its state, if it is named",
    when(sides.is_flashed.source, sides.state.source, None),
)
breaks = Fact("broken_tubes", "breaks", "", "The broken tube of each exchanger", each("exchangers", "broken_tube"))
worst_break = Fact(
    "worst_break", "i", "", "The exchanger whose broken tube passes most", largest_break(breaks, relieving_pressure)
)


def of_exchanger(name: str, symbol: str, unit: str, title: str, fact: Formula | str) -> Fact:
    """Declares a fact of the exchanger whose broken tube passes most."""
    return Fact(name, symbol, unit, title, each("exchangers", fact)[worst_break])  # type: ignore[index]


exchanger_fluid = of_exchanger(
    "exchanger_fluid", "fluid_break", "", "The fluid that comes through the break", break_fluid
)
exchanger_state = of_exchanger("exchanger_source_state", "state_break", "", "Its state before the break", break_state)
uses_exchanger = sign(
    "uses_exchanger", "The broken tube is an exchanger's", (method == TUBE) & has_exchanger & ~has_tube_bore
)
has_fluid = Fact("has_fluid", "fluid entered", "", "The fluid is entered", given("scenario.fluid"))
takes_exchanger_fluid = Fact(
    "takes_exchanger_fluid",
    "from exchanger",
    "",
    "The fluid is the named one of the exchanger's source side",
    uses_exchanger & (stated.is_named | ~has_fluid) & first(exchanger_fluid != None, False),  # noqa: E711
)
_is_let_down = (is_valve_method | ((method == TUBE) & ~uses_exchanger)) & stated.is_named
throttled = Fact(
    "throttled",
    "throttled",
    "",
    "The fluid, let down to the relieving pressure",
    when(
        takes_exchanger_fluid,
        let_down(exchanger_fluid, exchanger_state, relieving_pressure),
        let_down(stated.fluid, source.state, relieving_pressure),
    ),
)

contents_stated = Fact(
    "contents_stated", "stated", "", "Whether each item states its contents", each("walls", walls.states_contents)
)
_states_nothing = sign(
    "states_no_state",
    "Neither temperature nor quality is entered",
    ~known(stated.stated_temperature) & ~known(stated.quality),
)
# Beside an entered load, a vessel that is only taken to be full does not make a gas a boiling liquid.
_is_guess = sign(
    "level_is_guessed",
    "An item is only taken to hold liquid",
    (method == WETTED_FIRE) & has_items & ~smallest(contents_stated),
)
is_released = Fact(
    "load_sets_state",
    "by the load",
    "",
    "The load's method gives the relieving state",
    by_subject(
        relief=~method.is_one_of("", CENTRIFUGAL) & (~has_required_flow | (_states_nothing & ~_is_guess)), other=False
    ),
)


def _no_colder_than_stated(temperature: Formula) -> Formula:
    """A hotter gas needs more area."""
    return largest(temperature, first(stated.stated_temperature, temperature))


_boils_named = boiling.boils & stated.is_named
_is_saturated = sign("vapour_boils_off", "A named liquid boils", _boils_named & ~boiling.is_supercritical)
_is_throttled = sign("is_let_down", "A named fluid is let down from its source", takes_exchanger_fluid | _is_let_down)
_is_compressed = sign(
    "is_compressed", "A compressor delivers the gas", (method == DISPLACEMENT) & (source.machine_phase == "gas")
)
boiled_temperature = Fact(
    "boiled_temperature",
    "T_boiled",
    "K",
    "Temperature of what the heat drives out; none if it is saturated",
    when(
        boiling.is_supercritical,
        _no_colder_than_stated(boiling.dense_step["temperature"]),
        first(stated.stated_temperature > boiling.step["temperature"] + SUPERHEAT, False),
        stated.stated_temperature,
        None,
    ),
)
throttled_temperature = Fact(
    "let_down_temperature",
    "T_let",
    "K",
    "Temperature after the letdown; none if it is saturated",
    when(
        (source.has_temperature | takes_exchanger_fluid) & throttled["is_gas"],
        _no_colder_than_stated(throttled["temperature"]),
        throttled["temperature"],
    ),
)
plain_temperature = Fact(
    "unchanged_temperature",
    "T_same",
    "K",
    "The scenario's temperature, or else the source's; none if a quality is entered",
    when(stated.is_named & known(stated.quality), None, first(stated.stated_temperature, source.temperature)),
)
temperature = Fact(
    "released_temperature",
    "T_rel",
    "K",
    "Relieving temperature, by the load's method",
    when(
        _boils_named,
        boiled_temperature,
        method == GAS_FIRE,
        _no_colder_than_stated(largest(gas_temperatures)),
        (method == EXPANSION) & stated.is_named,
        boiling.swelling["temperature"],
        _is_throttled,
        throttled_temperature,
        _is_compressed & ~has_aftercooler,
        _no_colder_than_stated(compressed_temperature),
        plain_temperature,
    ),
)
"""None for a named fluid at saturation."""
quality = Fact(
    "released_quality",
    "x_rel",
    "1",
    "Vapour quality, by the load's method",
    when(
        temperature != None,  # noqa: E711
        None,
        _is_saturated,
        1.0,
        _is_throttled,
        throttled["quality"],
        stated.quality,
    ),
)
fluid = Fact(
    "released_fluid",
    "fluid_rel",
    "",
    "The fluid that relieves",
    when(
        _is_saturated,
        in_phase(boiling.step["vapour"], "gas"),
        _is_throttled,
        throttled["fluid"],
        ~stated.is_named,
        stated.fluid,
        _boils_named | (method == GAS_FIRE) | _is_compressed,
        in_phase(stated.fluid, "gas"),
        method == EXPANSION,
        in_phase(stated.fluid, "liquid"),
        stated.fluid,
    ),
)
