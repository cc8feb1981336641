"""Practical changes to one pipe, as the keys to replace in it."""

from collections.abc import Iterator
from typing import Any, TypeAlias

from rules.errors import OutOfRange
from rules.physics import piping

Pipe: TypeAlias = dict[str, Any]

SIZES = (0.5, 0.75, 1, 1.5, 2, 3, 4, 6, 8, 10, 12, 14, 16, 18, 20, 24, 30, 36, 42, 48)
"""The nominal sizes that plants stock, in inches."""
SCHEDULES = ("STD", "40", "XS", "80", "120", "160")
PLATES = (0.008, 0.010, 0.012, 0.016, 0.020, 0.025, 0.032, 0.040, 0.050)
"""Walls for what is rolled from plate, or given by its dimensions."""


def inches(pipe: Pipe) -> float | None:
    """The pipe's nominal size, or the least one that is as wide as its bore."""
    if "size" in pipe:
        return piping.nominal_inches(pipe["size"])
    bore = pipe.get("inside_diameter")
    return next((size for size in SIZES if bore and piping.outside_diameter(f"{size:g} in") >= bore), None)


def sizes_above(size: float | None, steps: int = 4) -> list[float]:
    """The next larger sizes."""
    return [] if size is None else [larger for larger in SIZES if larger > size][:steps]


def _wall(size: str, schedule: str) -> float | None:
    try:
        return piping.pipe_dimensions(size, schedule)[1]
    except OutOfRange:
        return None


def resized(pipe: Pipe, size: float) -> Pipe:
    """The pipe in a larger size, in its own schedule if that size is made in it. Nothing if it is that large."""
    if (inches(pipe) or size) >= size:
        return {}
    name = f"{size:g} in"
    if "wall" in pipe:
        return {"size": name, "schedule": None, "inside_diameter": None}
    schedule = next(choice for choice in (pipe.get("schedule", "STD"), "STD") if _wall(name, choice))
    return {"size": name, "schedule": schedule, "inside_diameter": None}


def heavier(pipe: Pipe) -> Iterator[tuple[str, Pipe]]:
    """The pipe with ever thicker walls, each with its name."""
    if "size" in pipe and "schedule" in pipe:
        present = pipe.get("wall") or _wall(pipe["size"], pipe["schedule"]) or 0.0
        walls = {wall: name for name in reversed(SCHEDULES) if (wall := _wall(pipe["size"], name)) and wall > present}
        for wall in sorted(walls):
            yield f"schedule {walls[wall]}", {"schedule": walls[wall], "wall": None, "inside_diameter": None}
    elif "wall" in pipe:
        for wall in PLATES:
            if wall > pipe["wall"]:
                bore = pipe.get("inside_diameter")
                narrowed = {"inside_diameter": round(bore - 2 * (wall - pipe["wall"]), 5)} if bore else {}
                if narrowed.get("inside_diameter", 1) > 0:
                    yield f"a wall of {wall * 1000:g} mm", {"wall": wall, **narrowed}
