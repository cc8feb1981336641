"""What a device passes: its rated flow, and the API 520 equations that also give its capacity."""

from typing import NamedTuple

from rules.engine import (
    PI,
    Fact,
    Formula,
    absolute,
    count,
    each,
    first,
    known,
    largest,
    missing,
    out_of_range,
    smallest,
    solver,
    sqrt,
    total,
    when,
)
from rules.facts import fluid, pipe
from rules.facts.device import API_520, device_size, device_type, is_disk, orifice_area, rated_pressure
from rules.facts.site import R, atmosphere, entered
from rules.physics import pipe_flow, piping, valves
from rules.physics.media import Medium, Mixture

NAPIER = 1000 / (190.5 * 3600)
"""API 520's steam constant, for kg/s, m² and Pa."""


@solver(version=1, is_slow=True)
def steam_corrections(pressure: float, temperature: float) -> float:
    """The product of API 520's Napier and superheat corrections, KN·KSH, from the fluids library."""
    from fluids.safety_valve import API520_N, API520_SH

    return float(API520_N(pressure) * min(API520_SH(temperature, pressure), 1.0))


@solver(version=1)
def omega_flux(medium: Medium, pressure: float, back_pressure: float) -> float:
    """The mass flux of an ideal nozzle by the omega method of API 520, choked or not."""
    return Mixture(medium).nozzle_flux(pressure, back_pressure)


@solver(version=1)
def viscosity_correction(reynolds: float) -> float:
    """API 520's Kv, at the Reynolds number of the area that the corrected flow would need if it were not viscous."""
    return valves.viscosity_correction(reynolds)


@solver(version=1)
def disk_piping_flow(
    medium: Medium,
    inlet: list[piping.Shape],
    kr: float,
    disk_size: str | None,
    outlet: list[piping.Shape],
    outlets: int,
    pressure: float,
    end_pressure: float,
) -> float:
    """The flow through the inlet, the burst disk's resistance and the outlet, choking wherever it does."""
    runs = [(shape, 1) for shape in piping.with_disk(inlet, kr, disk_size)] + [(shape, outlets) for shape in outlet]
    return pipe_flow.run_flow(medium, runs, pressure, end_pressure)


@solver(version=1)
def no_pipes() -> list[None]:
    """No discharge piping: it is still empty, or an entered back pressure stands for it."""
    return []


class Upstream(NamedTuple):
    """The fluid before the nozzle."""

    phase: Formula
    temperature: Formula
    z: Formula
    density: Formula
    medium: Formula


at_rating = Upstream(fluid.phase, fluid.temperature, fluid.z, fluid.density, fluid.medium)

discharge_coefficient = Fact(
    "discharge_coefficient",
    "K_d",
    "1",
    "Discharge coefficient",
    when(
        fluid.is_gas, valves.GAS_COEFFICIENT, fluid.is_liquid, valves.LIQUID_COEFFICIENT, valves.TWO_PHASE_COEFFICIENT
    ),
    key="discharge_coefficient",
    origin="default",
    source=API_520,
)
# The gas equations divide by k - 1, and have a limit as it goes to 0.
k = when(absolute(fluid.k - 1) < 1e-6, 1 + 1e-6, fluid.k)
critical_ratio = Fact("critical_ratio", "r_c", "1", "Critical pressure ratio", (2 / (k + 1)) ** (k / (k - 1)))
gas_coefficient = Fact(
    "gas_coefficient",
    "C",
    "1",
    "Critical flow coefficient",
    sqrt(k * (2 / (k + 1)) ** ((k + 1) / (k - 1))),
    source=API_520,
)


def ideal_flux(
    name: str,
    mark: str,
    occasion: str,
    before: Upstream,
    pressure: Formula,
    back: Formula,
    bellows: Formula | None = None,
) -> Fact:
    """Declares the mass flux of an ideal nozzle between two absolute pressures.

    `bellows` is the back-pressure correction of a balanced valve. A gas takes it or the subcritical one, not both.
    """
    ratio = back / pressure
    subcritical = Fact(
        f"{name}_subcritical_share",
        f"F_{mark}",
        "1",
        f"Share of critical flow {occasion}",
        when(
            ratio <= critical_ratio,
            1.0,
            sqrt(2 * k / (k - 1) * (ratio ** (2 / k) - ratio ** ((k + 1) / k))) / gas_coefficient,
        ),
        source=API_520,
    )
    steam = Fact(
        f"{name}_steam_corrections",
        f"K_N·SH,{mark}",
        "1",
        f"Steam corrections {occasion}",
        steam_corrections(pressure, before.temperature),
    )
    # Beyond the superheat table, API 520 sends steam to the gas equation.
    napier_holds = fluid.is_steam & (pressure <= 22e6) & (before.temperature <= 898.15)
    critical = when(
        napier_holds,
        NAPIER * pressure * steam,
        gas_coefficient * pressure * sqrt(fluid.molar_mass / (before.z * R * before.temperature)),
    )
    boiling = out_of_range("The liquid is at or near boiling. Name the fluid, or enter it as two-phase.")
    dense = when(
        (before.phase == "two-phase") | (fluid.flashes & fluid.is_looked_up),
        omega_flux(before.medium, pressure, back),
        ~fluid.flashes,
        sqrt(2 * before.density * (pressure - back)),
        fluid.vapour_pressure <= 0.9 * pressure,
        sqrt(2 * before.density * (pressure - largest(back, fluid.vapour_pressure))),
        boiling,
    )
    gas_flux = critical * (subcritical if bellows is None else smallest(subcritical, bellows))
    flux = when(before.phase == "gas", gas_flux, dense if bellows is None else bellows * dense)
    formula = when(first(pressure <= back, False), 0.0, flux)
    return Fact(name, f"G_{mark}", "kg/(m2 s)", f"Ideal mass flux {occasion}", formula, source=API_520)


