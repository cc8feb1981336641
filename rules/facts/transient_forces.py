"""Loads that pass: the first slug, the shock ahead of gas, and the surge in a liquid-full inlet."""

from typing import NamedTuple

from rules.engine import (
    Assumption,
    Fact,
    Formula,
    PipeFact,
    count,
    each,
    first,
    largest,
    missing,
    one,
    solver,
    sqrt,
    when,
)
from rules.facts import discharge, fluid, pipe
from rules.facts.device import constant_back_pressure, is_disk, set_pressure
from rules.facts.forces import is_open
from rules.facts.inlet import inlet_area, inlet_length
from rules.facts.inlet_waves import sound_speed
from rules.facts.nozzle import k
from rules.facts.opening import opening_time
from rules.facts.rating import disk_flow, no_pipes, outlets
from rules.facts.relieving import highest_flow, highest_pressure
from rules.facts.site import R, atmosphere
from rules.physics import shock

MELHEM_2018 = "Melhem, on the dynamics of tube failure (2018)"


@solver(version=1)
def shock_ratio(k: float, temperature_ratio: float, pressure_ratio: float) -> float:
    """The pressure ratio at which the gas behind the shock has the source's stagnation enthalpy.

    It is at least that of a shock tube, and at most that of the source.
    """
    return shock.shock_ratio(k, temperature_ratio, pressure_ratio)


burst_tolerance = Fact(
    "burst_tolerance", "tol", "1", "Burst tolerance", key="burst_tolerance", default=0.10, share_of=set_pressure
)
burst_pressure = Fact(
    "burst_pressure", "P_burst", "Pa(a)", "Highest burst pressure", (1 + burst_tolerance) * set_pressure + atmosphere
)


def first_flow_of_disk(density: Formula, viscosity: Formula) -> Formula:
    """What a disk passes at its highest burst pressure, before the outlet has filled."""
    return disk_flow(fluid.liquid_medium(density, viscosity), burst_pressure, atmosphere, no_pipes())


class Slug(NamedTuple):
    """The largest force of a slug on any run, and what a pipe-stress engineer needs of each."""

    peak: Fact
    loads: list[Formula]


def slug(prefix: str, flow: Formula, density: Formula) -> Slug:
    """Declares the loads of a flow that fills the empty outlet pipes."""
    force = PipeFact(
        f"{prefix}slug_force",
        "F_u",
        "N",
        "Force of the first slug on the run",
        (flow / outlets) ** 2 / (density * pipe.flow_area),
        source=MELHEM_2018,
    )
    impulse = PipeFact(
        f"{prefix}slug_impulse",
        "I",
        "N s",
        "Impulse of the first slug",
        flow / outlets * pipe.length,
        source=MELHEM_2018,
    )
    duration = PipeFact(
        f"{prefix}slug_duration", "t_u", "s", "Duration of the first slug", 2 * impulse / force, source=MELHEM_2018
    )
    joints = PipeFact(
        f"{prefix}slug_joint_pressure",
        "ΔP_joint",
        "Pa",
        "Pressure that the joints must hold above their initial one",
        force / pipe.flow_area,
    )
    peak = when(count("outlet") > 0, largest(each("outlet", force)), missing("outlet"))
    loads = [each("outlet", fact) for fact in (force, impulse, duration, joints)]
    return Slug(Fact(f"{prefix}largest_slug_force", "F_u,max", "N", "Largest force of the first slug", peak), loads)


first_flow = Fact(
    "first_flow",
    "m_u",
    "kg/s",
    "Flow into the empty outlet",
    when(is_disk, first_flow_of_disk(fluid.density, fluid.viscosity), highest_flow),
    source=MELHEM_2018,
)
# A mixture has expanded by the time that it fills a run, and its lower density gives the larger force.
first_slug = slug("", first_flow, when(fluid.is_liquid & ~fluid.flashes, fluid.density, discharge.exit_density))

pipe_temperature = Assumption(
    "idle_pipe_temperature",
    "T_idle",
    "K",
    "Temperature of the gas at rest in a closed outlet",
    288.15,
    between=(200.0, 500.0),
)


def shock_on_first_run(prefix: str, k: Formula, molar_mass: Formula, temperature: Formula, source: Formula) -> Fact:
    """Declares the force of the shock that a gas, at an absolute pressure, sends into a closed outlet."""
    resting_pressure = constant_back_pressure + atmosphere
    resting_speed = sqrt(k * R * pipe_temperature / molar_mass)
    ratio = Fact(
        f"{prefix}shock_ratio",
        "r",
        "1",
        "Pressure ratio across the shock",
        shock_ratio(k, temperature / pipe_temperature, source / resting_pressure),
        source=MELHEM_2018,
    )
    g = (k + 1) / (k - 1)
    density = Fact(
        f"{prefix}shocked_density",
        "ρ_s",
        "kg/m3",
        "Density behind the shock",
        resting_pressure * molar_mass / (R * pipe_temperature) * (g * ratio + 1) / (g + ratio),
    )
    speed = Fact(
        f"{prefix}shock_speed",
        "S",
        "m/s",
        "Speed of the shock",
        resting_speed * sqrt(((k + 1) * ratio + k - 1) / (2 * k)),
    )
    velocity = Fact(
        f"{prefix}shocked_velocity",
        "u_s",
        "m/s",
        "Speed of the gas behind the shock",
        resting_speed * (ratio - 1) * sqrt(2 / (k * (k - 1) * (g * ratio + 1))),
    )
    force = density * velocity * speed * when(count("outlet") > 0, one("outlet", pipe.flow_area), missing("outlet"))
    return Fact(
        f"{prefix}shock_force", "F_shock", "N", "Force of the shock on the first run", force, source=MELHEM_2018
    )


shock_force = shock_on_first_run("", k, fluid.molar_mass, fluid.temperature, largest(burst_pressure, highest_pressure))
sends_shock = fluid.is_gas & is_disk & ~is_open

closure_surge = Fact(
    "closure_surge",
    "ΔP_surge",
    "Pa",
    "Surge in the liquid-full inlet if the valve slams shut",
    sound_speed * highest_flow / inlet_area,
)
_passage = inlet_length / sound_speed
surge_force = PipeFact(
    "surge_force",
    "F_surge",
    "N",
    "Force of that surge on the run",
    closure_surge
    * pipe.flow_area
    * when(first(opening_time >= _passage, False) & (inlet_length > 0), pipe.length / inlet_length, 1.0),
    source=MELHEM_2018,
)

transient_force = when(~fluid.is_gas, first_slug.peak, sends_shock, shock_force, 0.0)
TRANSIENT_LOADS = [
    *(when(~fluid.is_gas, load, None) for load in first_slug.loads),
    when(sends_shock, shock_force, None),
    when(fluid.is_liquid & ~is_disk, each("inlet", surge_force), None),
]
