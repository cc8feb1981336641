"""Noise beside a pipe: the jets' sound inside it, through its wall band by band, and out to a listener."""

import math
from typing import Any

from rules.engine import Assumption, Fact, Limit, PipeFact, by_subject, each, log10, solver, when
from rules.facts import fluid, jet, letdown, pipe
from rules.facts.discharge import pipe_state
from rules.facts.sound import carried
from rules.physics import noise
from rules.physics.noise import Spectrum

ANY_PEAK = 1000.0
"""Stands for the peak frequency, in Hz, of a source that is silent."""


@solver(version=1)
def joint_spectrum(
    valve_levels: list[float], valves: list[Spectrum], branch_levels: list[float], branches: list[Spectrum]
) -> Spectrum:
    """The spectra of the sources, each weighted by the power that arrives from it."""
    return noise.joint_spectrum(valve_levels + branch_levels, valves + branches)


@solver(version=1, answer={"loss": ("Loss through the wall, with the A-weighting", "dB")})
def through_wall(spectrum: Spectrum, diameter: float, wall: float, density: float, speed: float) -> dict[str, Any]:
    """Each third-octave band f from 12.5 Hz to 20 kHz holds −7.9 − 10·log((1 + (f/2fp)²)·(1 + (fp/2f)⁴)) dB of the
    level inside. It passes the wall with 10·log(7.6e-7·(c/(t·f))²·Gx/(1 + ρ·c/(415·Gy))), is A-weighted, and the
    bands are added as powers.

    `bands` says by how many whole decibels each band lies below their sum.
    """
    bands = noise.heard_bands(spectrum, diameter, wall, density, speed)
    whole = sum(bands)
    return {"loss": -10 * math.log10(whole), "bands": [round(10 * math.log10(whole / band)) for band in bands]}


@solver(version=1)
def least_wall_loss(peak: float, diameter: float, wall: float, density: float, speed: float) -> float:
    """The least A-weighted loss through the wall for any peak frequency from half of this one upward."""
    peaks = [peak / 2, *(band for band in noise.BANDS if band > peak / 2)]
    return -10 * math.log10(max(sum(noise.heard_bands(trial, diameter, wall, density, speed)) for trial in peaks))


distance = Limit(
    "noise_distance", "x_ear", "m", "Distance from the pipe's wall at which noise is judged", 1.0, between=(0.0, 1000.0)
)
relief_jet_is_angled = Assumption(
    "relief_jet_is_angled",
    "angled_relief",
    "",
    "A relief device's jet is taken to leave at an angle, which is quieter",
    False,
)
angled_jet = Fact("angled_jet", "angled", "", "The jet leaves at an angle", key="scenario.angled_jet", default=False)
jet_sound = carried("jet_level", "L_J", "Sound power of the jets", jet.level)

_own_spectrum = when(letdown.is_idle | ~fluid.is_gas, ANY_PEAK, jet.peak_frequency)
spectrum = Fact(
    "spectrum",
    "spectrum",
    "",
    "Spectrum inside: one jet's peak frequency in Hz, or each band's share",
    by_subject(
        header=joint_spectrum(
            jet_sound.from_valves, each("valves", "spectrum"), jet_sound.from_branches, each("branches", "spectrum")
        ),
        other=_own_spectrum,
    ),
    source=letdown.MELHEM,
)

_density = by_subject(line=fluid.density, other=pipe_state["inlet_density"])
_sound_speed = by_subject(line=fluid.open_sound_speed, other=pipe_state["inlet_sound_speed"])
_share = Fact(
    "radiated_share",
    "ζ",
    "1",
    "Fraction of the sound that enters the pipe",
    when(by_subject(line=angled_jet, other=relief_jet_is_angled), 0.25, 1.0),
    source=letdown.MELHEM,
)
inside_level = PipeFact(
    "inside_noise",
    "L_i",
    "dB",
    "Sound pressure inside the pipe",
    jet_sound.level - 120 + 10 * log10(3.183e9 * _share * _density * _sound_speed / pipe.inside_diameter**2),
    source=letdown.MELHEM,
)
_walled_in = (spectrum, pipe.inside_diameter, pipe.wall, _density, _sound_speed)
wall_passage = PipeFact("wall_passage", "passage", "", "Sound through the wall", through_wall(*_walled_in))
small_bore_loss = PipeFact(
    "small_bore_loss",
    "Δ",
    "dB",
    "Further loss through the wall of a small pipe",
    when(
        pipe.inside_diameter > 0.15,
        0.0,
        pipe.inside_diameter < 0.05,
        9.7,
        16 / (1000 * pipe.inside_diameter - 46) ** 0.36,
    ),
    source=letdown.MELHEM,
)
_outside_diameter = pipe.inside_diameter + 2 * pipe.wall
spreading = PipeFact(
    "spreading_loss",
    "ΔL_x",
    "dB",
    "Loss on the way to the listener",
    10 * log10((2 * distance + _outside_diameter) / _outside_diameter),
    source=letdown.MELHEM,
)
level = PipeFact(
    "noise",
    "L_pA",
    "dB",
    "Noise beside the pipe, A-weighted",
    inside_level - wall_passage["loss"] - small_bore_loss - spreading,
    source=letdown.MELHEM,
)
loudest_level = Fact(
    "loudest_noise",
    "L_pA,max",
    "dB",
    "Noise with the loudest trim that the valve could have, A-weighted",
    inside_level - least_wall_loss(*_walled_in) - small_bore_loss - spreading,
    origin="estimated",
)
