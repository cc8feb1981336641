from rules.engine import Case, Fact, Limit, Rule, known, smallest, sqrt, when
from rules.facts.discharge import service, velocity
from rules.facts.fluid import density, is_gas, is_liquid

fastest_gas = Limit(
    "gas_velocity_limit", "u_gas", "m/s", "Velocity that process gas may never exceed", 60.0, between=(1.0, 200.0)
)
allowed = Fact(
    "allowed_velocity",
    "u_max",
    "m/s",
    "Velocity allowed",
    when(is_gas, smallest(fastest_gas, 175 / density**0.43), 183 / sqrt(density)),
    source="NORSOK P-001",
)


class NorsokVelocity(Rule):
    """NORSOK limits the velocity of gas and two-phase flow in process lines, against noise, vibration and erosion."""

    id, version = "norsok-velocity", 2
    severity, topic = "guideline", "discharge"
    title = "NORSOK velocity"
    source = "NORSOK P-001, as given by Melhem (2012)"
    advice = "Use a larger pipe."
    judged_on = ("line",)
    applies = (service == "process") & ~is_liquid
    unit = "m/s"
    require = velocity <= allowed
    exceeded = "The flow is faster than NORSOK allows in a process line."
    pass_needs = [service]
    if_exceeded = [Case(~known(service), "review", "The flow is faster than NORSOK allows if this is a process line.")]
