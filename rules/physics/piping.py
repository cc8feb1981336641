"""Pipe sizes, materials, fittings and friction."""

import functools
import math
from typing import NamedTuple, NotRequired, TypedDict

from rules.errors import OutOfRange
from rules.physics.constants import INCH
from rules.physics.tables import read_table

LEAST_REYNOLDS = 1e-9
"""Stands for a flow of zero, at which the laminar terms are infinite but the loss is none."""


class Material(NamedTuple):
    """Young's modulus, at the low end of its published range, and Poisson's ratio where one is published."""

    modulus: float
    poisson: float | None


MATERIALS = {
    row["material"]: Material(float(row["young_gpa_low"]) * 1e9, float(row["poisson"]) if row["poisson"] else None)
    for row in read_table("pipe-materials.csv")
}

FITTINGS: dict[str, str | tuple[float, float, float]] = {
    "elbow-90-lr": "Elbow, 90°, threaded, long radius, (r/D = 1.5)",
    "elbow-90-sr": "Elbow, 90°, flanged, welded, bends, (r/D = 1)",
    "elbow-90": "Elbow, 90°, flanged, welded, bends, (r/D = 1)",
    "elbow-90-threaded": "Elbow, 90°, threaded, standard, (r/D = 1)",
    "elbow-90-mitre": "Elbow, 90°, mitered, 1 weld, (90°)",
    "elbow-45-lr": "Elbow, 45°, long radius, (r/D = 1.5)",
    "elbow-45": "Elbow, 45°, threaded standard, (r/D = 1)",
    "return-180": "Elbow, 180°, flanged, (r/D = 1)",
    "tee-run": "Tee, Run-through, flanged, (r/D = 1)",
    "tee-branch": "Tee, Through-branch, (as elbow), flanged, (r/D = 1)",
    "gate-valve": "Valve, Gate valve, standard, β = 1",
    "ball-valve": "Valve, Ball valve, standard, β = 1",
    "plug-valve": "Valve, Plug valve, straight through",
    "three-way-valve": "Valve, Plug valve, branch flow",
    "globe-valve": "Valve, Globe valve, standard, β = 1",
    "angle-valve": "Valve, Angle valve, 90°, full line size, β = 1",
    "swing-check-valve": "Valve, Swing check",
    "lift-check-valve": "Valve, Lift check",
    "butterfly-valve": (800.0, 0.25, 1.0),
    "reducer": (0.0, 0.3, 0.0),
}
"""Each fitting's row in Darby's three-constant table in fluids. That table lacks the last two: the butterfly valve
has Hooper's constants, and the reducer a flat allowance."""


class Shape(TypedDict):
    """What flow sees of a pipe. Its fittings and entrance lose `loss_k + laminar_k/Re` velocity heads."""

    diameter: float
    length: float
    roughness: float
    loss_k: float
    laminar_k: float
    rise: NotRequired[float]
    drop_factor: NotRequired[float]
    """Of a flare tip or seal in a tube rupture's way out: its pressure drop over the square of the mass flow."""


@functools.lru_cache(maxsize=1024)
def nominal_inches(size: str) -> float:
    """The number in a stored nominal size, such as `1.5 in`."""
    return float(size.removesuffix(" in"))


@functools.cache
def pipe_dimensions(size: str, schedule: str) -> tuple[float, float]:
    """The inside diameter and the wall of a standard pipe."""
    from fluids.piping import nearest_pipe

    try:
        _, inside, _, wall = nearest_pipe(NPS=nominal_inches(size), schedule=schedule)
    except ValueError:
        raise OutOfRange(f"No standard pipe of {size} has schedule {schedule}.") from None
    return inside, wall


@functools.cache
def outside_diameter(size: str) -> float:
    """The outside diameter of a nominal size. From 14 in on, it is that size."""
    if nominal_inches(size) >= 14:
        return nominal_inches(size) * INCH
    inside, wall = pipe_dimensions(size, "STD")
    return inside + 2 * wall


@functools.lru_cache(maxsize=1024)
def nearest_size(outside: float) -> float:
    """The nominal size, in inches, whose outside diameter is nearest. From 14 in on, sizes are even numbers."""
    sizes = (0.5, 0.75, 1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 12, max(2 * round(outside / INCH / 2), 14))
    return float(min(sizes, key=lambda size: abs(outside_diameter(f"{size} in") - outside)))


@functools.cache
def _three_constants(fitting: str) -> tuple[float, float, float]:
    from fluids.fittings import Darby

    return Darby[row] if isinstance(row := FITTINGS[fitting], str) else row


def fitting_losses(fittings: dict[str, int], diameter: float) -> tuple[float, float]:
    """The fittings' velocity heads in fully turbulent flow, and the term that is divided by the Reynolds number."""
    turbulent = laminar = 0.0
    for name, number in sorted(fittings.items()):
        k1, ki, kd = _three_constants(name)
        turbulent += number * ki * (1 + kd / (diameter / INCH) ** 0.3)
        laminar += number * k1
    return turbulent, laminar


def darcy_factor(reynolds: float, relative_roughness: float) -> float:
    """Colebrook's friction factor, or 64/Re in laminar flow."""
    import fluids

    return float(fluids.friction_factor(max(reynolds, LEAST_REYNOLDS), relative_roughness))


def mass_flux(flow: float, shape: Shape) -> float:
    """The flow over the pipe's area."""
    return flow / (math.pi / 4 * shape["diameter"] ** 2)


def resistance(shape: Shape, flux: float, viscosity: float) -> float:
    """The velocity heads that a pipe loses, f·L/D + K."""
    diameter = shape["diameter"]
    reynolds = max(flux * diameter / viscosity, LEAST_REYNOLDS)
    friction = darcy_factor(reynolds, shape["roughness"] / diameter)
    return friction * shape["length"] / diameter + shape["loss_k"] + shape["laminar_k"] / reynolds


def with_disk(inlet: list[Shape], kr: float, size: str | None) -> list[Shape]:
    """An inlet with a burst disk's resistance in its last pipe, or in the disk's own bore where that is narrower."""
    *before, last = inlet
    # Its outside diameter decides, so that a disk of the pipe's own size is never taken for a narrower one.
    if size and size.endswith(" in") and outside_diameter(size) < last["diameter"]:
        bore = pipe_dimensions(size, "STD")[0]
        return [*inlet, last | {"diameter": bore, "length": 0.0, "rise": 0.0, "loss_k": kr, "laminar_k": 0.0}]
    return [*before, last | {"loss_k": last["loss_k"] + kr}]


def wall_stiffness(material: str, anchoring: str) -> tuple[float, float]:
    """A wall's Young's modulus, and the factor by which its anchoring multiplies d/t."""
    if material not in MATERIALS:
        raise OutOfRange(f"The elasticity of {material} is not known: enter a listed material, or the sound speed.")
    modulus, poisson = MATERIALS[material]
    if anchoring in ("expansion-joints", "rigid"):
        return modulus, float(anchoring != "rigid")
    if poisson is None:
        raise OutOfRange(f"Poisson's ratio of {material} is not known: enter the sound speed.")
    return modulus, 1 - poisson**2 if anchoring == "throughout" else 1.25 - poisson
