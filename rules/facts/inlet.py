"""The inlet: the pipes between the protected item and the valve, and the pressure that they lose."""

from typing import Any

from rules.engine import (
    Fact,
    Formula,
    PipeFact,
    count,
    each,
    first,
    known,
    largest,
    missing,
    one,
    smallest,
    solver,
    total,
    when,
)
from rules.facts import fluid, pipe
from rules.facts.device import is_disk, rated_pressure, set_pressure
from rules.facts.rating import kr, relief_flow
from rules.facts.sharing import is_shared, is_spare
from rules.facts.site import entered
from rules.physics import pipe_flow, piping
from rules.physics.media import Medium

PART_II = "API 520 Part II"
REFLECTING_AREA, REFLECTING_LENGTH = 10, 20
"""A wave turns back at a step into this many times the area, if that pipe is longer than this many small diameters."""
CONSTANT_DENSITY = 0.1
"""Darcy's equation holds for a gas up to a loss of this fraction of its pressure."""


@solver(version=1)
def darcy_factor(reynolds: float, relative_roughness: float) -> float:
    """Colebrook's friction factor, or 64/Re in laminar flow."""
    return piping.darcy_factor(reynolds, relative_roughness)


@solver(version=2, answer={"pressure_loss": ("Loss of stagnation pressure", "Pa"), "chokes": ("The inlet chokes", "")})
def adiabatic_inlet(medium: Medium, fluxes: list[float], pipes: list[piping.Shape], pressure: float) -> dict[str, Any]:
    """The loss of stagnation pressure in compressible flow. If the inlet chokes, the loss at choking."""
    loss, chokes = pipe_flow.stagnation_loss(medium, fluxes, pipes, pressure)
    return {"pressure_loss": loss, "chokes": chokes}


def reflects(wide_area: Formula, wide_length: Formula, area: Formula, diameter: Formula) -> Formula:
    """Whether a pipe of this area and diameter leaves one so wide and long that it acts as a vessel."""
    return (wide_area >= REFLECTING_AREA * area) & (wide_length > REFLECTING_LENGTH * diameter)


line_is_vessel = Fact(
    "line_is_vessel",
    "line is vessel",
    "",
    "The line that the valve is mounted on is so wide and long that it acts as a vessel",
    reflects(
        one("path", pipe.flow_area),
        one("path", pipe.length),
        one("inlet", pipe.flow_area),
        one("inlet", pipe.inside_diameter),
    ),
    source=PART_II,
)
line_is_inlet = Fact(
    "line_is_inlet",
    "line counts",
    "",
    "The line that the valve is mounted on is part of its inlet",
    (count("path") > 1) & ~line_is_vessel,
)
_is_common = count("alongside") > 0


def along_inlet(fact: Formula, with_line: Formula = line_is_inlet) -> Formula:
    """The list of a fact of each pipe between the protected item and the valve."""
    return when(count("inlet") == 0, missing("inlet"), with_line, each("path", fact), each("inlet", fact))


def _along_flow(fact: Formula) -> Formula:
    """A line that several devices draw on loses pressure, however wide it is."""
    return along_inlet(fact, _is_common | line_is_inlet)


inlet_length = Fact("inlet_length", "L_in", "m", "Length of the inlet", total(along_inlet(pipe.length)))
inlet_area = Fact("inlet_area", "A_in", "m2", "Smallest flow area of the inlet", smallest(along_inlet(pipe.flow_area)))
bore_changes = largest(along_inlet(pipe.flow_area)) > inlet_area
_shapes = Fact("inlet_path", "path", "", "Pipes between the protected item and the valve", _along_flow(pipe.shape))
_climb = PipeFact("climb", "h_i", "m", "Rise of the pipe; a fall earns nothing", pipe.climb)
inlet_rise = Fact(
    "inlet_rise",
    "h_in",
    "m",
    "Rise of the inlet",
    when(count("path") > 0, total(each("path", _climb)), total(each("inlet", _climb))),
)

flow_in_service = Fact(
    "flow_in_service", "m_serv", "kg/s", "Flow of the device, or 0 for a spare", when(is_spare, 0.0, relief_flow)
)
flows_alongside = Fact(
    "flows_alongside",
    "m_line,others",
    "kg/s",
    "Flows of the other devices on the line",
    each("alongside", flow_in_service),
)
largest_in_service = Fact(
    "largest_in_service",
    "m_largest",
    "kg/s",
    "Flow of the largest device that shares the load",
    largest(each("sharing", flow_in_service)),
)
_replaces_one_here = is_spare & (largest(flows_alongside) >= largest_in_service)
flow_alongside = Fact(
    "flow_alongside",
    "m_along",
    "kg/s",
    "Flow that the other devices draw through the line. A spare takes the place of the largest",
    when(~is_shared, 0.0, _replaces_one_here, total(flows_alongside) - largest_in_service, total(flows_alongside)),
    source=PART_II,
)
expands = Fact(
    "inlet_expands",
    "expands",
    "",
    "The fluid expands as its pressure falls",
    ~fluid.is_liquid | (fluid.flashes & fluid.is_looked_up),
)
has_disk_resistance = entered("disk_resistance", "kr") & ~is_disk
"""A rupture disk under a valve is taken to stand in the narrowest part of the inlet."""


