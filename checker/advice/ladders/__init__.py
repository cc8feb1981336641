"""The kinds of change that can move each rule's verdict, the most usual first."""

from collections.abc import Callable

from checker.advice.candidates import Finding, Ladder
from checker.advice.ladders import exchangers, loads, pipes, settings, valves

Kind = Callable[[Finding], Ladder]

INLET: list[Kind] = [pipes.wider_inlet, pipes.shorter_inlet]
OUTLET: list[Kind] = [pipes.wider_outlet, pipes.wider_header, pipes.wider_headers, pipes.freer_tip]
LESS_LOAD: list[Kind] = [loads.locked_bypass, loads.smaller_trim, loads.drainage, loads.fireproofing]
BALANCE: list[Kind] = [*INLET, valves.more_blowdown, valves.bellows, *OUTLET, valves.smaller_orifice]
ON_A_DEVICE: dict[str, list[Kind]] = {
    "set-pressure": [settings.cold_setting, valves.bellows, settings.lower_setting],
    "operating-margin": [
        settings.higher_setting,
        settings.lower_operating_pressure,
        valves.pilot,
        valves.reverse_buckling,
    ],
    "capacity": [
        settings.setting_at_mawp,
        valves.larger_orifice,
        valves.larger_disk,
        valves.spare_in_service,
        pipes.wider_inlet,
        *OUTLET,
        *LESS_LOAD,
    ],
    "inlet-loss": [*INLET, pipes.wider_line, valves.smaller_orifice],
    "back-pressure": [*OUTLET, valves.bellows, valves.smaller_orifice, valves.pilot],
    "outlet-rating": [*OUTLET, valves.stronger_outlet],
    "pipe-size": [pipes.as_wide_as_flange],
    "critical-length": [pipes.shorter_inlet],
    "acoustic-length": [pipes.shorter_inlet],
    "standpipe-resonance": INLET,
    "reaction-force": [valves.stronger_supports, pipes.wider_outlet],
    "recorded-value": [loads.computed_value],
    "block-valves": [valves.secured],
    "test-due": [valves.shorter_interval],
    # Only a test ends this, and no remedy may put one on record.
    "pop-test": [],
}
ON_A_PIPE: dict[str, list[Kind]] = {
    "turbulence-fatigue": [pipes.shorter_span, pipes.heavier_wall, pipes.wider_pipe],
    "acoustic-fatigue": [pipes.tees, pipes.heavier_wall],
}


def kinds_of_change(finding: Finding) -> list[Kind]:
    """A rule that is not listed, such as a company's, gets the changes that move most verdicts of its subject."""
    rule, kind = finding.verdict.rule, finding.record["kind"]
    if rule in ON_A_PIPE:
        return ON_A_PIPE[rule]
    if kind in ("line", "header"):
        return [pipes.wider_pipe, pipes.heavier_wall, pipes.wider_headers]
    if kind == "exchanger":
        return [exchangers.larger_relief, exchangers.thicker_vessel]
    if kind != "device":
        return []
    on_outlet: list[Kind] = [pipes.wider_pipe, pipes.heavier_wall, valves.smaller_orifice]
    return ON_A_DEVICE.get(rule, on_outlet if finding.verdict.where else BALANCE)
