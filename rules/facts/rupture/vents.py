"""A device of an exchanger, with its piping and headers, as the venting transient sees it."""

from rules.engine import Fact, each, first, known, largest, missing, solver, when
from rules.facts import pipe
from rules.facts.device import (
    constant_back_pressure,
    destination,
    device_size,
    device_type,
    is_disk,
    is_unbalanced,
    orifice_area,
    role,
    set_pressure,
)
from rules.facts.rating import inlet_shapes, kr, outlet_shapes, outlets
from rules.facts.site import atmosphere, tag
from rules.facts.transient_forces import burst_pressure
from rules.physics.piping import Shape
from rules.physics.rupture.forms import Valve, Vent

stated_coefficient = Fact(
    "stated_discharge_coefficient", "K_d", "1", "Discharge coefficient, as stated", key="discharge_coefficient"
)
bench_setting = Fact("bench_setting", "P_cold", "Pa(g)", "Cold set pressure", key="cold_set_pressure")
lift_pressure = Fact(
    "lift_pressure",
    "P_lift",
    "Pa(a)",
    "Pressure at which the valve begins to lift",
    when(
        is_unbalanced, largest(set_pressure, first(bench_setting, set_pressure) + constant_back_pressure), set_pressure
    )
    + atmosphere,
)
opening_pressure = Fact(
    "full_opening_pressure",
    "P_open",
    "Pa(a)",
    "Highest pressure at which the device is fully open",
    when(is_disk, burst_pressure + largest(constant_back_pressure, 0.0), lift_pressure + 0.1 * set_pressure),
)


@solver(version=1)
def valve_nozzle(kind: str, set_pressure: float, lift_pressure: float, area: float, coefficient: float | None) -> Valve:
    """The valve's nozzle. Where no coefficient is stated, API 520's for the phase that is leaving."""
    return {
        "type": kind,
        "set_pressure": set_pressure,
        "lift_pressure": lift_pressure,
        "area": area,
        "coefficient": coefficient,
    }


@solver(version=2)
def vent_path(
    tag: str,
    role: str,
    size: str | None,
    kr: float,
    valve: Valve | None,
    opening_pressure: float,
    inlet: list[Shape],
    outlet: list[Shape],
    outlets: int,
    header_tags: list[str],
    headers: list[Shape],
    end_pressure: float,
) -> Vent:
    """The device and its way out, for the flow calculation."""
    return {
        "tag": tag,
        "role": role,
        "size": size,
        "kr": kr,
        "valve": valve,
        "full_opening_pressure": opening_pressure,
        "inlet": inlet,
        "outlet": outlet,
        "outlets": outlets,
        "headers": dict(zip(header_tags, headers, strict=True)),
        "end_pressure": end_pressure,
    }


_nozzle = valve_nozzle(device_type, set_pressure, lift_pressure, orifice_area, first(stated_coefficient, None))
vent = Fact(
    "vent",
    "vent",
    "",
    "The device and its piping",
    vent_path(
        tag,
        role,
        first(device_size, None),
        when(is_disk, kr, 0.0),
        when(is_disk, None, _nozzle),
        opening_pressure,
        inlet_shapes,
        outlet_shapes,
        outlets,
        each("headers", tag),
        each("headers", pipe.shape),
        when(known(destination), constant_back_pressure + atmosphere, missing("discharges_to")),
    ),
)
