from rules.engine import Limit, PipeFact, Rule, when
from rules.facts.discharge import PIPES, exit_density, exit_phase, service, velocity
from rules.facts.discharge_doubts import MIXED_HEADER, PIPE_DOUBTS
from rules.facts.header_loads import all_loads_known, load_note, loads_shown
from rules.facts.stub import FLANGE_STUB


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
allowed = PipeFact(
    "allowed_momentum",
    "ρu²_max",
    "Pa",
    "Momentum flux allowed",
    when(service == "process", in_process_line, in_relief_piping),
)


class Momentum(Rule):
    """Turbulence shakes a pipe in proportion to the flow's momentum flux, ρu². Liquid process lines are not judged."""

    id, version = "momentum", 2
    severity, topic = "guideline", "discharge"
    title = "Momentum flux"
    source = "NORSOK P-001 and company practice, as given by Melhem (2012)"
    advice = "Use a larger pipe, or show by analysis that its supports are stiff enough."
    corrects = {
        2: "Version 1 could give too little for a dense or condensing fluid, in a header that only one device feeds,"
        " and in a utility failure with no event named; it also judged the stub at a valve's outlet flange."
    }
    judged_on = PIPES
    exempt = [FLANGE_STUB]
    applies = (service != "process") | (exit_phase != "liquid")
    unit = "Pa"
    require = momentum <= allowed
    otherwise = when(service == "vent", "review", "fail")
    exceeded = "The flow carries more momentum than this phase and service allow."
    if_exceeded = [MIXED_HEADER]
    pass_needs = [all_loads_known]
    if_met = PIPE_DOUBTS
    notes = [load_note]
    shows = [loads_shown]
