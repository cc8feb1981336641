"""Inputs that a record leaves at a conservative default, and that could end its finding with no change to the plant."""

from collections.abc import Iterator
from typing import Any

from checker.advice.candidates import Finding
from checker.advice.ladders.loads import TRIMS, computed_scenario, items_in_fire
from checker.advice.sensitivity import OPENING_TIME

USUAL_XT, USUAL_COMBINATION, USUAL_LEVEL = 0.7, 0.98, 0.5
"""Those of a globe valve, of a certified pair of disk and valve, and of a drum that runs half full."""


def unclaimed_credits(finding: Finding) -> list[str]:
    """The paths of those that make the verdict pass at a usual value: each alone, or failing that, all together."""
    usual = dict(_usual_values(finding)) if finding.record["kind"] == "device" else {}
    enough = [place for place, value in usual.items() if finding.trials.passes(finding.verdict, {place: value})]
    if not enough and len(usual) > 1 and finding.trials.passes(finding.verdict, usual):
        enough = list(usual)
    return [path if tag == finding.tag else f"{tag}: {path}" for tag, path in enough]


def _usual_values(finding: Finding) -> Iterator[tuple[tuple[str, str], Any]]:
    record, tag = finding.record, finding.tag
    if finding.verdict.rule != "capacity":
        if finding.origin("opening_time") == "estimated":
            yield (tag, "opening_time"), OPENING_TIME[1] * finding.fact("opening_time")
        return
    if record.get("upstream_disk") and "combination_factor" not in record:
        yield (tag, "combination_factor"), USUAL_COMBINATION
    path, scenario = computed_scenario(finding)
    if TRIMS.keys() & scenario.keys() and "xt" not in scenario:
        yield (tag, f"{path}xt"), USUAL_XT
    for item in items_in_fire(finding):
        if "drainage" not in item:
            yield (item["tag"], "drainage"), True
        height = item.get("length" if item.get("shape") == "vertical" else "diameter")
        if height and not item.keys() & {"liquid_level", "wetted_area"}:
            yield (item["tag"], "liquid_level"), USUAL_LEVEL * height
