"""Changes to inlets, outlets, lines and headers."""

import math
from typing import Any

from checker.advice.candidates import Candidate, Finding, Ladder, at, rounded, without
from checker.advice.pipe_changes import Pipe, heavier, inches, resized, sizes_above
from rules.judging import Record
from rules.physics.piping import nominal_inches

SHORTEST_INLET = 0.15
STUDY_OF = {"inlet": "inlet_loss", "outlet": "built_up_back_pressure"}


def resized_run(device: Record, side: str, size: float, start: int = 0) -> dict[tuple[str, str], Any]:
    """The edits that bring each narrower pipe of one side up to a size."""
    edits: dict[tuple[str, str], Any] = {}
    for place, pipe in list(enumerate(device.get(side, ()), 1))[start:]:
        edits |= at(device["tag"], f"{side}.{place}.", resized(pipe, size))
    return edits


def _widened(device: Record, side: str, measured: list[Pipe], start: int = 0) -> Ladder:
    for size in sizes_above(min(filter(None, map(inches, measured)), default=None)):
        edits = resized_run(device, side, size, start) | without(device, STUDY_OF[side])
        yield Candidate(f"widen the {side} to {size:g} in", edits)


def wider_inlet(finding: Finding) -> Ladder:
    """The whole inlet, from its narrowest pipe up."""
    return _widened(finding.record, "inlet", finding.record.get("inlet", []))


def wider_outlet(finding: Finding) -> Ladder:
    """The same for the outlet."""
    return _widened(finding.record, "outlet", finding.record.get("outlet", []))


def as_wide_as_flange(finding: Finding) -> Ladder:
    """The side that the verdict names."""
    return (wider_inlet if finding.verdict.where == "inlet" else wider_outlet)(finding)


def shorter_inlet(finding: Finding) -> Ladder:
    """All its pipes alike, by tenths. A pipe cannot rise by more than its length, so the rise stays."""
    pipes = finding.record.get("inlet", ())
    if not all("length" in pipe for pipe in pipes):
        return
    for share in (0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3, 0.2, 0.1, 0.05):
        lengths = [max(math.floor(pipe["length"] * share * 100) / 100, abs(pipe.get("rise", 0.0))) for pipe in pipes]
        if sum(lengths) >= SHORTEST_INLET:
            edits = {(finding.tag, f"inlet.{place}.length"): length for place, length in enumerate(lengths, 1)}
            title = f"shorten the inlet to {finding.show(sum(lengths), 'm')}"
            yield Candidate(title, edits | without(finding.record, "inlet_loss"))


def _judged_pipe(finding: Finding) -> tuple[str, Pipe, str]:
    """The path to the pipe that the verdict is on, the pipe, and its name. The pipe is empty if there is none."""
    if finding.record["kind"] != "device":
        return "", finding.record, finding.tag
    for place, pipe in enumerate(finding.record.get("outlet", ()), 1):
        if finding.verdict.where == (pipe.get("name") or f"outlet {place}"):
            return f"outlet.{place}.", pipe, finding.verdict.where
    return "", {}, ""


def _wider(record: Record, steps: slice = slice(None)) -> Ladder:
    for size in sizes_above(inches(record))[steps]:
        yield Candidate(f"widen {record['tag']} to {size:g} in", at(record["tag"], "", resized(record, size)))


def wider_pipe(finding: Finding) -> Ladder:
    """The verdict's own pipe; in an outlet, with those that follow it."""
    path, pipe, _ = _judged_pipe(finding)
    if path:
        yield from _widened(finding.record, "outlet", [pipe], int(path.split(".")[1]) - 1)
    elif pipe:
        yield from _wider(pipe)


def wider_line(finding: Finding) -> Ladder:
    """The line on which the device stands."""
    if line := finding.trials.records.get(finding.record.get("mounted_on", "")):
        for title, edits in _wider(line):
            yield Candidate(title, {**edits, **without(finding.record, "inlet_loss")})


def heavier_wall(finding: Finding) -> Ladder:
    """For the verdict's own pipe."""
    path, pipe, name = _judged_pipe(finding)
    for wall, keys in heavier(pipe):
        edits = at(finding.tag, path, keys) | without(finding.record, "built_up_back_pressure")
        yield Candidate(f"use {wall} for {name}", edits)


def shorter_span(finding: Finding) -> Ladder:
    """The score moves only from one class of span to the next, so the longest span of each is tried."""
    path, pipe, name = _judged_pipe(finding)
    for kind in ("medium", "medium_stiff", "stiff"):
        span = math.floor(finding.fact(f"longest_{kind}_span") * 10) / 10
        if 0 < span < pipe.get("support_span", 0):
            title = f"support {name} at least every {finding.show(span, 'm')}"
            yield Candidate(title, {(finding.tag, f"{path}support_span"): span})


def tees(finding: Finding) -> Ladder:
    """In place of the weldolets, the narrowest first."""
    path, pipe, name = _judged_pipe(finding)
    branches = pipe.get("branches", ())
    sizes = sorted({branch["size"] for branch in branches if branch.get("fitting") != "tee"}, key=nominal_inches)
    for count in range(1, len(sizes) + 1):
        refitted = [branch | {"fitting": "tee"} if branch["size"] in sizes[:count] else branch for branch in branches]
        title = f"fit a forged tee in place of each {' and '.join(sizes[:count])} weldolet on {name}"
        yield Candidate(title, {(finding.tag, f"{path}branches"): refitted})


def wider_header(finding: Finding) -> Ladder:
    """One of the nearest headers downstream, by one size and then by two."""
    for step in range(2):
        for header in finding.trials.downstream(finding.tag)[:6]:
            yield from _wider(header, slice(step, step + 1))


def wider_headers(finding: Finding) -> Ladder:
    """All the headers from here to the end."""
    headers = [finding.record] * (finding.record["kind"] == "header") + finding.trials.downstream(finding.tag)
    for step, sizes in enumerate(("one size", "two sizes", "three sizes") if len(headers) > 1 else (), 1):
        edits: dict[tuple[str, str], Any] = {}
        for header in headers:
            for size in sizes_above(inches(header), step)[-1:]:
                edits |= at(header["tag"], "", resized(header, size))
        yield Candidate(f"widen each header from {headers[0]['tag']} to {headers[-1]['tag']} by {sizes}", edits)


def freer_tip(finding: Finding) -> Ladder:
    """A flare tip or seal downstream that loses less at the same flow."""
    tips = [header for header in finding.trials.downstream(finding.tag) if header.get("pressure_drop")]
    for share in (0.75, 0.5, 0.25):
        for tip in tips:
            drop = rounded(share * tip["pressure_drop"], math.floor, 2)
            title = f"cut the pressure drop of {tip['tag']} to {finding.show(drop, 'Pa')} at its stated flow"
            yield Candidate(title, {(tip["tag"], "pressure_drop"): drop})
