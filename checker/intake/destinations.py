"""Where a device discharges to, when that is not the tag of a known header."""

import re
from collections.abc import Mapping

from checker.intake.candidate import Candidate
from rules.engine.entered import ATMOSPHERE, PROCESS
from rules.records.spelling import Slips, letters, quoted

_INTO_THE_PROCESS = re.compile(
    r"(?i)\b(process|suction|upstream|downstream|return|recycle|tank|vessel|column|tower|separator|reservoir"
    r"|deaerator|(pump|compressor) inlet)\b"
)
_COLLECTED = re.compile(r"(?i)flare|header|\bhdr\b|vent|drain|blow ?down|sewer|sump|\bko\b|knock|slop|relief|atm")
_IN_THE_OPEN = re.compile(r"(to)?(open(drain|funnel|tundish)|tundish|funnel|pav(ing|ement))")
_NO_HEADER = "so the back pressure is missing until a header with this tag is imported"


def needs_no_header(candidate: Candidate) -> bool:
    """Whether its destination is the process, or may be a header that the register does not have yet."""
    to_process = (candidate.draft.kind, candidate.record["discharges_to"]) == ("device", PROCESS)
    return to_process or candidate.scrutiny.spreadsheet or candidate.awaits_header


def settle_destination(candidate: Candidate, kinds: Mapping[str, str], headers: Slips) -> None:
    """Reads a spreadsheet's destination that is no header's tag. `kinds` are those of all known tags."""
    record, path = candidate.record, "discharges_to"
    name, is_device = record[path], record["kind"] == "device"
    if is_device and name == PROCESS:
        return
    near = headers.of(name)
    if len(near) == 1 and letters(near[0]) == letters(name):
        record[path], notice = near[0], f"is read as the header {quoted(near[0])}"
    elif _IN_THE_OPEN.fullmatch(letters(name)):
        record[path], notice = ATMOSPHERE, "is read as the open air"
    elif is_device and (kinds.get(name) in ("equipment", "exchanger", "line") or _is_process(name)):
        record[path], notice = PROCESS, "is read as the process, whose pressure is the superimposed back pressure"
    elif name in kinds:
        return
    else:
        hint = f"; did you mean {quoted(near[0])}?" if near else ""
        candidate.scrutiny.notice(path, f"there is no header {quoted(name)}, {_NO_HEADER}{hint}")
        return
    if record[path] in (ATMOSPHERE, PROCESS) and letters(name) != PROCESS:
        record.setdefault("attributes", {}).setdefault("Destination", name)
    candidate.scrutiny.notice(path, f"{quoted(name)} {notice}")


def _is_process(name: str) -> bool:
    return bool(_INTO_THE_PROCESS.search(name)) and not _COLLECTED.search(name)
