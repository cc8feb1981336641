"""The third-octave spectrum of a jet, and how much of it passes a steel pipe's wall.

Noise is judged on every gas outlet, so the bands are summed as powers, with what depends only on frequency tabled.
"""

import functools
import math
from collections.abc import Sequence
from typing import TypeAlias

from rules.physics.sound import relative_powers

A_WEIGHTS = {
    12.5: -63.4,
    16: -56.7,
    20: -50.5,
    25: -44.7,
    31.5: -39.4,
    40: -34.6,
    50: -30.2,
    63: -26.2,
    80: -22.5,
    100: -19.1,
    125: -16.1,
    160: -13.4,
    200: -10.9,
    250: -8.6,
    315: -6.6,
    400: -4.8,
    500: -3.2,
    630: -1.9,
    800: -0.8,
    1000: 0.0,
    1250: 0.6,
    1600: 1.0,
    2000: 1.2,
    2500: 1.3,
    3150: 1.2,
    4000: 1.0,
    5000: 0.5,
    6300: -0.1,
    8000: -1.1,
    10000: -2.5,
    12500: -4.3,
    16000: -6.6,
    20000: -9.3,
}
"""The A-weighting in dB at each band's centre in Hz."""
BANDS = tuple(map(float, A_WEIGHTS))
STEEL_SOUND_SPEED = 5000.0
AIR_SOUND_SPEED = 343.0
AIR_IMPEDANCE = 415.0
_BAND_SHARE = 10**-0.79
_SQUARES = tuple(band**2 for band in BANDS)

Spectrum: TypeAlias = float | list[float]
"""One jet's peak frequency or, for several jets, each band's share of their power."""


def band_shares(spectrum: Spectrum) -> list[float]:
    """Each band's share of the power inside the pipe."""
    if isinstance(spectrum, list):
        return spectrum
    above, below = 1 / (2 * spectrum) ** 2, (spectrum / 2) ** 4
    return [_BAND_SHARE / ((1 + square * above) * (1 + below / (square * square))) for square in _SQUARES]


def joint_spectrum(levels: Sequence[float], spectra: Sequence[Spectrum]) -> Spectrum:
    """The spectrum of sources that sound together."""
    if len(spectra) == 1:
        return spectra[0]
    powers = relative_powers(levels)
    whole = math.fsum(powers)
    parts = [[power * share for share in band_shares(each)] for power, each in zip(powers, spectra, strict=True)]
    # Five digits are a ten-thousandth of a decibel, and halve what the ledger keeps.
    return [float(f"{math.fsum(band) / whole:.4e}") for band in zip(*parts, strict=True)]


@functools.lru_cache(maxsize=1024)
def _wall_terms(diameter: float, wall: float) -> tuple[float, float, list[tuple[float, float, float]]]:
    """The ring and coincidence frequencies, and each band's centre, A-weight over f², and Gx from f_o upward."""
    ring = STEEL_SOUND_SPEED / (math.pi * diameter)
    coincidence = math.sqrt(3) * AIR_SOUND_SPEED**2 / (STEEL_SOUND_SPEED * math.pi * wall)
    bands = [(f, 10 ** (A_WEIGHTS[f] / 10) / f**2, min(math.sqrt(f / ring), 1.0)) for f in BANDS]
    return ring, coincidence, bands


def heard_bands(spectrum: Spectrum, diameter: float, wall: float, density: float, sound_speed: float) -> list[float]:
    """Each band's A-weighted power just outside the wall, as a share of the whole power inside."""
    ring, coincidence, bands = _wall_terms(diameter, wall)
    cut_on = ring * sound_speed / (4 * AIR_SOUND_SPEED)
    scale = 7.6e-7 * (sound_speed / wall) ** 2
    loading = density * sound_speed / AIR_IMPEDANCE
    low = scale * (cut_on / ring) ** (2 / 3) / cut_on**4 / (1 + loading / min(cut_on / coincidence, 1.0))
    middle, high = loading * coincidence, scale / (1 + loading)
    return [
        share * weight * (low * f**4 if f < cut_on else gx * (scale / (1 + middle / f) if f < coincidence else high))
        for share, (f, weight, gx) in zip(band_shares(spectrum), bands, strict=True)
    ]
