"""API 520's equations for the flow through a valve's nozzle."""

from typing import NamedTuple

from rules.engine import (
    PI,
    Fact,
    Formula,
    absolute,
    constant,
    first,
    known,
    largest,
    out_of_range,
    smallest,
    solver,
    sqrt,
    when,
)
from rules.facts import fluid
from rules.facts.device import API_520
from rules.facts.orifice import credited_area, discharge_coefficient
from rules.facts.site import R, atmosphere
from rules.physics import isentrope, valves
from rules.physics.media import Medium, Mixture
from rules.physics.state import State, source_of

NAPIER = constant("C_N", "s/m", "API 520's steam constant", 1000 / (190.5 * 3600))
FLUX = "kg/(m2 s)"


@solver(version=1, is_slow=True)
def steam_corrections(pressure: float, temperature: float) -> float:
    """The product of API 520's Napier and superheat corrections, KN·KSH, from the fluids library."""
    from fluids.safety_valve import API520_N, API520_SH

    return float(API520_N(pressure) * min(API520_SH(temperature, pressure), 1.0))


@solver(version=1)
def omega_flux(medium: Medium, pressure: float, back_pressure: float) -> float:
    """The mass flux of an ideal nozzle by the omega method of API 520, choked or not."""
    return Mixture(medium).nozzle_flux(pressure, back_pressure)


@solver(version=1, is_slow=True)
def isentropic_flux(state: State, pressure: float, back_pressure: float) -> float:
    """The largest G = ρ·√(2·(h1 − h)) along the fluid's isentrope down to the back pressure, from CoolProp."""
    return isentrope.nozzle_flux(*source_of(state), pressure, back_pressure)


@solver(version=1)
def viscosity_correction(reynolds: float) -> float:
    """API 520's Kv, at the Reynolds number of the area that the corrected flow would need if it were not viscous."""
    return valves.viscosity_correction(reynolds)


class Upstream(NamedTuple):
    """The fluid before the nozzle."""

    phase: Formula
    temperature: Formula
    z: Formula
    density: Formula
    medium: Formula
    state: Formula
    is_real: Formula


# The gas equations divide by k - 1, and have a limit as it goes to 0.
k = Fact(
    "nozzle_k",
    "κ",
    "1",
    "Ratio of specific heats, kept clear of 1",
    when(absolute(fluid.k - 1) < 1e-6, 1 + 1e-6, fluid.k),
    source=API_520,
)
critical_ratio = Fact(
    "critical_ratio", "r_c", "1", "Critical pressure ratio", (2 / (k + 1)) ** (k / (k - 1)), source=API_520
)
gas_coefficient = Fact(
    "gas_coefficient",
    "C",
    "1",
    "Critical flow coefficient",
    sqrt(k * (2 / (k + 1)) ** ((k + 1) / (k - 1))),
    source=API_520,
)
_BOILING = out_of_range("The liquid is at or near boiling. Name the fluid, or enter its omega parameter.")


def ideal_flux(
    name: str,
    mark: str,
    occasion: str,
    before: Upstream,
    pressure: Formula,
    back: Formula,
    balance: Formula | None = None,
) -> Fact:
    """Declares the mass flux of an ideal nozzle between two absolute pressures.

    `balance` is the back-pressure correction of a balanced valve. A gas takes it or the subcritical one, not both.
    """

    def step(part: str, symbol: str, unit: str, title: str, formula: Formula) -> Fact:
        return Fact(f"{name}_{part}", f"{symbol}{mark}", unit, f"{title} {occasion}", formula, source=API_520)

    ratio = back / pressure
    expansion = sqrt(2 * k / (k - 1) * (ratio ** (2 / k) - ratio ** ((k + 1) / k)))
    subcritical = step(
        "subcritical_share",
        "F_",
        "1",
        "Fraction of critical flow",
        when(ratio <= critical_ratio, 1.0, expansion / gas_coefficient),
    )
    steam = step(
        "steam_corrections", "K_N·SH,", "1", "Steam corrections", steam_corrections(pressure, before.temperature)
    )
    # Beyond the superheat table, API 520 sends steam to the gas equation.
    napier_holds = fluid.is_steam & (pressure <= 22e6) & (before.temperature <= 898.15)
    as_gas = gas_coefficient * pressure * sqrt(fluid.molar_mass / (before.z * R * before.temperature))
    critical = step(
        "critical", "G_c,", FLUX, "Critical mass flux", when(napier_holds, NAPIER * pressure * steam, as_gas)
    )
    throat = when(
        ~fluid.flashes, back, fluid.vapour_pressure <= 0.9 * pressure, largest(back, fluid.vapour_pressure), _BOILING
    )
    liquid = step("liquid", "G_l,", FLUX, "Mass flux of the liquid", sqrt(2 * before.density * (pressure - throat)))
    mixture = step("mixture", "G_ω,", FLUX, "Mass flux by the omega method", omega_flux(before.medium, pressure, back))
    has_omega = (before.phase == "two-phase") | (fluid.flashes & (fluid.is_looked_up | known(fluid.omega)))
    dense = when(has_omega, mixture, liquid)
    real = step("real", "G_s,", FLUX, "Mass flux along the isentrope", isentropic_flux(before.state, pressure, back))
    is_gas = before.phase == "gas"
    if balance is None:
        flux = when(before.is_real, real, is_gas, subcritical * critical, dense)
    else:
        unopposed = isentropic_flux(before.state, pressure, smallest(back, atmosphere))
        free = step("free", "G_s0,", FLUX, "Mass flux along the isentrope, with no back pressure,", unopposed)
        balanced = when(is_gas & (balance < 1), smallest(real, balance * free), balance * real)
        flux = when(before.is_real, balanced, is_gas, smallest(subcritical, balance) * critical, balance * dense)
    formula = when(first(pressure <= back, False), 0.0, flux)
    return Fact(name, f"G_{mark}", FLUX, f"Ideal mass flux {occasion}", formula, source=API_520)


def orifice_reynolds(flux: Formula) -> Formula:
    """The Reynolds number of a mass flux in the orifice."""
    return flux * sqrt(4 * credited_area / PI) / fluid.viscosity


def valve_flow(name: str, mark: str, occasion: str, flux: Formula) -> Formula:
    """The flow of the valve at an ideal mass flux, with a liquid's correction for viscosity."""
    viscous = Fact(
        f"{name}_viscosity_correction",
        f"K_v,{mark}",
        "1",
        f"Viscosity correction {occasion}",
        viscosity_correction(orifice_reynolds(discharge_coefficient * flux)),
        source=API_520,
    )
    flow = discharge_coefficient * credited_area * flux
    return when(first(fluid.is_liquid, False), viscous * flow, flow)
