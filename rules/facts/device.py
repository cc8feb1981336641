"""A relief device's nameplate, and the pressure at its outlet while it is shut."""

from rules.engine import Fact, count, first, known, largest, missing, one, solver, when
from rules.facts.equipment import governing_mawp
from rules.facts.site import atmosphere
from rules.physics import valves

API_520 = "API 520 Part I"

device_type = Fact("type", "type", "", "Device type", key="type")
role = Fact("role", "role", "", "Role on the protected item", key="role", default="primary")
set_pressure = Fact("set_pressure", "P_s", "Pa(g)", "Set pressure", key="set_pressure")
mawp = Fact("governing_mawp", "MAWP", "Pa(g)", "Maximum allowable working pressure", governing_mawp)
device_size = Fact("device_size", "size", "", "Device size", key="size")
cause = Fact("cause", "cause", "", "Cause of overpressure", key="scenario.cause")
marked_fire = Fact("fire", "fire", "", "Marked as a fire, apart from its cause", key="scenario.fire", default=False)
is_fire = marked_fire | first(cause == "fire", False)
scenarios = Fact("scenarios", "scenarios", "", "Relief scenarios", missing("scenarios"))
has_scenarios = Fact("has_scenarios", "has scenarios", "", "Has a scenario", count("reliefs") > 0)

is_disk = device_type == "rupture-disk"
is_bellows = device_type == "bellows"
is_unbalanced = device_type.is_one_of("conventional", "thermal")
is_pilot = device_type.is_one_of("pilot", "modulating-pilot", "remote-sense-pilot")


@solver(version=1)
def orifice_letter(size: str) -> str:
    """The orifice letter in the valve's size."""
    return valves.orifice_letter(size)


@solver(version=1)
def effective_area(size: str) -> float:
    """The API 526 effective area of the size's orifice letter."""
    return valves.ORIFICE_AREAS[valves.orifice_letter(size)]


orifice_area = Fact("orifice_area", "A_o", "m2", "Orifice area", effective_area(device_size), key="orifice_area")

rated_pressure = Fact(
    "rated_pressure",
    "P_1",
    "Pa(a)",
    "Pressure at rated flow, 10 % over set",
    1.1 * set_pressure + atmosphere,
    source=API_520,
)

destination = Fact("discharges_to", "destination", "", "Discharges to", key="discharges_to")
outlet_pressure = Fact(
    "outlet_pressure",
    "P_out",
    "Pa(g)",
    "Pressure at the end of the last header",
    when(~known(destination), missing("outlet_pressure"), destination == "atmosphere", 0.0, missing("discharges_to")),
    key="outlet_pressure",
)
flare_pressure = Fact(
    "flare_pressure", "P_flare", "Pa(g)", "Pressure at the end of the last header", one("terminal", outlet_pressure)
)
superimposed_back_pressure = Fact(
    "superimposed_back_pressure",
    "P_sup",
    "Pa(g)",
    "Superimposed back pressure",
    when((count("terminal") == 0) & first(destination == "process", False), missing("superimposed_back_pressure"), 0.0),
    key="superimposed_back_pressure",
    origin="default",
)
variable_back_pressure = Fact(
    "variable_back_pressure",
    "ΔP_var",
    "Pa",
    "Variable superimposed back pressure",
    key="variable_back_pressure",
    default=0.0,
    share_of=set_pressure,
)
device_operating_pressure = Fact(
    "device_operating_pressure",
    "P_op,dev",
    "Pa(g)",
    "Operating pressure on the device's record",
    key="operating_pressure",
)
constant_back_pressure = Fact(
    "constant_back_pressure",
    "P_const",
    "Pa(g)",
    "Back pressure when nothing flows",
    when(
        count("terminal") == 0,
        superimposed_back_pressure,
        superimposed_back_pressure > 0,
        largest(superimposed_back_pressure, flare_pressure),
        flare_pressure,
    ),
)
