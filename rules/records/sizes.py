"""Sizes of valves, disks and pipes, and pipe schedules: from any usual spelling to one canonical text."""

import functools
import re

from rules.records.numbers import NUMBER, plain_signs, split_quantity
from rules.records.spelling import Doubtful, Unreadable, quoted

INCHES_OF_DN = {6: 0.125, 8: 0.25, 10: 0.375, 15: 0.5, 20: 0.75, 25: 1, 32: 1.25, 40: 1.5, 50: 2, 65: 2.5, 80: 3}
INCHES_OF_DN |= {90: 3.5} | {25 * inches: inches for inches in (4, 5, *range(6, 82, 2))}
NOMINAL_INCHES = frozenset(INCHES_OF_DN.values())
SMALLEST_BARE_DN, LARGEST_BARE_INCHES = 15, 48
"""A size without a unit is unclear only between these."""

SCHEDULES: tuple[str, ...] = ("5", "10", "20", "30", "40", "60", "80", "100", "120", "140", "160")
SCHEDULES += ("STD", "XS", "XXS", "5S", "10S", "40S", "80S")
OTHER_SCHEDULE_NAMES = {"STANDARD": "STD", "STDWT": "STD", "XH": "XS", "XXH": "XXS"}

INLETS = {
    "D": (0.5, 1.5),
    "E": (0.5, 2),
    "F": (0.75, 2),
    "G": (1, 3),
    "H": (1.25, 3),
    "J": (1.5, 4),
    "K": (2, 4),
    "L": (2, 6),
    "M": (3, 6),
    "N": (3, 6),
    "P": (3, 6),
    "Q": (4, 8),
    "R": (6, 8),
    "T": (6, 10),
}
"""The inlets, in inches, on which each API 526 orifice is plausible: the standard's own and a size or so around."""

WIDEST_OUTLET = 4
"""Times the inlet."""

SIZES_AS_NUMBERS = {100: "1E2", 150: "1.5E2"}

INCH_MARK = r"""(?:INCHES|INCH|IN\b\.?|IN(?=X)|''|["”“″])"""
PART = r"(?:[0-9]+[ -])?[0-9]/[0-9]|[0-9]*[.,][0-9]+|[0-9]+"
NOMINAL = re.compile(rf"(?:(NPS|DN|NB)[ -]?)?({PART})[ -]?(?:({INCH_MARK}|MM) ?)?(NPS|DN|NB)?")
WALL = re.compile(r"(?:WT|WALL|THK)[ .:=]*(.+)|(.+?) ?(?:WT|W\.T\.|WALL|THK)\.?")
END = rf"(?:DN ?)?(?:{PART}) ?(?:{INCH_MARK}|MM)?"
GAP = "[ X×*/,-]*"
VALVE_SIZES = (
    re.compile(rf"(?P<inlet>{END}){GAP}(?P<letter>[A-WYZ]){GAP}(?P<outlet>{END})"),
    re.compile(rf"(?P<inlet>{END}) ?[X×*] ?(?P<outlet>{END})(?:[ ,(/-]*(?P<letter>[A-Z])\)?)?"),
    re.compile(rf"(?P<letter>[A-Z])(?:[ ,(-]+(?P<inlet>{END}) ?[X×*] ?(?P<outlet>{END})\)?)?"),
)


def parse_pipe_size(text: str) -> str:
    """A nominal size as `2 in`, from `2"`, `NPS 2`, `DN50`, `50 NB` and the like."""
    found = NOMINAL.fullmatch(plain_signs(text).upper())
    if not found:
        raise Unreadable(f"{quoted(text)} is not a nominal size; write it as 2 in or DN50")
    number = split_quantity(found[2])[0]
    marks = {found[1], found[3], found[4]} - {None, "NB"}
    metric, in_inches = bool(marks & {"DN", "MM"}), bool(marks - {"DN", "MM"})
    readings = set()
    if not metric and number in NOMINAL_INCHES and (in_inches or number <= LARGEST_BARE_INCHES):
        readings.add(number)
    if not in_inches and number in INCHES_OF_DN and (metric or number >= SMALLEST_BARE_DN):
        readings.add(INCHES_OF_DN[int(number)])
    if len(readings) > 1 and "NB" in found.groups():
        readings.remove(number)
    if len(readings) > 1:
        raise Unreadable(f"{quoted(text)} could be {number:g} in or DN{number:g}; write one of those")
    if not readings:
        raise Unreadable(f"{quoted(text)} is not a nominal pipe size; for another bore give the inside diameter")
    return f"{readings.pop():g} in"


