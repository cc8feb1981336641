"""The broken tube: what flows through it, how cold that gets, and how often it happens."""

from typing import Any

from rules.engine import PI, Assumption, Fact, Formula, first, largest, out_of_range, smallest, solver, when
from rules.facts.pipe import pipe_shape
from rules.facts.rupture import sides
from rules.facts.rupture.sides import MELHEM_2018, both
from rules.facts.site import atmosphere
from rules.physics.piping import Shape
from rules.physics.rupture.forms import Break, Content
from rules.physics.substances import components_of

ENTRANCE_K = 0.5
SOURCE_FLASHES = "The liquid at the higher pressure flashes. Name the fluid, or enter it as two-phase."


@solver(version=1)
def side_content(phase: str, pressure: float, density: float, viscosity: float, law: dict[str, Any]) -> dict[str, Any]:
    """The fluid, for the flow calculation."""
    return {"phase": phase, "pressure": pressure, "density": density, "viscosity": viscosity, **law}


@solver(version=1)
def ideal_gas_law(k: float) -> dict[str, float]:
    """P·v^k stays the same without loss, and P·v at constant enthalpy."""
    return {"k": k}


@solver(version=1)
def omega_law(omega: float, flash_pressure: float) -> dict[str, float]:
    """The volume follows the omega method."""
    return {"omega": omega, "flash_pressure": flash_pressure}


@solver(version=1)
def constant_density() -> dict[str, float]:
    """The density does not change."""
    return {}


@solver(version=2)
def real_fluid(content: Content, fluid: dict[str, Any], enthalpy: float) -> Content:
    """The real fluid, followed with CoolProp through condensation and boiling."""
    if "composition" in fluid:
        return {**content, "composition": fluid["composition"], "enthalpy": enthalpy}
    return {**content, "name": fluid["name"], "enthalpy": enthalpy}


def _law(side: str) -> Formula:
    phase, pressure, omega = sides.phase.on(side), sides.pressure.on(side), sides.omega.on(side)
    return when(
        phase == "gas",
        ideal_gas_law(sides.k.on(side)),
        phase == "two-phase",
        omega_law(omega, pressure),
        sides.is_flashed.on(side) & sides.boils.on(side),
        omega_law(omega, sides.vapour_pressure.on(side)),
        constant_density(),
    )


law = both("expansion_law", "law", "", "How the fluid expands", _law)


def _content(side: str) -> Formula:
    properties = (sides.phase, sides.pressure, sides.density, sides.viscosity, law)
    return side_content(*(pair.on(side) for pair in properties))


content = both("content", "content", "", "The fluid as it flows", _content)
source_is_real = sides.is_flashed.source & ((sides.phase.source != "liquid") | sides.boils.source)
source_flashes = Fact(
    "source_flashes",
    "source flashes",
    "",
    "The source's liquid flashes at the low side's pressure",
    (sides.phase.source == "liquid") & first(sides.vapour_pressure.source > sides.pressure.low, False),
)
_enthalpy = sides.state.source["enthalpy"]
_as_it_leaves = when(
    source_is_real,
    real_fluid(content.source, sides.fluid.source, _enthalpy),
    source_flashes & sides.boils.source,
    out_of_range(SOURCE_FLASHES),
    content.source,
)
source_content = Fact("source_content", "jet", "", "The source's fluid as it flows through the break", _as_it_leaves)

outside_diameter = Fact("tube_outside_diameter", "d_o", "m", "Outside diameter of a tube", key="tubes.outside_diameter")
tube_wall = Fact("tube_wall", "t_t", "m", "Wall thickness of a tube", key="tubes.wall")
tube_count = Fact("tube_count", "n_t", "1", "Number of tubes", key="tubes.count")
tube_length = Fact("tube_length", "L_t", "m", "Length of a tube", key="tubes.length")
stub = Fact("stub", "L_break", "m", "Length from the tube sheet to the break", key="tubes.stub")
roughness = Fact("tube_roughness", "ε_t", "m", "Roughness of a tube", key="tubes.roughness", default=0.046e-3)
bore = Fact("tube_bore", "d_i", "m", "Bore of a tube", outside_diameter - 2 * tube_wall)
bore_area = Fact("tube_bore_area", "A_t", "m2", "Flow area of a tube", PI * bore**2 / 4)
break_coefficient = Assumption(
    "break_discharge_coefficient",
    "C_d",
    "1",
    "Discharge coefficient of a broken tube",
    0.62,
    between=(0.6, 0.975),
    source=MELHEM_2018,
)
method = Fact("break_flow_method", "method", "", "Flow through the break as", key="break_flow", default="nozzle")
is_nozzle = method == "nozzle"