def _darcy_loss(prefix: str, mark: str, occasion: str, flux: Formula) -> Fact:
    """Declares the inlet's loss at constant density, from the mass flux in each pipe."""

    def step(name: str, symbol: str, unit: str, title: str, formula: Formula) -> PipeFact:
        return PipeFact(prefix + name, symbol, unit, title + occasion, formula, source=PART_II)

    reynolds = step("reynolds", f"Re{mark}", "1", "Reynolds number", flux * pipe.inside_diameter / fluid.viscosity)
    colebrook = darcy_factor(reynolds, pipe.roughness / pipe.inside_diameter)
    friction = step("friction_factor", f"f{mark}", "1", "Darcy friction factor", colebrook)
    turbulent = friction * pipe.length / pipe.inside_diameter + pipe.total_k
    laminar = pipe.fitting_k["laminar"] / largest(reynolds, piping.LEAST_REYNOLDS)
    with_fittings = when(pipe.has_fittings, turbulent + laminar, turbulent)
    heads = step("velocity_heads", f"N{mark}_i", "1", "Velocity heads lost in the pipe", with_fittings)
    loss = step("pipe_loss", f"ΔP{mark}_i", "Pa", "Loss in the pipe", heads * flux**2 / (2 * fluid.density))
    title = f"Inlet loss at constant density{occasion}"
    return Fact(f"{prefix}friction_loss", f"ΔP{mark}_Darcy", "Pa", title, total(_along_flow(loss)), source=PART_II)


def inlet_loss_at(prefix: str, mark: str, occasion: str, flow: Formula) -> tuple[Fact, Fact]:
    """Declares the inlet's unrecovered loss at a flow of the valve, and whether the inlet chokes."""

    def step(name: str, symbol: str, unit: str, title: str, formula: Formula) -> Fact:
        return Fact(prefix + name, symbol, unit, title + occasion, formula, source=PART_II)

    flux = PipeFact(
        f"{prefix}inlet_flux",
        f"G{mark}_i",
        "kg/(m2 s)",
        f"Mass flux in the pipe{occasion}",
        when(_is_common, flow + flow_alongside, flow) / pipe.flow_area,
    )
    fluxes = step("inlet_fluxes", f"G{mark}_in", "kg/(m2 s)", "Mass fluxes along the inlet", _along_flow(flux))
    darcy = _darcy_loss(prefix, mark, occasion, flux)
    adiabatic = step(
        "adiabatic_inlet",
        f"inlet flow{mark}",
        "",
        "Compressible flow in the inlet",
        adiabatic_inlet(fluid.medium, fluxes, _shapes, rated_pressure),
    )
    tenth = CONSTANT_DENSITY * rated_pressure
    is_large = step(
        "inlet_loss_is_large", f"large{mark}", "", "The loss is over a tenth of the pressure", darcy > tenth
    )
    momentum = largest(fluxes) ** 2 / fluid.density
    is_fast = step(
        "inlet_is_fast", f"fast{mark}", "", "ρu² in the inlet is over a tenth of the pressure", momentum > tenth
    )
    # Below both bounds a gas is far from sonic. A mixture can choke at any velocity.
    may_choke = step(
        "inlet_may_choke", f"may choke{mark}", "", "The inlet could choke", ~fluid.is_gas | is_large | is_fast
    )
    cavitates = darcy >= rated_pressure - first(fluid.vapour_pressure, 0.0)
    chokes = step(
        "inlet_chokes",
        f"chokes{mark}",
        "",
        "The inlet chokes",
        when(expands, may_choke & adiabatic["chokes"], cavitates),
    )
    is_compressible = step(
        "inlet_is_compressible",
        f"compressible{mark}",
        "",
        "The density changes too much for Darcy's equation",
        known(darcy) & expands & (is_large | chokes),
    )
    in_pipes = when(is_compressible, adiabatic["pressure_loss"], darcy)
    in_disk = step("disk_loss", f"ΔP{mark}_disk", "Pa", "Loss in the rupture disk", kr * momentum / 2)
    loss = when(has_disk_resistance, in_pipes + in_disk, in_pipes)
    return step("computed_inlet_loss", f"ΔP{mark}_f,calc", "Pa", "Inlet loss, computed", loss), chokes


computed_inlet_loss, computed_choking = inlet_loss_at("", "", "", relief_flow)
inlet_loss = Fact(
    "inlet_loss", "ΔP_f", "Pa", "Inlet loss", computed_inlet_loss, key="scenario.inlet_loss", share_of=set_pressure
)
has_inlet_loss = entered("inlet_loss", "scenario.inlet_loss")
inlet_chokes = ~has_inlet_loss & first(computed_choking, False)
CHOKED_INLET = "The inlet chokes: it cannot pass the valve's rated flow."