def valve_flow(name: str, mark: str, flux: Formula) -> Formula:
    """The flow of the valve at an ideal mass flux, with a liquid's correction for viscosity."""
    reynolds = discharge_coefficient * flux * sqrt(4 * orifice_area / PI) / fluid.viscosity
    viscous = Fact(
        f"{name}_viscosity_correction", f"K_v,{mark}", "1", "Viscosity correction", viscosity_correction(reynolds)
    )
    flow = discharge_coefficient * orifice_area * flux
    return when(first(fluid.is_liquid, False), viscous * flow, flow)


outlets = Fact("outlets", "n", "1", "Number of like outlet runs", key="outlets", default=1)
kr = Fact("kr", "K_R", "1", "Resistance of the burst disk", key="kr")
has_outlet = entered("outlet", "outlet")
inlet_shapes = Fact(
    "inlet_shapes", "inlet", "", "Inlet pipes", when(count("inlet") == 0, missing("inlet"), each("inlet", pipe.shape))
)
outlet_shapes = Fact(
    "outlet_shapes", "outlet", "", "Outlet pipes", when(has_outlet, each("outlet", pipe.shape), missing("outlet"))
)


def disk_flow(medium: Formula, pressure: Formula, end_pressure: Formula, outlet: Formula = outlet_shapes) -> Formula:
    """The flow of a burst disk's piping."""
    return disk_piping_flow(medium, inlet_shapes, kr, first(device_size, None), outlet, outlets, pressure, end_pressure)


rated_flux = ideal_flux("rated_flux", "1", "at rating", at_rating, rated_pressure, atmosphere)
computed_rated_flow = Fact(
    "computed_rated_flow",
    "m_calc",
    "kg/s",
    "Rated flow, computed",
    when(
        first(is_disk, False), disk_flow(fluid.medium, rated_pressure, atmosphere), valve_flow("rated", "1", rated_flux)
    ),
    source=API_520,
)
rated_flow = Fact("rated_flow", "m_rated", "kg/s", "Rated flow", computed_rated_flow, key="scenario.rated_flow")
has_rated_flow = entered("rated_flow", "scenario.rated_flow")

required_flow = Fact("required_flow", "m_req", "kg/s", "Required flow", key="scenario.required_flow")
stated_load = Fact(
    "stated_load", "m_stated", "kg/s", "Required flow, or 0 where none is stated", first(required_flow, 0.0)
)
is_shared = count("sharing") > 0
other_loads = Fact(
    "other_loads", "m_req,others", "kg/s", "Required flows stated on the other devices", each("sharing", stated_load)
)
other_ratings = Fact(
    "other_ratings", "m_rated,others", "kg/s", "Rated flows of the other devices", each("sharing", rated_flow)
)
joint_load = Fact(
    "joint_load",
    "m_joint",
    "kg/s",
    "Required flow of the devices that share the scenario",
    when(largest(other_loads) > 0, largest(stated_load, largest(other_loads)), required_flow),
)
load = when(is_shared, joint_load, required_flow)
"""The required flow of the protected item."""
own_load = Fact(
    "own_load",
    "m_own",
    "kg/s",
    "This device's part of the required flow",
    when(is_shared, joint_load * rated_flow / (rated_flow + total(other_ratings)), required_flow),
)
relief_flow = Fact(
    "relief_flow",
    "m",
    "kg/s",
    "Flow through the piping",
    when(
        ~known(device_type),
        largest(rated_flow, first(own_load, 0.0)),
        device_type == "modulating-pilot",
        own_load,
        rated_flow,
    ),
)
header_load = Fact("header_load", "m_load", "kg/s", "Load on the header", when(known(load), own_load, rated_flow))