@solver(version=1)
def break_as_nozzle(source: Content, lowest_pressure: float, area: float) -> Break:
    """Both ends of the broken tube as one isentropic nozzle."""
    return {"source": source, "lowest_pressure": lowest_pressure, "area": area, "legs": []}


@solver(version=1)
def break_as_pipes(source: Content, lowest_pressure: float, stub: Shape, rest: Shape) -> Break:
    """Pipe flow through the stub and through the rest of the tube."""
    return {"source": source, "lowest_pressure": lowest_pressure, "area": 0.0, "legs": [stub, rest]}


_lowest = smallest(sides.pressure.low, atmosphere) / 2
_legs = [pipe_shape(bore, length, roughness, ENTRANCE_K, 0.0, 0.0) for length in (stub, tube_length - stub)]
as_pipes = Fact(
    "broken_tube_as_pipes", "pipes", "", "The broken tube as two pipes", break_as_pipes(source_content, _lowest, *_legs)
)
broken_tube = Fact(
    "broken_tube",
    "break",
    "",
    "The broken tube",
    when(
        is_nozzle,
        break_as_nozzle(source_content, _lowest, 2 * break_coefficient * bore_area),
        as_pipes,
    ),
)


@solver(version=2)
def flow_through_break(broken: Break, pressure: float) -> float:
    """The flow against a pressure: the largest flux along the fluid's isentrope, or pipe flow through both ends."""
    from rules.physics.rupture.inflow import inflow_of

    return inflow_of(broken).flow(pressure)


break_flow = Fact(
    "break_mass_flow",
    "m_break",
    "kg/s",
    "Flow through the break, at the low side's operating pressure",
    flow_through_break(broken_tube, sides.pressure.low),
    source=MELHEM_2018,
)


@solver(version=2)
def throttled_temperature(fluid: dict[str, Any], enthalpy: float, pressure: float) -> float:
    """The temperature of the real fluid at the same enthalpy and a lower pressure, from CoolProp."""
    from rules.physics.rupture import expansion

    return expansion.throttled_temperature(components_of(fluid), enthalpy, pressure)


coldest_temperature = Fact(
    "coldest_temperature",
    "T_cold",
    "K",
    "Temperature of the fluid, expanded to the low side's operating pressure",
    when(
        sides.is_flashed.source,
        throttled_temperature(sides.fluid.source, _enthalpy, sides.pressure.low),
        sides.temperature.source,
    ),
)
cooling_is_unknown = ~sides.is_flashed.source & ((sides.phase.source != "liquid") | source_flashes)
"""Properties at one state do not tell how far a gas or a boiling liquid cools."""

break_frequency = Fact(
    "break_frequency", "f_break", "1/yr", "Frequency of a full break, for one exchanger", 9e-4, source=MELHEM_2018
)
leak_frequencies = [
    Fact(
        f"leak_frequency_{hole}_mm",
        f"f_{hole}mm",
        "1/yr",
        f"Frequency of a hole of {hole} mm or more",
        break_frequency * largest(bore / (hole / 1000), 1.0) ** 1.42,
        source=MELHEM_2018,
    )
    for hole in (1, 5)
]
tube_flow = Fact("tube_flow", "m_t", "kg/s", "Normal flow through the tubes", key="tubes.flow")
tube_mach = Fact(
    "tube_mach",
    "Ma_t",
    "1",
    "Mach number in the tubes",
    tube_flow / (tube_count * bore_area * sides.density.tubes * sides.sound_speed.tubes),
)
tubes_hold_gas = first(sides.phase.tubes == "gas", False)
