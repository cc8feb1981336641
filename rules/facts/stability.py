"""The force balance on a valve's disk, and the inlet length at which the valve and its inlet couple."""

from typing import NamedTuple

from rules.engine import Assumption, Case, Fact, Formula, constant, first, known, missing, smallest, sqrt, when
from rules.facts import fluid
from rules.facts.device import device_type, is_bellows, is_disk, set_pressure
from rules.facts.discharge import built_up_at, built_up_back_pressure, has_back_pressure
from rules.facts.discharge_doubts import MIXED_PHASES, back_pressure_in_doubt
from rules.facts.inlet import (
    CHOKED_INLET,
    bore_changes,
    has_inlet_loss,
    inlet_area,
    inlet_chokes,
    inlet_length,
    inlet_loss,
    inlet_loss_at,
)
from rules.facts.inlet_waves import sound_speed, wave_length
from rules.facts.opening import MELHEM, longest_time, opening_time, time_is_estimated
from rules.facts.orifice import is_thermal_relief
from rules.facts.rating import load, own_load, rated_flow, relief_flow

SOURCE = f"{MELHEM} (a screening method, not a requirement of API 520)"
APPLIES = ~is_disk
EXEMPT = [
    (
        device_type.is_one_of("remote-sense-pilot", "modulating-pilot") | is_thermal_relief,
        "The method excuses remote-sensing and modulating pilots, and thermal relief valves.",
    )
]
DOUBTS = [
    Case(inlet_chokes, "review", CHOKED_INLET),
    Case((device_type != "pilot") & back_pressure_in_doubt, "review", MIXED_PHASES),
]
CLOSING_SHARE = 0.8
"""The share of its full flow that a valve still passes as it begins to close."""
BAND_EDGES = (0.8, 1.2, 5.0)
"""The multiples of the critical length at which the valve's behaviour changes."""

assumed_blowdown = Assumption(
    "blowdown", "BD_site", "1", "Blowdown of a valve that states none", None, between=(0.005, 0.5)
)
blowdown = Fact(
    "blowdown",
    "BD",
    "1",
    "Blowdown",
    when(assumed_blowdown == None, missing("blowdown"), assumed_blowdown),  # noqa: E711
    key="blowdown",
    origin="assumed",
    share_of=set_pressure,
)
holding_pressure = Fact(
    "holding_pressure",
    "ΔP_hold",
    "Pa",
    "Overpressure and blowdown, which hold the valve open",
    (0.10 + blowdown) * set_pressure,
    source=MELHEM,
)


class Lift(NamedTuple):
    """The flow of a valve at some lift, and the steady losses that go with it."""

    flow: Formula
    inlet_loss: Formula
    back_pressure: Formula


def _felt(name: str, symbol: str, occasion: str, built_up: Formula) -> Fact:
    felt = when(device_type == "pilot", 0.0, is_bellows, 0.1 * built_up, built_up)
    return Fact(name, symbol, "Pa", f"Back pressure that acts on the disk{occasion}", felt, source=MELHEM)


def balance(name: str, mark: str, occasion: str, lift: Lift, time: Formula, share: float) -> Fact:
    """Declares the pressure that the disk loses to the wave, to friction and to back pressure."""
    tau = Fact(
        f"{name}_wave_share",
        f"τ_{mark}",
        "1",
        f"Fraction of the wave that develops, {occasion}",
        smallest(2 * inlet_length / (sound_speed * time), 1.0),
        source=MELHEM,
    )
    flux = share * lift.flow / inlet_area if share < 1 else lift.flow / inlet_area
    wave = Fact(
        f"{name}_wave_loss",
        f"ΔP_w,{mark}",
        "Pa",
        f"Wave loss, {occasion}",
        tau * sound_speed * flux + tau**2 * flux**2 / (2 * fluid.density),
        source=MELHEM,
    )
    friction = Fact(
        f"{name}_friction_loss",
        f"ΔP_wf,{mark}",
        "Pa",
        f"Friction behind the wave, {occasion}",
        (tau * share if share < 1 else tau) ** 2 * lift.inlet_loss,
        source=MELHEM,
    )
    return Fact(
        f"{name}_losses",
        f"ΔP_{mark}",
        "Pa",
        f"Losses on the disk, {occasion}",
        wave + friction + lift.back_pressure,
        source=MELHEM,
    )


