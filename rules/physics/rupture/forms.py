"""The JSON that describes a rupture to the solvers, and their answer. Pressures are absolute unless called gauge."""

from typing import NotRequired, TypedDict

from rules.physics.piping import Shape


class Content(TypedDict):
    """What a side holds, at its operating pressure.

    A gas has `k`. A mixture has `omega`, and so has a liquid that boils below `flash_pressure`. With `enthalpy`,
    and a `name` or a `composition`, the real fluid is followed instead.
    """

    phase: str
    pressure: float
    density: float
    viscosity: float
    k: NotRequired[float]
    omega: NotRequired[float]
    flash_pressure: NotRequired[float]
    name: NotRequired[str]
    composition: NotRequired[dict[str, float]]
    enthalpy: NotRequired[float]


class Break(TypedDict):
    """The broken tube: a nozzle of `area`, its coefficient included, or else pipe flow through its two `legs`."""

    source: Content
    lowest_pressure: float
    area: float
    legs: list[Shape]


class Valve(TypedDict):
    """A valve's nozzle. It begins to lift at `lift_pressure`; `set_pressure` is gauge."""

    type: str
    set_pressure: float
    lift_pressure: float
    area: float
    coefficient: float | None
    combination_factor: float


class Vent(TypedDict):
    """A device and its way out. It is a disk, of resistance `kr`, unless it has a `valve`."""

    tag: str
    role: str
    size: str | None
    kr: float
    valve: Valve | None
    full_opening_pressure: float
    inlet: list[Shape]
    outlet: list[Shape]
    outlets: int
    headers: dict[str, Shape]
    """By tag, in flow order."""
    end_pressure: float


class Warmth(TypedDict):
    """What decides how a side's fluid takes up heat. A liquid with no name or specific heat keeps its temperature."""

    temperature: float
    specific_heat: NotRequired[float]
    name: NotRequired[str]
    composition: NotRequired[dict[str, float]]
    enthalpy: NotRequired[float]


class Heat(TypedDict):
    """The two fluids, before they meet."""

    source: Warmth
    low: Warmth


class Vessel(TypedDict):
    """The low side. It has no `heat` where no passing of heat can be worked, or none would change a volume."""

    content: Content
    volume: float
    atmosphere: float
    heat: Heat | None


class Venting(TypedDict):
    """What the transients gave, each figure from the one where it is worse. Pressures are gauge, and forces net."""

    peak: float
    peak_without_heat: float
    peak_at_one_temperature: float | None
    phase_change: str
    """`boil` or `freeze`, where the low side's liquid would, which is beyond the method. Otherwise empty."""
    peak_time: float | None
    liquid_only_peak: float
    exit_forces: dict[str, float]
    """The peak at each open end, by the tag of every device that opens; 0 where it leads into a header."""
    peak_exit_force: float
    hindered: list[str]
    """The valves whose back pressure is more than their type tolerates."""
    cycling: list[str]
    """The valves that pass more than comes in, and so open and close."""
    history: dict[str, list[float]]
    """Of the transient with the highest peak."""
    force_history: dict[str, list[float]] | None
    """Of the one with the highest exit force, where that is another."""
