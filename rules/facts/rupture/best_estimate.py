"""Where the prudent nozzle fails a shell, the same peaks with pipe flow through the broken tube."""

from rules.engine import Fact, first, known, largest, solver, when
from rules.facts.rupture import breach, shell, sides, surge, venting
from rules.facts.rupture.sides import MELHEM_2018
from rules.facts.site import atmosphere
from rules.physics.rupture.forms import Break, Vent, Vessel


@solver(version=1)
def highest_venting_peak(broken: Break, vessel: Vessel, vents: list[Vent]) -> float:
    """The higher peak of the two venting transients, with no heat passing and at one temperature."""
    from rules.physics.rupture import venting

    return venting.peak(broken, vessel, vents)


_liquid_inflow = breach.flow_through_break(breach.as_pipes, sides.pressure.low) / sides.density.source
incident = surge.incident("pipe_flow_", ",pipe", ", with pipe flow", breach.as_pipes, _liquid_inflow)
reflected = Fact(
    "pipe_flow_surge",
    "P_surge,pipe",
    "Pa(g)",
    "Reflected surge, with pipe flow",
    sides.pressure.low + 2 * (incident - sides.pressure.low) - atmosphere,
    source=MELHEM_2018,
)
vented = Fact(
    "pipe_flow_venting_peak",
    "P_vent,pipe",
    "Pa(g)",
    "Peak while venting, with pipe flow",
    highest_venting_peak(breach.as_pipes, venting.vessel, venting.vents),
    source=MELHEM_2018,
)
best_estimate = Fact(
    "pipe_flow_peak",
    "P_pipe",
    "Pa(g)",
    "Highest pressure with pipe flow through the break, the best estimate",
    when(sides.low_holds_gas, vented, largest(reflected, vented)),
)
nozzle_fails = breach.is_nozzle & venting.is_relieved & first(venting.known_peak > shell.failure_pressure, False)
PIPE_FLOW_NOTE = when(
    ~nozzle_fails,
    "",
    ~known(breach.as_pipes),
    "Enter the tubes' length and stub to have the best estimate, pipe flow through the break, worked too.",
    best_estimate <= shell.failure_pressure,
    "The break is taken as a nozzle, which is prudent. With pipe flow, the best estimate, the stress would be within"
    " the limit: set the break flow to pipe to be judged on that.",
    "The low side may fail with pipe flow through the break too.",
)
