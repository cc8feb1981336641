"""Streams that meet in a header, as one medium."""

import math
from collections.abc import Sequence

from rules.physics.media import Gas, Medium, Mixture, RealFluid, Row, standard_pressures

NEVER_COMPRESSED = 1e9
"""The reference pressure for a blend of gas and liquid: above any in a header."""
TRACE_FLOW = 1e-9


def _mean(values: Sequence[float], weights: Sequence[float]) -> float:
    return math.fsum(value * weight for value, weight in zip(values, weights, strict=True)) / math.fsum(weights)


def blend(flows: Sequence[float], media: Sequence[Medium]) -> Medium:
    """Streams as one. Gases are averaged by moles, their temperature by mass; unlike phases are marked `mixed`."""
    if len(media) == 1:
        return media[0]
    # A valve with no required flow still counts as a source of sound, so its phase must stay in the mixture.
    flows = [flow or TRACE_FLOW for flow in flows]
    phases = {medium["phase"] for medium in media}
    viscosity = _mean([medium["viscosity"] for medium in media], flows)
    is_mixed = len(phases) > 1 or any(medium.get("mixed") for medium in media)
    if tops := [medium["isenthalp"][-1][0] for medium in media if "isenthalp" in medium]:
        return {
            "phase": "gas" if phases == {"gas"} else "two-phase",
            "isenthalp": [_blended_row(flows, media, at) for at in (*standard_pressures(max(tops)), max(tops))],
            "viscosity": viscosity,
            "z": min(medium.get("z", 1.0) for medium in media),
            "mixed": is_mixed,
        }
    if phases == {"gas"}:
        moles = [flow / medium["molar_mass"] for flow, medium in zip(flows, media, strict=True)]
        by_moles = {
            key: _mean([medium[key] for medium in media], moles) for key in ("molar_mass", "k", "z", "viscosity")
        }
        return {"phase": "gas", **by_moles, "temperature": _mean([medium["temperature"] for medium in media], flows)}
    a, b = (_mean(terms, flows) for terms in zip(*map(_volume_terms, media), strict=True))
    if phases == {"liquid"}:
        return {"phase": "liquid", "density": 1 / b, "viscosity": viscosity}
    pressure = min(medium.get("pressure", NEVER_COMPRESSED) for medium in media)
    volume = a / pressure + b
    return {
        "phase": "two-phase",
        "density": 1 / volume,
        "omega": a / (volume * pressure),
        "pressure": pressure,
        "viscosity": viscosity,
        "mixed": is_mixed,
    }


def _volume_terms(medium: Medium) -> tuple[float, float]:
    if medium["phase"] == "two-phase":
        mixture = Mixture(medium)
        return mixture.a, mixture.b
    return (Gas(medium).rt, 0.0) if medium["phase"] == "gas" else (0.0, 1 / medium["density"])


def _blended_row(flows: Sequence[float], media: Sequence[Medium], pressure: float) -> Row:
    """Each stream has its own state at the header's pressure. Gases then share a temperature; other volumes add."""
    _, works, shrinkings, qualities, temperatures = zip(*(_row(medium, pressure) for medium in media), strict=True)
    work, temperature = _mean(works, flows), _mean(temperatures, flows)
    if min(qualities) == 1:
        work = temperature * _mean([w / t for w, t in zip(works, temperatures, strict=True)], flows)
    volumes = [flow * own for flow, own in zip(flows, works, strict=True)]
    quality = 1.0 if min(qualities) == 1 else _mean(qualities, flows)
    return [pressure, work, _mean(shrinkings, volumes), quality, temperature]


def _row(medium: Medium, pressure: float) -> Row:
    if "isenthalp" in medium:
        return RealFluid(medium).row(pressure) if pressure <= medium["isenthalp"][-1][0] else medium["isenthalp"][-1]
    if medium["phase"] == "gas":
        gas = Gas(medium)
        return pressure, gas.rt, 2 * gas.cooling, 1.0, medium["temperature"]
    if medium["phase"] == "liquid":
        return pressure, pressure / medium["density"], 0.0, 0.0, 0.0
    # The omega method knows no quality. Any between 0 and 1 marks two phases.
    return pressure, pressure * Mixture(medium).volume(pressure), 0.0, 0.5, 0.0