full = Lift(rated_flow, inlet_loss, _felt("felt_back_pressure", "ΔP_felt", "", built_up_back_pressure))
closing_losses = balance("closing", "close", "closing", full, opening_time, CLOSING_SHARE)
opening_losses = balance("opening", "open", "opening", full, opening_time, 1.0)

lift = Fact(
    "lift_fraction",
    "x_lift",
    "1",
    "Lift at the required flow",
    when(known(load) & known(own_load), smallest(own_load / rated_flow, 1.0), 1.0),
    source=MELHEM,
)
_AT_REQUIRED = " at the required flow"
reduced_flow = Fact("reduced_flow", "m′", "kg/s", "Flow at that lift", lift * rated_flow)
_reduced_loss, _ = inlet_loss_at("reduced_", "′", _AT_REQUIRED, reduced_flow)
_reduced_back_pressure = built_up_at("reduced_", "′", _AT_REQUIRED, lift * relief_flow)
reduced = Lift(
    reduced_flow,
    when(has_inlet_loss, lift**2 * inlet_loss, _reduced_loss),
    _felt(
        "reduced_felt_back_pressure",
        "ΔP′_felt",
        _AT_REQUIRED,
        when(has_back_pressure, lift**2 * built_up_back_pressure, _reduced_back_pressure),
    ),
)
reduced_losses = balance("part_lift", "part", "at the required flow", reduced, opening_time * lift**0.7, CLOSING_SHARE)

can_throttle = (lift > 0.3) & (lift < 1)
"""Below about 30 % of its rating, a valve cycles instead of settling at part lift."""
holds_at_full_lift = Fact(
    "holds_at_full_lift", "holds", "", "The closing balance holds at full lift", closing_losses <= holding_pressure
)
holds_at_required_flow = Fact(
    "holds_at_required_flow",
    "holds′",
    "",
    "The closing balance holds at the required flow",
    can_throttle & (reduced_losses <= holding_pressure),
    source=MELHEM,
)

_slow = balance("slow", "slow", "with the longest plausible time", full, longest_time, CLOSING_SHARE)
_slow_reduced = balance(
    "slow_part_lift",
    "slow,part",
    "with that time at the required flow",
    reduced,
    longest_time * lift**0.7,
    CLOSING_SHARE,
)
holds_if_slow = Fact(
    "holds_if_slow",
    "holds if slow",
    "",
    "The opening time is an estimate, and the balance would hold on the longest plausible one",
    time_is_estimated & ((_slow <= holding_pressure) | (can_throttle & (_slow_reduced <= holding_pressure))),
    source=MELHEM,
)
ESTIMATE_DECIDES = (
    "The balance is negative on an estimated opening time, but not on the longest plausible one. "
    "Enter the maker's opening time to decide."
)
bore_note = when(first(bore_changes, False), "The inlet's bore changes, and the wave formula assumes a plain pipe.", "")

acoustic_length = Fact("acoustic_length", "L_a", "m", "Acoustic length", sound_speed * opening_time / 2, source=MELHEM)


def _izuchi(fraction: Formula) -> Formula:
    return sqrt(1.43 * fraction / (1.43 * fraction + 1)) * acoustic_length


IZUCHI = "Izuchi, as given by Melhem"
critical_length = Fact(
    "critical_length",
    "L_crit",
    "m",
    "Critical length at full lift",
    _izuchi(constant("x_full", "1", "Full lift", 1.0)),
    source=IZUCHI,
)
reduced_critical_length = Fact(
    "reduced_critical_length", "L′_crit", "m", "Critical length at the required flow", _izuchi(lift), source=IZUCHI
)


def band(critical: Formula, short: str, near: str) -> Formula:
    """The behaviour in each band of length over critical length. The two lower bands are named by the caller."""
    is_short, is_near, is_beyond = (wave_length <= edge * critical for edge in BAND_EDGES)
    return when(is_short, short, is_near, near, is_beyond, "high-frequency-cycling", "low-frequency-cycling")
