"""Another valve or disk, and changes to how it is installed."""

import math
from collections.abc import Sequence
from typing import Any

from checker.advice.candidates import ENTERED_RESULTS, Candidate, Finding, Ladder, at, rounded, without
from checker.advice.ladders.pipes import resized_run
from checker.advice.pipe_changes import SIZES, inches, sizes_above
from rules.errors import NeedsEntry, OutOfRange
from rules.judging import Record
from rules.judging.sheets import TUBE_RUPTURE
from rules.physics import valves

MOST_BLOWDOWN = 15
"""Per cent. A valve that blows down further would reseat below most operating pressures."""
OF_ITS_MAKE = ("model", "serial_number", "outlet_rating")
OF_ITS_SIZE = ("orifice_area", "discharge_coefficient", "combination_factor")
OF_ITS_SPRING = ("opening_time", "spring_constant", "moving_mass", "spring")


def _replaced(device: Record, *keys: str) -> dict[tuple[str, str], Any]:
    """The edits that take out what was certified of the old valve, which the new one has not earned."""
    return at(device["tag"], "", dict.fromkeys((*OF_ITS_MAKE, *keys))) | without(device, "back_pressure_factor")


def bellows(finding: Finding) -> Ladder:
    """In place of a conventional valve."""
    if finding.record.get("type") == "conventional":
        edits = _replaced(finding.record, "cold_set_pressure") | {(finding.tag, "type"): "bellows"}
        yield Candidate("fit a balanced bellows valve", edits)


def pilot(finding: Finding) -> Ladder:
    """It stays tight nearer to its set pressure than a spring-loaded valve."""
    if finding.record.get("type") in ("conventional", "bellows"):
        edits = _replaced(finding.record, "cold_set_pressure", *OF_ITS_SPRING) | {(finding.tag, "type"): "pilot"}
        yield Candidate("fit a pilot-operated valve", edits)


def reverse_buckling(finding: Finding) -> Ladder:
    """Such a rupture disk bears a higher operating pressure."""
    record = finding.record
    if (record.get("type") == "rupture-disk" or record.get("upstream_disk")) and not record.get("reverse_buckling"):
        edits = at(finding.tag, "", {"reverse_buckling": True, "combination_factor": None})
        yield Candidate("fit a reverse-buckling rupture disk", edits)


def shorter_interval(finding: Finding) -> Ladder:
    """Where the interval itself is in doubt. It is no help to a test that is overdue."""
    for years in (10, 5) if finding.verdict.status == "review" else ():
        if finding.record.get("test_interval", 0) > 12 * years:
            yield finding.change(f"test it every {years} years", test_interval=12 * years)


def more_blowdown(finding: Finding) -> Ladder:
    """In whole per cent."""
    present = finding.fact("blowdown")
    for percent in range(math.floor(present * 100 + 1e-6) + 1, MOST_BLOWDOWN + 1) if present else ():
        yield finding.change(f"raise the blowdown to {percent} %", blowdown={"share": percent / 100})


def other_orifices(device: Record, direction: int) -> Ladder:
    """The next six letters, upward for a `direction` of 1 and downward for -1."""
    letters = list(valves.ORIFICE_AREAS)[::direction]
    try:
        area = device.get("orifice_area")
        present = valves.nearest_letter(area) if area else valves.orifice_letter(device.get("size", ""))
    except (NeedsEntry, OutOfRange):
        return
    for letter in letters[letters.index(present) + 1 :][:6]:
        size = valves.STANDARD_SIZES[letter]
        edits = _replaced(device, *OF_ITS_SIZE, *OF_ITS_SPRING) | {(device["tag"], "size"): size}
        edits |= without(device, *ENTERED_RESULTS, "discharge_coefficient")
        # A pipe may not be narrower than the valve's connection.
        for side, connection in zip(("inlet", "outlet"), size.split(letter), strict=True):
            edits |= resized_run(device, side, min(stocked for stocked in SIZES if stocked >= float(connection)))
        yield Candidate(f"fit a {size} valve", edits)


def larger_orifice(finding: Finding) -> Ladder:
    """With pipes at least as wide as its connections."""
    return other_orifices(finding.record, 1)


def smaller_orifice(finding: Finding) -> Ladder:
    """Its lower rated flow loses less in the same pipes."""
    return other_orifices(finding.record, -1)


def larger_disks(devices: Sequence[Record]) -> Ladder:
    """Each rupture disk among the devices, with its piping."""
    for disk in devices:
        if disk.get("type") == "rupture-disk" and disk.get("inlet"):
            for size in sizes_above(inches(disk if disk.get("size", "").endswith(" in") else disk["inlet"][-1])):
                edits = _replaced(disk) | {(disk["tag"], "size"): f"{size:g} in"} | without(disk, *ENTERED_RESULTS)
                edits |= resized_run(disk, "inlet", size) | resized_run(disk, "outlet", size)
                yield Candidate(f"enlarge {disk['tag']} and its piping to {size:g} in", edits)


def larger_disk(finding: Finding) -> Ladder:
    """If the device is one."""
    return larger_disks([finding.record])


def spare_in_service(finding: Finding) -> Ladder:
    """A spare on the same item, lined up beside the device."""
    sheet = finding.trials.result(finding.verdict, {})["sheets"][finding.verdict.sheet]
    for tag in map(str, sheet["links"].get("sharing", ())):
        if finding.trials.records[tag].get("role") == "spare":
            yield Candidate(f"put the spare {tag} into service as an additional device", {(tag, "role"): "additional"})


def stronger_supports(finding: Finding) -> Ladder:
    """Rated for the force as it is."""
    for factor in (1, 2) if finding.verdict.scenario == TUBE_RUPTURE else (1,):
        if rating := rounded(factor * (finding.verdict.value or 0.0), math.ceil, 2):
            yield finding.change(f"strengthen the supports to {finding.show(rating, 'N')}", support_rating=rating)


def stronger_outlet(finding: Finding) -> Ladder:
    """A valve whose maker allows the back pressure as it is."""
    if rating := rounded(finding.verdict.value or 0.0, math.ceil, 2):
        title = f"fit a valve whose maker allows {finding.show(rating, 'Pa(g)')} at the outlet"
        yield Candidate(title, _replaced(finding.record) | {(finding.tag, "outlet_rating"): {"gauge": rating}})


def secured(finding: Finding) -> Ladder:
    """Whichever of the two the device lacks; then both."""
    record, needed = finding.record, []
    if record.get("block_valves") == "unsecured":
        needed.append(finding.change("lock or seal the block valves open", block_valves="sealed-open"))
    if record.get("telltale") is False:
        needed.append(finding.change("fit a telltale between the rupture disk and the valve", telltale=True))
    yield from needed
    if len(needed) == 2:
        yield Candidate(", and ".join(title for title, _ in needed), {**needed[0].edits, **needed[1].edits})
