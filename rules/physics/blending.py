"""Streams that meet in a header, as one medium."""

import math
from collections.abc import Sequence

from rules.physics.constants import BAR
from rules.physics.media import Gas, Medium, Mixture
from rules.physics.tabulated import RealFluid, Row, standard_pressures

NEVER_COMPRESSED = 1e9
"""The reference pressure for a blend of gas and liquid: above any in a header."""
TRACE_FLOW = 1e-9
PRESSURES = standard_pressures(100 * BAR)
"""Those at which a blend of real fluids is tabulated."""


def _mean(values: Sequence[float], weights: Sequence[float]) -> float:
    return math.fsum(value * weight for value, weight in zip(values, weights, strict=True)) / math.fsum(weights)


def blend(flows: Sequence[float], media: Sequence[Medium]) -> Medium:
    """Streams as one. Gases are averaged by moles, their temperature by mass; unlike phases are marked `mixed`."""
    if len(media) == 1:
        return media[0]
    freezing = max(medium.get("freezes_below", 0.0) for medium in media)
    return _blended(flows, media) | ({"freezes_below": freezing} if freezing else {})


def _blended(flows: Sequence[float], media: Sequence[Medium]) -> Medium:
    # A valve with no required flow still counts as a source of sound, so its phase must stay in the mixture.
    flows = [flow or TRACE_FLOW for flow in flows]
    phases = {medium["phase"] for medium in media}
    viscosity = _mean([medium["viscosity"] for medium in media], flows)
    is_mixed = len(phases) > 1 or any(medium.get("mixed") for medium in media)
    if any("isenthalp" in medium for medium in media):
        tables = [_rows(medium) for medium in media]
        return {
            "phase": "gas" if phases == {"gas"} else "two-phase",
            "isenthalp": [_blended_row(flows, rows) for rows in zip(*tables, strict=True)],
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


def _blended_row(flows: Sequence[float], rows: Sequence[Row]) -> Row:
    """Each stream has its own state at the header's pressure. Gases then share a temperature; other volumes add."""
    pressures, works, shrinkings, qualities, temperatures = zip(*rows, strict=True)
    work, temperature = _mean(works, flows), _mean(temperatures, flows)
    if min(qualities) == 1:
        work = temperature * _mean([w / t for w, t in zip(works, temperatures, strict=True)], flows)
    volumes = [flow * own for flow, own in zip(flows, works, strict=True)]
    quality = 1.0 if min(qualities) == 1 else _mean(qualities, flows)
    return [pressures[0], work, _mean(shrinkings, volumes), quality, temperature]


def _rows(medium: Medium) -> list[Row]:
    if "isenthalp" in medium:
        table, source = RealFluid(medium), medium["isenthalp"][-1]
        return [table.row(at) if at <= source[0] else (at, *source[1:]) for at in PRESSURES]
    if medium["phase"] == "gas":
        gas = Gas(medium)
        return [(at, gas.rt, 2 * gas.cooling, 1.0, medium["temperature"]) for at in PRESSURES]
    if medium["phase"] == "liquid":
        return [(at, at / medium["density"], 0.0, 0.0, 0.0) for at in PRESSURES]
    # The omega method knows no quality. Any between 0 and 1 marks two phases.
    mixture = Mixture(medium)
    return [(at, at * mixture.volume(at), 0.0, 0.5, 0.0) for at in PRESSURES]
