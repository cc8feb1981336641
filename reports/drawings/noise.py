"""The third-octave spectrum of the noise outside a pipe."""

from collections.abc import Iterable

from reports.drawings.canvas import BLUE, COLOURS, DASHED, DOTTED, MUTED, SMALL, Canvas, Figure
from reports.drawings.graph import LEFT, RIGHT, Axis, Graph, Level
from reports.drawings.logged import LoggedSheet
from reports.units import show
from rules.physics.noise import BANDS

TOP, BOTTOM = 26.0, 166.0
RANGE = 50.0
"""Bands this many decibels below the whole add nothing to it, and fall off the scale."""


def noise_figure(sheets: Iterable[LoggedSheet], system: str) -> Figure | None:
    """The spectrum of the loudest of these pipes. None if no spectrum was logged."""
    heard = [
        (verdict.value, verdict.limit, sheet)
        for sheet in sheets
        if (verdict := sheet.verdicts.get("noise")) and verdict.value is not None and verdict.limit is not None
        if len(sheet.value("wall_passage", "bands") or ()) == len(BANDS)
    ]
    if not heard:
        return None
    whole, limit, sheet = max(heard, key=lambda found: found[0])
    canvas, width = Canvas(), (RIGHT - LEFT) / len(BANDS)
    graph = Graph(canvas, Axis([whole - RANGE, whole, limit], "dB(A)", system, BOTTOM, TOP), "Sound pressure level")
    for place, (band, below) in enumerate(zip(BANDS, sheet.value("wall_passage", "bands"), strict=True)):
        x, top = LEFT + width * place, graph.axis(whole - below)
        if top < BOTTOM:
            canvas.box(x + 1.5, top, width - 3, BOTTOM - top, "#7f9dbd", role=f"{band:g} Hz")
        if place % 3 == 1:
            label = f"{band / 1000:g}k" if band >= 1000 else f"{band:g}"
            canvas.line([(x + width / 2, BOTTOM), (x + width / 2, BOTTOM + 4)], MUTED, 0.8)
            canvas.text(x + width / 2, BOTTOM + 12, label, "middle", colour=MUTED, size=SMALL)
    canvas.text((LEFT + RIGHT) / 2, BOTTOM + 27, "Third-octave band, Hz", "middle", colour=MUTED)
    graph.level(Level(f"All bands {show(whole, 'dB(A)', system)}", whole, DOTTED, BLUE))
    graph.level(Level(f"Limit {show(limit, 'dB(A)', system)}", limit, DASHED, COLOURS["fail"]))
    graph.finish()
    place_name = ", ".join(filter(None, (sheet.tag, sheet.where, sheet.scenario)))
    caption = (
        "The A-weighted noise outside the pipe's wall, at the profile's distance, where and when it is loudest. "
        "The limit is for all bands together."
    )
    return canvas.figure(f"Noise spectrum: {place_name}", caption, BOTTOM + 36)
