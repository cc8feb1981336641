"""The seconds after the surge: the pressure builds while the devices vent a mixture."""

from typing import Any

from rules.engine import Case, Fact, Formula, each, first, known, largest, missing, solver, text, when
from rules.facts.rupture import breach, heat, shell, sides
from rules.facts.rupture.sides import MELHEM_2018
from rules.facts.rupture.surge import free_volume, reflected_surge
from rules.facts.rupture.vents import vent
from rules.facts.site import atmosphere, entered
from rules.physics.rupture.forms import Break, Content, Heat, Vent, Venting, Vessel

MIXTURE_TAKES_HEAT = (
    "Heat from the low side can swell a two-phase source, and its omega does not tell how far: name it."
)
BOILS = "The low side's liquid is heated until it would boil, which the method does not cover."
FREEZES = "The low side's liquid would freeze before the peaks have passed, and may block the device."


@solver(version=2)
def low_vessel(content: Content, volume: float, atmosphere: float, heat: Heat | None) -> Vessel:
    """The low side, blocked in."""
    return {"content": content, "volume": volume, "atmosphere": atmosphere, "heat": heat}


@solver(version=2, answer={"peak": ("Peak pressure", "Pa(g)"), "peak_time": ("Time of the peak", "s")})
def venting_transient(broken: Break, vessel: Vessel, vents: list[Vent]) -> Venting:
    """The masses of both fluids in the low side, integrated with SciPy until the flow is steady: once with no heat
    passing between them, and once at one temperature, by an energy balance. They leave as one mixture without slip,
    through the devices and their piping, choking wherever they do. The higher peak and the higher force count."""
    from rules.physics.rupture import venting

    return venting.vent(broken, vessel, vents)


@solver(version=2)
def smallest_devices(
    broken: Break, vessel: Vessel, vents: list[Vent], design: float | None, test: float | None, failure: float | None
) -> list[str | None]:
    """The transient, repeated with standard sizes in the place of the device that opens first."""
    from rules.physics.rupture import sizing

    return sizing.smallest_devices(broken, vessel, vents, design, [test, failure])


@solver(version=1)
def is_empty(tags: list[Any]) -> bool:
    """Whether the list is empty."""
    return not tags


has_relieved_by = entered("relieved_by", "relieved_by")
vents = Fact(
    "vents", "vents", "", "The low side's devices", when(has_relieved_by, each("devices", vent), missing("relieved_by"))
)
is_unrelieved = Fact("is_unrelieved", "unrelieved", "", "The low side has no device", is_empty(vents))
vessel = Fact(
    "low_vessel", "vessel", "", "The low side", low_vessel(breach.content.low, free_volume, atmosphere, heat.heat)
)
venting = Fact(
    "venting",
    "venting",
    "",
    "The venting transient",
    venting_transient(breach.broken_tube, vessel, vents),
    source=MELHEM_2018,
)
venting_peak = Fact(
    "venting_peak",
    "P_vent",
    "Pa(g)",
    "Peak while venting; with no device, the source's pressure",
    when(
        first(is_unrelieved, False), largest(sides.pressure.tubes, sides.pressure.shell) - atmosphere, venting["peak"]
    ),
)
is_relieved = ~first(is_unrelieved, True)
venting_if_computable = when(known(breach.broken_tube) & known(vessel) & known(vents), venting_peak, 0.0)
"""A record too thin to calculate is judged on its entered peak; one whose calculation fails is not."""

