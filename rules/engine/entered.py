"""Reading an entered value from a record, by a fact's key."""

import functools
from collections.abc import Iterator, Sequence
from typing import Any

ATMOSPHERE = "atmosphere"
"""What `discharges_to` holds for the open air."""
PROCESS = "process"
"""What it holds for a return to the process, unless a header has that tag."""
NO_EVENT = "none"
"""What `event` holds for a scenario that relieves alone."""
STANDARD_ATMOSPHERE = 101325.0
UNKNOWN = "unknown"
"""In a record or any part of one, this lists the keys whose values are stated to be unknown, as by `TBD`."""
PLACES = ("scenario", "pipe", "site")


@functools.lru_cache(maxsize=1024)
def split_key(key: str) -> tuple[str, tuple[str, ...]]:
    """Where a key starts (`record`, `scenario`, `pipe` or `site`), and its steps from there."""
    head, *rest = key.split(".")
    return (head, tuple(rest)) if head in PLACES and rest else ("record", (head, *rest))


def path_of(place: str, steps: Sequence[str], paths: Sequence[str]) -> str:
    """The path that a user would type, such as `inlet.1.length`."""
    prefix = {"scenario": paths[0], "pipe": paths[1]}.get(place, "")
    return prefix + ".".join(steps)


def value_at(record: Any, path: str) -> Any:
    """What a record holds at a path whose list positions count from 1; None if nothing."""
    for step in path.split("."):
        if isinstance(record, list) and step.isdecimal() and 0 < int(step) <= len(record):
            record = record[int(step) - 1]
        elif isinstance(record, dict):
            record = record.get(step)
        else:
            return None
    return record


def unknown_paths(part: Any, at: str = "") -> Iterator[str]:
    """The path of each value in a record, or in a part or list of one, that is stated to be unknown."""
    if isinstance(part, dict) and isinstance(part.get(UNKNOWN), list):
        yield from (at + name for name in part[UNKNOWN] if name not in part)
    for step, inner in part.items() if isinstance(part, dict) else enumerate(part, 1):
        if isinstance(inner, dict | list):
            yield from unknown_paths(inner, f"{at}{step}.")


def level(entered: dict[str, float], unit: str, atmosphere: float) -> float:
    """A pressure level, entered as gauge or absolute, in `Pa(g)` or `Pa(a)`."""
    if "gauge" in entered:
        return entered["gauge"] if unit == "Pa(g)" else entered["gauge"] + atmosphere
    return entered["absolute"] if unit == "Pa(a)" else entered["absolute"] - atmosphere


def difference(entered: Any, unit: str, whole: Any) -> Any:
    """A pressure difference, entered in Pa or as a share of `whole`, in `Pa` or as a share (unit `1`)."""
    if isinstance(entered, dict):
        return entered["share"] if unit == "1" else entered["share"] * whole
    return entered / whole if unit == "1" else entered
