"""Changes against a tube rupture."""

import itertools
import math

from checker.advice.candidates import Candidate, Finding, Ladder, at
from checker.advice.ladders.valves import larger_disks, other_orifices
from checker.advice.pipe_changes import PLATES


def larger_relief(finding: Finding) -> Ladder:
    """Each of the exchanger's devices in turn. A study's peak pressure goes with the old one."""
    if finding.verdict.rule in ("shell-pressure", "shell-stress"):
        devices = [finding.trials.records[tag] for tag in finding.record.get("relieved_by", ())]
        for title, edits in itertools.chain(larger_disks(devices), *(other_orifices(d, 1) for d in devices)):
            yield Candidate(title, {**edits, (finding.tag, "peak_pressure"): None})


def thicker_vessel(finding: Finding) -> Ladder:
    """The low side's: the shell, or the channel where the shell is the source."""
    shell, tubes = (finding.record.get(side, {}) for side in ("shell", "tubes"))
    vessels = (
        ("shell", "shell", "shell.wall", shell),
        ("channel", "tubes", "tubes.channel.wall", tubes.get("channel", {})),
    )
    for name, side, path, vessel in vessels if finding.verdict.rule == "shell-stress" else ():
        for wall in PLATES:
            if wall > vessel.get("wall", math.inf):
                edits = at(finding.tag, "", {path: wall, f"{side}.measured_wall": None})
                yield Candidate(f"renew the {name} with a wall of {finding.show(wall, 'm')}", edits)