def parse_schedule(text: str) -> str:
    """A schedule as `40`, `STD` or `10S`, from `Sch.40`, `schSTD`, `S-40` and the like."""
    name = re.sub(r"^(SCHEDULE|SCHED|SCH|S(?=[0-9/]))[.:/]*|\.0*$", "", re.sub("[ -]", "", plain_signs(text).upper()))
    name = OTHER_SCHEDULE_NAMES.get(name, name)
    if name not in SCHEDULES:
        raise Unreadable(f"{quoted(text)} is not a pipe schedule; use one of {', '.join(SCHEDULES)}, or give wall")
    return name


@functools.lru_cache(maxsize=4096)
def split_wall(text: str) -> dict[str, str]:
    """What a schedule's cell holds: `schedule`, or `wall` for a text such as `9.53 mm WT`."""
    if found := WALL.fullmatch(plain_signs(text).upper()):
        thickness = found[1] or found[2]
        if NUMBER.match(thickness):
            return {"wall": thickness.lower()}
    return {"schedule": text}


@functools.lru_cache(maxsize=4096)
def split_pipe(text: str) -> dict[str, str]:
    """What a size's cell holds: `size`, and `schedule` or `wall` too for a text such as `NPS 2 SCH STD`."""
    plain = plain_signs(text).upper()
    size = NOMINAL.match(plain)
    rest = plain[size.end() :].lstrip(" ,;/-") if size else ""
    if not size or not rest:
        return {"size": text}
    wall = split_wall(re.sub("^[X×] ?(?=[0-9])", "", rest))
    if "schedule" in wall:
        try:
            parse_schedule(rest)
        except Unreadable:
            return {"size": text}
    return {"size": size[0].strip(" -"), **wall}


def parse_valve_size(text: str) -> str:
    """A device's size: `2J3`, the orifice alone as `J`, the connections alone as `0.75x1`, or a disk's `2 in`."""
    plain = re.sub(r" ?\bORIFICE\b ?", "", plain_signs(text).upper())
    if re.fullmatch(r"1[05]0(\.0*)?|1([.,][05]0*)?E\+0*2", plain):
        size = SIZES_AS_NUMBERS[int(split_quantity(plain)[0])]
        message = f"{quoted(text)} is not a size; write {size} for the valve size, or DN{plain} for a disk"
        raise Doubtful(message, size, f"the number {plain} is read as the valve size {size}, which it was made from")
    if NOMINAL.fullmatch(plain):
        return parse_pipe_size(plain)
    found = next(filter(None, (pattern.fullmatch(plain) for pattern in VALVE_SIZES)), None)
    if not found:
        cause = "holds more than one size" if len(re.findall("[0-9] ?[D-T] ?[0-9]", plain)) > 1 else "is not a size"
        raise Unreadable(f"{quoted(text)} {cause}; write one such as 2J3, J, 3/4 x 1, or 2 in for a disk")
    letter = found["letter"]
    if letter and letter not in INLETS:
        raise Unreadable(f"{quoted(text)} has no API 526 orifice ({', '.join(INLETS)}); give the orifice area instead")
    if not found["inlet"]:
        return letter
    inlet, outlet = _connection(found["inlet"], text), _connection(found["outlet"], text)
    if not inlet <= outlet <= WIDEST_OUTLET * inlet:
        raise Unreadable(f"{quoted(text)} is implausible: an outlet of {outlet:g} in on an inlet of {inlet:g} in")
    if letter and not INLETS[letter][0] <= inlet <= INLETS[letter][1]:
        raise Unreadable(f"{quoted(text)} is implausible: orifice {letter} does not go with an inlet of {inlet:g} in")
    return f"{inlet:g}{letter or 'x'}{outlet:g}"


def _connection(part: str, text: str) -> float:
    try:
        # No valve has a connection of 20 inches that is not marked as such.
        return float(parse_pipe_size(f"{part} NB").removesuffix(" in"))
    except Unreadable:
        raise Unreadable(f"{quoted(text)} is implausible: {part.strip()} is not a nominal size") from None
