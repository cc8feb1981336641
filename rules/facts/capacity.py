"""The capacity of a device at the relieving pressure, and that of the devices which share a scenario."""

from rules.engine import Fact, Formula, count, each, first, known, smallest, when
from rules.facts.codes import relieving_pressure
from rules.facts.device import API_520, is_disk, orifice_area, rated_pressure, set_pressure
from rules.facts.discharge import has_back_pressure, run_end_pressure, total_back_pressure
from rules.facts.inlet import flow_alongside
from rules.facts.orifice import combination_factor
from rules.facts.rating import disk_flow, has_rated_flow, no_pipes, rated_flow, rated_flux
from rules.facts.relieving import relieving
from rules.facts.sharing import beside, devices_counted, is_shared, waits_for_fire
from rules.facts.site import atmosphere
from rules.facts.throttling import at_rated_losses, makers_factor, stamp_share
from rules.facts.valve_capacity import valve_capacity, working_back_pressure

DISK_CREDIT = 0.9
"""The fraction of its piping's flow that a rupture disk is credited with."""

# A study's rated flow says nothing of a back pressure or an inlet loss that would throttle the valve.
_is_unhindered = (at_rated_losses.back_pressure - atmosphere <= 0.1 * set_pressure) & (
    at_rated_losses.nozzle_pressure >= rated_pressure
)
derating = Fact(
    "derating",
    "K_derate",
    "1",
    "Fraction of the entered rated flow that the back pressure and the inlet leave",
    when(
        ~known(rated_flux) & _is_unhindered,
        first(makers_factor, 1.0),
        smallest(at_rated_losses.flux / rated_flux, first(makers_factor, 1.0)),
    ),
    source=API_520,
)
own_part = Fact(
    "own_part",
    "x_own",
    "1",
    "The disk's part of the flow in the line that it stands on",
    when(count("alongside") > 0, rated_flow / (rated_flow + flow_alongside), 1.0),
)
whole_run_flow = Fact(
    "whole_run_flow",
    "m_run",
    "kg/s",
    "Flow through the disk's inlet and outlet at the relieving pressure",
    disk_flow(relieving.medium, relieving_pressure, first(run_end_pressure, atmosphere), own_part=own_part),
)
opposed_flow = Fact(
    "opposed_flow",
    "m_opp",
    "kg/s",
    "Flow through the disk's inlet against the entered back pressure",
    disk_flow(relieving.medium, relieving_pressure, at_rated_losses.back_pressure, no_pipes(), own_part),
)
piping_flow = Fact(
    "piping_flow",
    "m_piping",
    "kg/s",
    "Flow of the disk's piping at the relieving pressure",
    when(has_back_pressure, first(smallest(whole_run_flow, opposed_flow), opposed_flow), whole_run_flow),
)
stamped_flow = Fact(
    "stamped_flow", "m_stamp", "kg/s", "Entered rated flow, as far as the piping leaves it", derating * rated_flow
)
disk_capacity = Fact(
    "disk_capacity",
    "m_disk",
    "kg/s",
    "Capacity of the rupture disk",
    when(
        ~has_rated_flow,
        DISK_CREDIT * piping_flow,
        known(stamp_share),
        smallest(DISK_CREDIT, stamp_share) * piping_flow,
        smallest(DISK_CREDIT * piping_flow, stamped_flow),
    ),
    source="ASME VIII, UG-127",
)
_is_disk = first(is_disk, False)
has_only_stamp = Fact(
    "has_only_stamp",
    "stamp only",
    "",
    "Only the entered rated flow tells the capacity",
    has_rated_flow & ~known(when(_is_disk, piping_flow, orifice_area)),
)
capacity = Fact(
    "capacity",
    "m_cap",
    "kg/s",
    "Capacity",
    combination_factor * when(has_only_stamp, stamped_flow, _is_disk, disk_capacity, valve_capacity),
    source=API_520,
)


def jointly(name: str, mark: str, title: str, own: Formula) -> Formula:
    """Declares the sum of a capacity over the devices that count in the scenario."""
    counted = Fact(
        f"counted_{name}", f"m_{mark},n", "kg/s", f"{title}, if the device counts", when(devices_counted > 0, own, 0.0)
    )
    others = Fact(
        f"other_{name}", f"m_{mark},others", "kg/s", f"{title} of each other device", each("sharing", counted)
    )
    added = Fact(f"added_{name}", f"m_{mark},added", "kg/s", f"{title} that the other devices add", beside(others))
    joint = when(waits_for_fire, 0.0, own) + when(is_shared, added, 0.0)
    return Fact(f"joint_{name}", f"m_{mark},joint", "kg/s", f"{title} in all", joint)


joint_capacity = jointly("capacity", "cap", "Capacity", capacity)
opposing_pressure = Fact(
    "opposing_pressure",
    "P_opp",
    "Pa(g)",
    "Pressure against which the capacity must hold",
    when(
        ~is_disk,
        working_back_pressure,
        has_back_pressure | ~known(piping_flow),
        total_back_pressure,
        run_end_pressure - atmosphere,
    ),
)
