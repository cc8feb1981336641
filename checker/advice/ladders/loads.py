"""Changes that lower a computed relief load, and the replacement of an entered result."""

import math

from checker.advice.candidates import Candidate, Finding, Ladder, rounded
from rules.judging import Record
from rules.judging.asking import input_label

ENVIRONMENT_FACTORS = (0.3, 0.15, 0.075)
"""The first rows of API 521's table for insulation that stays on in a fire."""
TRIMS = {"flow_coefficient": "Cv", "metric_flow_coefficient": "Kv"}
COMPUTED_AS = {
    "rated_flow": "computed_rated_flow",
    "inlet_loss": "computed_inlet_loss",
    "built_up_back_pressure": "computed_back_pressure",
    "required_flow": "computed_load",
}


def computed_scenario(finding: Finding) -> tuple[str, Record]:
    """The verdict's scenario with its path, if its load is computed; otherwise both are empty."""
    path, scenario = finding.scenario()
    return ("", {}) if "required_flow" in scenario else (path, scenario)


def items_in_fire(finding: Finding) -> list[Record]:
    """The equipment from which the scenario's fire load is computed."""
    _, scenario = computed_scenario(finding)
    return finding.items() if scenario.get("fire") or scenario.get("cause") == "fire" else []


def locked_bypass(finding: Finding) -> Ladder:
    """That of the control valve which fails open."""
    path, scenario = computed_scenario(finding)
    if scenario.get("bypass_flow_coefficient"):
        yield Candidate("lock the control valve's bypass shut", {(finding.tag, f"{path}bypass_flow_coefficient"): 0.0})


def smaller_trim(finding: Finding) -> Ladder:
    """In that control valve, by tenths down to half."""
    path, scenario = computed_scenario(finding)
    for key in TRIMS.keys() & scenario.keys():
        for share in (0.9, 0.8, 0.7, 0.6, 0.5):
            most = rounded(share * scenario[key], math.floor, 2)
            title = f"fit the control valve with a trim of {TRIMS[key]} {most:g} at most"
            yield Candidate(title, {(finding.tag, path + key): most})


def drainage(finding: Finding) -> Ladder:
    """Where the record says that there is none."""
    if tags := [item["tag"] for item in items_in_fire(finding) if item.get("drainage") is False]:
        title = f"provide drainage and prompt fire-fighting at {' and '.join(tags)}"
        yield Candidate(title, {(tag, "drainage"): True for tag in tags})


def fireproofing(finding: Finding) -> Ladder:
    """Ever more insulation."""
    for factor in ENVIRONMENT_FACTORS:
        if tags := [item["tag"] for item in items_in_fire(finding) if item.get("environment_factor", 1) > factor]:
            title = f"give {' and '.join(tags)} fireproof insulation with an environment factor of {factor:g}"
            yield Candidate(title, {(tag, "environment_factor"): factor for tag in tags})


def computed_value(finding: Finding) -> Ladder:
    """In place of the entered one that the verdict names."""
    key, (path, _) = finding.verdict.where, finding.scenario()
    if path and (computed := finding.fact(COMPUTED_AS.get(key, ""))):
        label = input_label(path + key, finding.tag, {finding.tag: finding.record})
        title = f"replace the entered {label} by the computed one"
        yield Candidate(title, {(finding.tag, path + key): rounded(computed, math.ceil)})
