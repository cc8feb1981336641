"""Adding sound levels, and the jet of a mixture that is let down."""

import math
from collections.abc import Sequence

from rules.physics.media import Medium, Mixture

LIGHT_LIQUID = 500.0
"""kg/m³. The omega law would compress a mixture to nothing; it is stopped here. A light liquid gives a fast jet."""


def relative_powers(levels: Sequence[float]) -> list[float]:
    """The power of each level over that of the loudest, so that no level is too faint for a float."""
    loudest = max(levels)
    return [10 ** ((level - loudest) / 10) for level in levels]


def added_as_powers(levels: Sequence[float]) -> float:
    """The level, in dB, of sources that sound together."""
    return max(levels) + 10 * math.log10(math.fsum(relative_powers(levels)))


def mixture_jet_velocity(medium: Medium, upstream: float, downstream: float) -> float:
    """The velocity after expanding without loss to the downstream pressure, or to the choking one if that is higher."""
    mixture = Mixture(_described_at(medium, upstream))
    # Above its reference pressure the fluid does not expand, so it chokes there at the earliest.
    throat = min(mixture.choke(mixture.nozzle_flux(upstream, downstream)), mixture.reference)
    return math.sqrt(2 * mixture.work(max(throat, downstream), upstream))


def _described_at(medium: Medium, pressure: float) -> Medium:
    """A line's mixture is known behind the letdown only: this follows it back up, until it has all condensed."""
    mixture = Mixture(medium)
    densest = max(LIGHT_LIQUID, medium["density"])
    if mixture.a / pressure + mixture.b < 1 / densest:
        pressure = mixture.a / (1 / densest - mixture.b)
    if pressure <= mixture.reference:
        return medium
    volume = mixture.a / pressure + mixture.b
    return medium | {"pressure": pressure, "density": 1 / volume, "omega": mixture.a / (volume * pressure)}