history = Fact("venting_history", "history", "", "Pressure, flows and exit force through time", venting["history"])
force_history = Fact(
    "exit_force_history", "force history", "", "The transient with the highest exit force", venting["force_history"]
)
peak_without_heat = Fact(
    "peak_without_heat", "P_apart", "Pa(g)", "Peak if no heat passes between the fluids", venting["peak_without_heat"]
)
peak_at_one_temperature = Fact(
    "peak_at_one_temperature",
    "P_mixed",
    "Pa(g)",
    "Peak if the fluids are at one temperature",
    venting["peak_at_one_temperature"],
)
peak_time = Fact("venting_peak_time", "t_peak", "s", "Time of the venting peak", venting["peak_time"])
liquid_only_peak = Fact(
    "liquid_only_peak", "P_liquid", "Pa(g)", "Peak if liquid alone were leaving", venting["liquid_only_peak"]
)
peak_exit_force = Fact("peak_exit_force", "F_exit", "N", "Peak of the net exit force", venting["peak_exit_force"])
_limits = (first(limit, None) for limit in (shell.design_pressure, shell.test_pressure, shell.failure_pressure))
sizes = Fact(
    "smallest_devices", "sizes", "", "Smallest devices", smallest_devices(breach.broken_tube, vessel, vents, *_limits)
)
smallest_for_test = Fact(
    "smallest_device_for_test", "size_test", "", "Smallest device that vents under the test pressure", sizes[0]
)
smallest_for_strength = Fact(
    "smallest_device_for_strength", "size_fail", "", "Smallest device that vents under the failure pressure", sizes[1]
)

hindered = Fact("hindered_valves", "valves_hindered", "", "Valves with too much back pressure", venting["hindered"])
cycling = Fact("cycling_valves", "valves_cycling", "", "Valves that open and reclose", venting["cycling"])
is_hindered = Fact("is_hindered", "hindered", "", "A valve has too much back pressure", ~is_empty(hindered))
is_cycling = Fact("is_cycling", "cycles", "", "A valve opens and recloses", ~is_empty(cycling))
phase_change = Fact(
    "low_phase_change", "change", "", "What heat does to the low side's liquid", venting["phase_change"]
)
heat_doubt = Fact(
    "rupture_heat_doubt",
    "doubt_heat",
    "",
    "Why the heat between the fluids is beyond the method",
    when(
        heat.source_is_plain_mixture, MIXTURE_TAKES_HEAT, phase_change == "boil", BOILS, phase_change != "", FREEZES, ""
    ),
)
_is_credited = ~shell.has_peak_pressure & is_relieved
VENTING_DOUBTS = [
    Case(
        _is_credited & first(is_hindered, False),
        "review",
        text("The back pressure on ", hindered, " is more than its type tolerates, so it may not stay fully open."),
    ),
    Case(
        _is_credited & ((sides.boils.tubes & ~sides.is_flashed.tubes) | (sides.boils.shell & ~sides.is_flashed.shell)),
        "review",
        "A liquid flashes on its way out, which would raise the peak. Name the fluid, or enter it as two-phase.",
    ),
    Case(_is_credited & first(heat_doubt != "", False), "review", heat_doubt),
]


def fate_at_worst(pressure: Formula) -> Formula:
    """The vessel's fate at a pressure, or at the computed venting peak where an entered one is lower."""
    return shell.fate(when(first(venting_peak > pressure, False), venting_peak, pressure))


computed_peak = Fact(
    "computed_peak",
    "P_calc",
    "Pa(g)",
    "Highest pressure, computed",
    when(sides.low_holds_gas, venting_peak, largest(reflected_surge, venting_peak)),
)
_surge = when(sides.low_holds_gas, venting_peak, reflected_surge)
known_peak = Fact(
    "known_peak",
    "P_known",
    "Pa(g)",
    "As much of the highest pressure as the record allows to compute",
    first(computed_peak, venting_peak, _surge),
)
_operating = sides.pressure.low - atmosphere
_studied = when(first(_operating > shell.peak_pressure, False), _operating, shell.peak_pressure)
studied_peak = Fact(
    "studied_peak",
    "P_study,c",
    "Pa(g)",
    "The study's peak, but no less than the surge or the operating pressure",
    when(~sides.low_holds_gas & known(reflected_surge), largest(shell.peak_pressure, reflected_surge), _studied),
)
governing_pressure = Fact(
    "governing_pressure",
    "P_peak",
    "Pa(g)",
    "Highest pressure in the low side",
    when(
        shell.has_peak_pressure,
        studied_peak,
        # Either peak is enough to fail the vessel, but a pass needs both.
        first(known_peak > shell.failure_pressure, False),
        known_peak,
        computed_peak,
    ),
)
