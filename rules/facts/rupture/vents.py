"""A device of an exchanger, with its piping and headers, as the venting transient sees it."""

from rules.engine import Fact, each, first, known, largest, missing, solver, when
from rules.facts import orifice, pipe, setting
from rules.facts.device import (
    constant_back_pressure,
    destination,
    device_size,
    device_type,
    is_disk,
    role,
    set_pressure,
    variable_back_pressure,
)
from rules.facts.discharge import is_tip, tip_drop, tip_flow
from rules.facts.rating import inlet_shapes, kr, outlet_shapes, outlets
from rules.facts.site import atmosphere, tag
from rules.facts.transient_forces import burst_pressure
from rules.physics.piping import Shape
from rules.physics.rupture.forms import Valve, Vent

lift_pressure = Fact(
    "lift_pressure",
    "P_lift",
    "Pa(a)",
    "Pressure at which the valve begins to lift",
    largest(set_pressure, setting.opening_pressure) + atmosphere,
)
opening_pressure = Fact(
    "full_opening_pressure",
    "P_full",
    "Pa(a)",
    "Highest pressure at which the device is fully open",
    when(
        is_disk,
        burst_pressure + largest(constant_back_pressure, 0.0) + variable_back_pressure,
        lift_pressure + 0.1 * set_pressure,
    ),
    source="API 520 Part I",
)


@solver(version=2)
def valve_nozzle(
    kind: str, set_pressure: float, lift_pressure: float, area: float, coefficient: float | None, combination: float
) -> Valve:
    """The valve's nozzle. It takes API 520's coefficient for the phase that is leaving, or a lower stated one."""
    return {
        "type": kind,
        "set_pressure": set_pressure,
        "lift_pressure": lift_pressure,
        "area": area,
        "coefficient": coefficient,
        "combination_factor": combination,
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


@solver(version=1)
def with_tip(shape: Shape, drop_factor: float) -> Shape:
    """The header, with the loss of its flare tip or seal."""
    return shape | {"drop_factor": drop_factor}


header_shape = Fact(
    "vent_header",
    "header_vent",
    "",
    "A header on the way out",
    when(is_tip, with_tip(pipe.shape, tip_drop / tip_flow**2), pipe.shape),
)
_nozzle = valve_nozzle(
    device_type,
    set_pressure,
    lift_pressure,
    orifice.credited_area,
    first(orifice.device_coefficient, None),
    orifice.combination_factor,
)
nozzle = Fact("vent_nozzle", "nozzle", "", "The valve's nozzle; a disk has none", when(is_disk, None, _nozzle))
end_pressure = Fact(
    "vent_end_pressure",
    "P_vent,end",
    "Pa(a)",
    "Highest pressure at the end of the way out",
    when(known(destination), constant_back_pressure + variable_back_pressure + atmosphere, missing("discharges_to")),
)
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
        nozzle,
        opening_pressure,
        inlet_shapes,
        outlet_shapes,
        outlets,
        each("headers", tag),
        each("headers", header_shape),
        end_pressure,
    ),
)
