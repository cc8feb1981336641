"""A vessel to scale above grade, with its liquid, the reach of a pool fire, and the wall that is wetted within it."""

import math
from itertools import pairwise
from typing import NamedTuple

from reports.drawings.canvas import (
    BLUE,
    CHAIN,
    COLOURS,
    DASHED,
    INK,
    MUTED,
    PAPER,
    SMALL,
    WASH,
    Canvas,
    Figure,
    Point,
    spread,
)
from reports.drawings.logged import LoggedSheet
from reports.units import show
from rules.physics.loads.vessel import FIRE_HEIGHT

LIQUID, FIRE = "#d6e4f2", COLOURS["fail"]
LEFT, RIGHT, LABELS, TOP, TALLEST = 30.0, 430.0, 462.0, 22.0, 270.0
STEPS = 24
"""Straight pieces in half a head."""


class Vessel(NamedTuple):
    """In metres. Heights are above grade."""

    outline: list[Point]
    width: float
    bottom: float
    top: float
    level: float
    wetted_to: float
    size: str


def vessel_figure(item: LoggedSheet, system: str) -> Figure | None:
    """The sketch of an item whose shape and dimensions are known."""
    if not (vessel := _vessel(item, system)):
        return None
    low, high = min(vessel.bottom, 0.0), max(vessel.top, FIRE_HEIGHT)
    scale = min(TALLEST / (high - low), (RIGHT - LEFT - 40) / vessel.width)

    def y_of(height: float) -> float:
        return TOP + scale * (high - height)

    def placed(points: list[Point]) -> list[Point]:
        return [((LEFT + RIGHT) / 2 + scale * x, y_of(height)) for x, height in points]

    canvas = Canvas()
    canvas.box(LEFT, y_of(0), RIGHT - LEFT, 7.0, WASH)
    canvas.shape(placed(vessel.outline), PAPER)
    if vessel.level > vessel.bottom:
        canvas.shape(placed(_below(vessel.outline, vessel.level)), LIQUID, role="liquid")
    canvas.line(placed(vessel.outline), INK, 1.2, role="vessel")
    if vessel.wetted_to > vessel.bottom:
        canvas.line(placed(_below(vessel.outline, vessel.wetted_to)), FIRE, 3.2, role="wetted")
    marks = [
        (0.0, "Grade", INK, ""),
        (FIRE_HEIGHT, f"Reach of a pool fire, {show(FIRE_HEIGHT, 'm', system)}", FIRE, CHAIN),
    ]
    if vessel.bottom:
        marks.append((vessel.bottom, f"Lowest point, {show(vessel.bottom, 'm', system)}", MUTED, DASHED))
    if vessel.level > vessel.bottom:
        depth = show(vessel.level - vessel.bottom, "m", system)
        marks.append((vessel.level, f"Liquid, {depth} deep", BLUE, DASHED))
    foot = y_of(low) + 24
    places = spread([y_of(mark[0]) for mark in marks], 14, 8, foot - 14)
    for (height, label, colour, dash), y in zip(marks, places, strict=True):
        canvas.line([(LEFT, y_of(height)), (RIGHT, y_of(height))], colour, 0.9, dash, role=label.partition(",")[0])
        canvas.line([(RIGHT, y_of(height)), (LABELS - 6, y)], colour, 0.5)
        canvas.text(LABELS, y, label, colour=colour)
    canvas.text(LEFT, foot, vessel.size, colour=MUTED, size=SMALL, room=RIGHT - LEFT)
    area = item.number("wetted_area")
    if vessel.wetted_to > vessel.bottom and area is not None:
        canvas.line([(LABELS, foot), (LABELS + 18, foot)], FIRE, 3.2)
        canvas.text(LABELS + 25, foot, f"Wetted area {show(area, 'm2', system)}", bold=True)
    return canvas.figure("The vessel in a pool fire", _caption(item, vessel), foot + 12)


def _vessel(item: LoggedSheet, system: str) -> Vessel | None:
    shape, diameter, height = item.value("item_shape"), item.number("item_diameter"), item.number("item_height")
    length, depth = item.number("item_length"), item.number("head_depth")
    wetted, bottom = item.number("wetted_height"), item.number("item_elevation") or 0.0
    if shape == "sphere" and diameter:
        length, depth = 0.0, diameter / 2
    if not (shape and diameter and height) or length is None or depth is None or wetted is None:
        return None
    level = min(height if (stated := item.number("liquid_level")) is None else stated, height)
    if shape == "sphere" and level:
        wetted = max(wetted, diameter / 2)
    is_upright, radius = shape == "vertical", diameter / 2
    angles = [math.pi / 2 * step / STEPS for step in range(STEPS + 1)]
    if is_upright:
        lower = [(radius * math.sin(a), depth * (1 - math.cos(a))) for a in angles]
    else:
        lower = [(0.0, 0.0), *((length / 2 + depth * math.sin(a), radius * (1 - math.cos(a))) for a in angles)]
    side = [*lower, *((x, height - rise) for x, rise in reversed(lower))]
    outline = [(x, bottom + rise) for x, rise in (*((-x, rise) for x, rise in reversed(side)), *side)]
    size = f"Diameter {show(diameter, 'm', system)}" + f", {show(length, 'm', system)} between tangents" * bool(length)
    width = diameter if is_upright else length + 2 * depth
    return Vessel(outline, width, bottom, bottom + height, bottom + level, bottom + wetted, size)


def _below(outline: list[Point], height: float) -> list[Point]:
    """The part of an outline, which runs from the top down and up again, that lies under a height."""
    kept = []
    for (x0, y0), (x1, y1) in pairwise(outline):
        if y0 <= height:
            kept.append((x0, y0))
        if (y0 <= height) != (y1 <= height):
            kept.append((x0 + (x1 - x0) * (height - y0) / (y1 - y0), height))
    return kept + outline[-1:] * (outline[-1][1] <= height)


def _caption(item: LoggedSheet, vessel: Vessel) -> str:
    if vessel.level <= vessel.bottom:
        return "To scale. The vessel is gas-filled, so no wall is wetted."
    if vessel.wetted_to <= vessel.bottom:
        return "To scale. The vessel stands above the reach of a pool fire at grade."
    parts = ["To scale. The heavy line is the wall that counts as wetted."]
    if item.value("item_shape") == "sphere":
        parts.append("A sphere counts at least to its equator.")
    if item.value("has_skirt"):
        parts.append("The area leaves out the head inside the skirt.")
    if not item.is_entered("liquid_level"):
        parts.append("No level is entered, so it is taken to be full.")
    if item.is_entered("wetted_area"):
        parts.append("The area is the one entered, not that of the drawing.")
    return " ".join(parts)
