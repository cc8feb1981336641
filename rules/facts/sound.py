"""Sound on its way from the letdowns through outlet pipes and headers. A level is that at a pipe's entry."""

from typing import NamedTuple

from rules.engine import (
    Case,
    Fact,
    Formula,
    PipeFact,
    by_subject,
    count,
    each,
    largest,
    missing,
    one,
    solver,
    total,
    when,
)
from rules.facts import fluid, letdown, pipe
from rules.facts.discharge import pipe_state
from rules.facts.rating import has_outlet
from rules.physics import sound

STEELS = ("carbon-steel", "high-carbon-steel", "mild-steel", "nickel-steel", "stainless-steel", "steel")


@solver(version=1)
def added_as_powers(valve_levels: list[float], branch_levels: list[float]) -> float:
    """The levels added as powers, 10·log Σ 10^(L/10)."""
    return sound.added_as_powers(valve_levels + branch_levels)


def _sources(name: str, title: str, is_one: Formula) -> Fact:
    upstream = total(each("valves", name)) + total(each("branches", name))
    return Fact(name, name.replace("_", " "), "1", title, by_subject(header=upstream, other=when(is_one, 1, 0)))


_gas_sources = _sources("gas_sources", "Gas letdowns upstream", fluid.is_gas)
_other_sources = _sources("other_sources", "Two-phase and liquid letdowns upstream", ~fluid.is_gas)

slenderness = PipeFact("diameter_over_wall", "D/t", "1", "Bore over wall", pipe.inside_diameter / pipe.wall)
NOT_STEEL = Case(~pipe.material.is_one_of(*STEELS), "review", "The method is for steel, and this is no listed steel.")

attenuation = PipeFact(
    "pipe_attenuation",
    "ΔL_pipe",
    "dB",
    "Sound lost along the pipe",
    0.06 * pipe.length / pipe.inside_diameter,
    source=letdown.MELHEM,
)
ALONG_PIPE = by_subject(line=None, other=attenuation)
"""Shown so that the level can be followed to the pipe's end. A line needs no length."""
distance = Fact(
    "distance_from_source", "L_ld", "m", "Distance from the letdown", key="scenario.distance_from_source", default=0.0
)
_has_exit = count("exit") > 0
exit_bore = Fact(
    "exit_bore", "D_exit", "m", "Inside diameter of the last outlet pipe", one("exit", pipe.inside_diameter)
)
outlet_pipes = Fact("outlet_pipes", "n_out", "1", "Number of outlet pipes", count("outlet"))
bore_before = PipeFact(
    "bore_before",
    "D_before",
    "m",
    "Inside diameter of the pipe before",
    by_subject(
        outlet=one("previous", pipe.inside_diameter),
        header=when(
            count("branches") > 0,
            one("branches", pipe.inside_diameter),
            one("valves", outlet_pipes) > 0,
            one("valves", exit_bore),
            pipe.inside_diameter,
        ),
    ),
)
_widening = 2 * largest(pipe.inside_diameter / bore_before - 1, 0.0)
feeders = Fact("feeders", "n_feed", "1", "Pipes that feed the header", count("feeders"))
entry_loss = PipeFact(
    "entry_attenuation",
    "ΔL_in",
    "dB",
    "Sound lost on the way into the pipe",
    by_subject(line=0.06 * distance / pipe.inside_diameter, outlet=_widening, header=when(feeders > 1, 3.0, _widening)),
    source=letdown.MELHEM,
)

leaves_sonic = Fact(
    "leaves_sonic",
    "sonic exits",
    "1",
    "Pipes that discharge at sonic speed",
    when(by_subject(header=pipe_state["choked"], other=_has_exit & one("exit", pipe_state)["choked"]), 1, 0),
)
sonic_branch = Fact(
    "sonic_branch",
    "sonic branch",
    "",
    "A branch enters at sonic speed",
    by_subject(line=False, header=total(each("valves", leaves_sonic)) + total(each("branches", leaves_sonic)) > 0),
    key="scenario.sonic_branch",
    origin=by_subject(line="default", header="computed"),
)
sonic_gain = Fact(
    "sonic_branch_gain",
    "ΔL_sonic",
    "dB",
    "Sound added by a sonic branch",
    when(sonic_branch, 6.0, 0.0),
    source=letdown.MELHEM,
)

_let_down = letdown.has_letdown | sonic_branch
behind_gas = PipeFact(
    "behind_gas",
    "behind gas",
    "",
    "The pipe lies behind a gas letdown",
    by_subject(line=_let_down & fluid.is_gas, outlet=fluid.is_gas, header=_gas_sources > 0),
)
behind_other = by_subject(line=_let_down & ~fluid.is_gas, outlet=~fluid.is_gas, header=_other_sources > 0)


class Carried(NamedTuple):
    """A level at a pipe's upstream end and, for a header, the levels that arrive there."""

    level: PipeFact
    from_valves: Fact
    from_branches: Fact


def carried(name: str, symbol: str, title: str, source: Formula) -> Carried:
    """Declares a level in every pipe, from that at its sources."""
    delivered = Fact(
        f"{name}_delivered",
        f"{symbol},out",
        "dB",
        f"{title} passed on to the next header",
        by_subject(
            header=Formula(["fact", name]) - attenuation,
            other=when(_has_exit, one("exit", name) - one("exit", attenuation), has_outlet, source, missing("outlet")),
        ),
    )
    from_valves, from_branches = (
        Fact(f"{name}_from_{link}", f"{symbol},{link}", "dB", f"{title} arriving from {what}", each(link, delivered))
        for link, what in (("valves", "each valve"), ("branches", "each header"))
    )
    in_outlet = when(count("previous") > 0, one("previous", name) - one("previous", attenuation) - entry_loss, source)
    level = PipeFact(
        name,
        symbol,
        "dB",
        f"{title} at the pipe's start",
        by_subject(
            line=source - entry_loss + sonic_gain,
            outlet=in_outlet,
            header=added_as_powers(from_valves, from_branches) - entry_loss + sonic_gain,
        ),
        source=letdown.MELHEM,
    )
    return Carried(level, from_valves, from_branches)


plain_level = carried("sound_power", "L_W", "Sound power", letdown.plain_level).level
corrected_level = carried("corrected_level", "L_C", "Corrected sound power", letdown.corrected_level).level
energy_level = carried("energy_level", "L_E", "Sound power by the energy method", letdown.energy_level).level
