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
from rules.facts.rupture.sides import MELHEM_2018
from rules.facts.site import R, atmosphere
from rules.physics import shock
from rules.physics.state import State


@solver(version=1)
def shock_ratio(k: float, temperature_ratio: float, pressure_ratio: float) -> float:
    """The pressure ratio at which the gas behind the shock has the source's stagnation enthalpy.

    It is at least that of a shock tube, and at most that of the source.
    """
    return shock.shock_ratio(k, temperature_ratio, pressure_ratio)


@solver(version=1, is_slow=True)
def real_shock_ratio(state: State, pressure: float, resting_pressure: float, k: float, resting_speed: float) -> float:
    """The pressure ratio at which the source, expanding along its real isentrope to u = ∫dP/(ρ·c), has the pressure
    and the speed of the gas behind the shock."""
    return shock.real_shock_ratio(state, pressure, resting_pressure, k, resting_speed)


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
        source=MELHEM_2018,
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


resting_pressure = Fact(
    "resting_pressure",
    "P_rest",
    "Pa(a)",
    "Pressure of the gas at rest in the outlet",
    constant_back_pressure + atmosphere,
)


class Driver(NamedTuple):
    """The gas behind a disk as it bursts. Where it `is_looked_up`, its `state` gives its isentrope."""

    k: Formula
    molar_mass: Formula
    temperature: Formula
    pressure: Formula
    is_looked_up: Formula
    state: Formula


def shock_on_first_run(prefix: str, gas: Driver) -> Fact:
    """Declares the force of the shock that a gas sends into a closed outlet, which holds the same gas at rest."""

    def step(name: str, symbol: str, unit: str, title: str, formula: Formula) -> Fact:
        return Fact(prefix + name, symbol, unit, title, formula, source=MELHEM_2018)

    k = gas.k
    resting_speed = step(
        "resting_sound_speed",
        "c_rest",
        "m/s",
        "Speed of sound in the gas at rest",
        sqrt(k * R * pipe_temperature / gas.molar_mass),
    )
    ideal = step(
        "ideal_shock_ratio",
        "r_ideal",
        "1",
        "Pressure ratio across the shock of an ideal gas",
        shock_ratio(k, gas.temperature / pipe_temperature, gas.pressure / resting_pressure),
    )
    real = step(
        "real_shock_ratio",
        "r_real",
        "1",
        "Pressure ratio across the shock of the real fluid",
        real_shock_ratio(gas.state, gas.pressure, resting_pressure, k, resting_speed),
    )
    # The force rises with the ratio, so the larger ratio gives the larger force.
    ratio = step(
        "shock_ratio",
        "r_sh",
        "1",
        "Pressure ratio across the shock",
        when(gas.is_looked_up, largest(ideal, real), ideal),
    )
    g = step("shock_density_limit", "g_sh", "1", "Density ratio across the strongest shock", (k + 1) / (k - 1))
    density = step(
        "shocked_density",
        "ρ_sh",
        "kg/m3",
        "Density behind the shock",
        resting_pressure * gas.molar_mass / (R * pipe_temperature) * (g * ratio + 1) / (g + ratio),
    )
    speed = step(
        "shock_speed", "S", "m/s", "Speed of the shock", resting_speed * sqrt(((k + 1) * ratio + k - 1) / (2 * k))
    )
    velocity = step(
        "shocked_velocity",
        "u_sh",
        "m/s",
        "Speed of the gas behind the shock",
        resting_speed * (ratio - 1) * sqrt(2 / (k * (k - 1) * (g * ratio + 1))),
    )
    force = density * velocity * speed * when(count("outlet") > 0, one("outlet", pipe.flow_area), missing("outlet"))
    return step("shock_force", "F_shock", "N", "Force of the shock on the first run", force)


_bursting_at = largest(burst_pressure, highest_pressure)
shock_force = shock_on_first_run(
    "", Driver(k, fluid.molar_mass, fluid.temperature, _bursting_at, fluid.is_looked_up, fluid.state)
)
sends_shock = fluid.is_gas & is_disk & ~is_open

closure_surge = Fact(
    "closure_surge",
    "ΔP_surge",
    "Pa",
    "Surge in the liquid-full inlet if the valve slams shut",
    sound_speed * highest_flow / inlet_area,
    source="Joukowsky",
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
