"""A device's rated flow, the flow that is required of it, and the flow that its piping is judged at."""

from rules.engine import Fact, Formula, count, each, first, known, largest, missing, solver, total, when
from rules.engine.formula import Operand
from rules.facts import fluid, pipe
from rules.facts.device import API_520, device_size, device_type, is_disk, rated_pressure
from rules.facts.loads.computed import required_flow as required_flow
from rules.facts.nozzle import Upstream, ideal_flux, valve_flow
from rules.facts.sharing import beside, devices_counted, is_shared, is_spare, other_counts, waits_for_fire
from rules.facts.site import atmosphere, entered
from rules.physics import pipe_flow, piping
from rules.physics.media import Medium


@solver(version=2)
def disk_piping_flow(
    medium: Medium,
    inlet: list[piping.Shape],
    own_part: float,
    kr: float,
    disk_size: str | None,
    outlet: list[piping.Shape],
    outlets: int,
    tailpipes: list[piping.Shape],
    pressure: float,
    end_pressure: float,
) -> float:
    """The flow through the inlet, the burst disk's resistance and the outlet, choking wherever it does.

    It is only a part of the flow in a first pipe that other devices draw on.
    """
    entrance, *rest = piping.with_disk(inlet, kr, disk_size)
    runs = [(entrance, own_part), *((shape, 1) for shape in rest)]
    runs += [(shape, outlets) for shape in outlet] + [(shape, 1) for shape in tailpipes]
    return pipe_flow.run_flow(medium, runs, pressure, end_pressure)


@solver(version=1)
def no_pipes() -> list[None]:
    """No discharge piping: it is still empty, or an entered back pressure stands for it."""
    return []


outlets = Fact("outlets", "n", "1", "Number of like outlet runs", key="outlets", default=1)
kr = Fact("kr", "K_R", "1", "Resistance of the burst disk", key="kr")
has_outlet = entered("outlet", "outlet")
inlet_shapes = Fact(
    "inlet_shapes",
    "inlet",
    "",
    "Inlet pipes, after any line that the device is mounted on",
    when(count("inlet") == 0, missing("inlet"), count("path") > 1, each("path", pipe.shape), each("inlet", pipe.shape)),
)
outlet_shapes = Fact(
    "outlet_shapes", "outlet", "", "Outlet pipes", when(has_outlet, each("outlet", pipe.shape), missing("outlet"))
)
tailpipe_shapes = Fact(
    "tailpipe_shapes", "tailpipes", "", "Headers that only this disk feeds", each("tailpipes", pipe.shape)
)


def disk_flow(
    medium: Formula, pressure: Formula, end_pressure: Formula, outlet: Formula | None = None, own_part: Operand = 1.0
) -> Formula:
    """The flow of a burst disk's piping. An `outlet` takes the place of all the pipes behind the disk."""
    outlet, tailpipes = (outlet_shapes, tailpipe_shapes) if outlet is None else (outlet, no_pipes())
    disk = kr, first(device_size, None)
    return disk_piping_flow(medium, inlet_shapes, own_part, *disk, outlet, outlets, tailpipes, pressure, end_pressure)


at_rating = Upstream(fluid.phase, fluid.temperature, fluid.z, fluid.density, fluid.medium, fluid.state, fluid.is_real)
rated_flux = ideal_flux("rated_flux", "1", "at rating", at_rating, rated_pressure, atmosphere)
computed_rated_flow = Fact(
    "computed_rated_flow",
    "m_calc",
    "kg/s",
    "Rated flow, computed",
    when(
        first(is_disk, False),
        disk_flow(fluid.medium, rated_pressure, atmosphere),
        valve_flow("rated", "1", "at rating", rated_flux),
    ),
    source=API_520,
)
rated_flow = Fact("rated_flow", "m_rated", "kg/s", "Rated flow", computed_rated_flow, key="scenario.rated_flow")
has_rated_flow = entered("rated_flow", "scenario.rated_flow")

stated_load = Fact(
    "stated_load", "m_stated", "kg/s", "Required flow, or 0 where none is stated", first(required_flow, 0.0)
)
other_loads = Fact(
    "other_loads", "m_req,others", "kg/s", "Required flows stated on the other devices", each("sharing", stated_load)
)
counted_rating = Fact(
    "counted_rating",
    "m_rated,n",
    "kg/s",
    "Rated flow, if the device counts in the scenario",
    when(devices_counted > 0, rated_flow, 0.0),
)
other_ratings = Fact(
    "other_ratings", "m_rated,others", "kg/s", "Rated flows of the other devices", each("sharing", counted_rating)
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
    when(is_shared, joint_load * rated_flow / (rated_flow + beside(other_ratings)), required_flow),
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
# The headers that a spare is judged with carry none of the other devices that share its load.
_standing_in = Fact(
    "standing_in_load",
    "m_spare",
    "kg/s",
    "Load of all the devices that are open with a spare",
    first(joint_load, rated_flow + beside(other_ratings)),
)
# Outside a fire, the other devices are already taken to pass the whole of a supplemental device's load.
_is_left_to_others = is_shared & waits_for_fire & (total(other_counts) > 0)
header_load = Fact(
    "header_load",
    "m_load",
    "kg/s",
    "Load on the header",
    when(is_shared & is_spare, _standing_in, _is_left_to_others, 0.0, known(load), own_load, rated_flow),
    source="API 521",
)
