from rules.engine import Limit, PipeFact, Rule, when
from rules.facts.discharge import PIPES, exit_phase, mach, service
from rules.facts.discharge_doubts import MIXED_HEADER, PIPE_DOUBTS
from rules.facts.header_loads import all_loads_known, load_note, loads_shown
from rules.facts.stub import FLANGE_STUB


def _limit(kind: str, pipe: str, standard: float) -> Limit:
    return Limit(
        f"mach_limit_{kind}", f"Ma_{kind}", "1", f"Mach number allowed in {pipe}", standard, between=(0.01, 1.0)
    )


_by_service = when(
    service == "process",
    _limit("process", "a process line", 0.3),
    service == "header",
    _limit("header", "a header", 0.6),
    service == "tailpipe",
    _limit("tailpipe", "a tailpipe", 0.7),
    _limit("vent", "a vent", 0.9),
)
allowed = PipeFact("allowed_mach", "Ma_max", "1", "Mach number allowed", _by_service)


class Mach(Rule):
    """Gas that nears the speed of sound shakes a pipe. It is judged at the pipe's exit, where it is fastest.
    A short vent often chokes by design, so there an excess asks only for a review."""

    id, version = "mach", 2
    severity, topic = "guideline", "discharge"
    title = "Mach number"
    source = "NORSOK P-001 and company practice, as given by Melhem (2012)"
    advice = "Use a larger pipe."
    corrects = {
        2: "Version 1 could give too little for a dense or condensing fluid, in a header that only one device feeds,"
        " and in a utility failure with no event named; it also judged the stub at a valve's outlet flange."
    }
    judged_on = PIPES
    exempt = [FLANGE_STUB]
    applies = exit_phase != "liquid"
    unit = "1"
    require = mach <= allowed
    otherwise = when(service == "vent", "review", "fail")
    exceeded = when(
        mach > 1,
        "The stated flow cannot pass at the stated pressure: the line would choke.",
        "The flow is faster than this service allows.",
    )
    if_exceeded = [MIXED_HEADER]
    pass_needs = [all_loads_known]
    if_met = PIPE_DOUBTS
    notes = [load_note]
    shows = [loads_shown]
