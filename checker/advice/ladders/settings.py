"""Changes to the pressure at which a device opens, and to that at which its item runs."""

import math

from checker.advice.candidates import ENTERED_RESULTS, Candidate, Finding, Ladder, at, rounded, without
from rules.engine.entered import STANDARD_ATMOSPHERE, level


def cold_setting(finding: Finding) -> Ladder:
    """The bench setting that makes the valve open at its set pressure."""
    held = finding.fact("constant_back_pressure") if finding.record.get("type") in ("conventional", "thermal") else 0.0
    setting = finding.fact("set_pressure")
    if 0 < held < setting or (held == 0 and "cold_set_pressure" in finding.record):
        cold = rounded(setting - held, math.floor)
        yield finding.change(f"set it cold at {finding.show(cold, 'Pa(g)')}", cold_set_pressure={"gauge": cold})


def _reset(finding: Finding, verb: str, setting: float) -> Candidate:
    """A cold setting keeps its offset for the back pressure."""
    keys = {"set_pressure": {"gauge": setting}, "cold_set_pressure": None}
    if cold := finding.record.get("cold_set_pressure"):
        offset = finding.fact("set_pressure") - level(cold, "Pa(g)", _atmosphere(finding))
        if 0 < offset < setting:
            keys["cold_set_pressure"] = {"gauge": rounded(setting - offset, math.floor)}
    edits = at(finding.tag, "", keys) | without(finding.record, *ENTERED_RESULTS)
    return Candidate(f"{verb} the set pressure to {finding.show(setting, 'Pa(g)')}", edits)


def _atmosphere(finding: Finding) -> float:
    return finding.fact("atmosphere") or STANDARD_ATMOSPHERE


def lower_setting(finding: Finding) -> Ladder:
    """By as much as the device opens too late for another reason than a high cold setting, which it then loses."""
    present, verdict = finding.fact("set_pressure"), finding.verdict
    excess = -(verdict.margin or 0.0) - max(finding.fact("cold_set_pressure") - present, 0.0)
    setting = rounded(min(present - excess, verdict.limit or 0.0), math.floor)
    if 0 < setting < present:
        yield _reset(finding, "lower", setting)


def setting_at_mawp(finding: Finding) -> Ladder:
    """A device that is set above the MAWP may be only partly open at the relieving pressure."""
    mawp = rounded(finding.fact("design_basis"), math.floor)
    if 0 < mawp < 0.999 * finding.fact("set_pressure"):
        yield _reset(finding, "lower", mawp)


def higher_setting(finding: Finding) -> Ladder:
    """In proportion to the operating pressure's excess. The code's limit on the setting may rule it out."""
    present, verdict = finding.fact("set_pressure"), finding.verdict
    if present and verdict.value and verdict.limit and verdict.value > verdict.limit > 0:
        for more in (1.0, 1.01, 1.03):
            yield _reset(finding, "raise", rounded(more * present * verdict.value / verdict.limit, math.ceil))


def lower_operating_pressure(finding: Finding) -> Ladder:
    """On each record that states one above the limit."""
    most = rounded(finding.verdict.limit or 0.0, math.floor, 3)
    above = [
        record["tag"]
        for record in (finding.record, *finding.items())
        if "operating_pressure" in record and level(record["operating_pressure"], "Pa(g)", _atmosphere(finding)) > most
    ]
    if most and above:
        title = f"operate at no more than {finding.show(most, 'Pa(g)')}"
        yield Candidate(title, {(tag, "operating_pressure"): {"gauge": most} for tag in above})
