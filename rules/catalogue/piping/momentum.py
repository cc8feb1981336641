from rules.engine import Limit, PipeFact, Rule, when
from rules.facts.discharge import (
    MIXED_HEADER,
    PIPE_DOUBTS,
    PIPES,
    all_loads_known,
    exit_density,
    exit_phase,
    load_note,
    loads_shown,
    service,
    velocity,
)


def _limit(kind: str, symbol: str, flow: str, standard: float) -> Limit:
    return Limit(
        f"momentum_limit_{kind}", f"ρu²_{symbol}", "Pa", f"ρu² allowed for {flow}", standard, between=(1e3, 2e6)
    )


momentum = PipeFact("momentum", "ρu²", "Pa", "Momentum flux", exit_density * velocity**2)
in_process_line = when(
    exit_phase == "gas",
    _limit("process_gas", "process,gas", "gas in a process line", 100_000.0),
    _limit("process_two_phase", "process,2ph", "two-phase flow in a process line", 50_000.0),
)
in_relief_piping = when(
    exit_phase == "gas",
    _limit("gas", "gas", "gas in relief piping", 100_000.0),
    exit_phase == "two-phase",
    _limit("two_phase", "2ph", "two-phase flow in relief piping", 50_000.0),
    _limit("liquid", "liquid", "liquid in relief piping", 200_000.0),
)


class Momentum(Rule):
    """Turbulence shakes a pipe in proportion to the flow's momentum flux, ρu². Liquid process lines are not judged."""

    id, version = "momentum", 1
    severity, topic = "guideline", "discharge"
    title = "Momentum flux"
    source = "NORSOK P-001 and company practice, as given by Melhem (2012)"
    advice = "Use a larger pipe, or show by analysis that its supports are stiff enough."
    judged_on = PIPES
    applies = (service != "process") | (exit_phase != "liquid")
    unit = "Pa"
    require = momentum <= when(service == "process", in_process_line, in_relief_piping)
    otherwise = when(service == "vent", "review", "fail")
    exceeded = "The flow carries more momentum than this phase and service allow."
    if_exceeded = [MIXED_HEADER]
    pass_needs = [all_loads_known]
    if_met = PIPE_DOUBTS
    notes = [load_note]
    shows = [loads_shown]
