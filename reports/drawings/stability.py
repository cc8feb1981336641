"""A valve's stability: where its force balance is spent, and its inlet's length against the four bands."""

from bisect import bisect_left
from typing import NamedTuple

from reports.drawings.canvas import BLUE, COLOURS, DASHED, INK, MUTED, PAPER, SMALL, WASH, WIDTH, Canvas, Figure
from reports.drawings.graph import Axis, draw_scale
from reports.drawings.logged import LoggedSheet
from reports.units import number, show, show_comparison, unit_for
from rules.facts.stability import BAND_EDGES

LOSSES = {"wave": BLUE, "friction": "#8fa9c4", "back pressure": WASH}
"""Dark, middling and light, so that they differ in black and white too."""
BALANCES = {
    "Closing": ("closing_wave_loss", "closing_friction_loss", "felt_back_pressure"),
    "Opening": ("opening_wave_loss", "opening_friction_loss", "felt_back_pressure"),
    "At required flow": ("part_lift_wave_loss", "part_lift_friction_loss", "reduced_felt_back_pressure"),
}
BAR_LEFT, BAR_RIGHT, BAR_TOP, BAR_STEP = 104.0, 556.0, 26.0, 42.0


class Band(NamedTuple):
    """How valve and inlet behave up to a multiple of the critical length."""

    name: str
    reach: float
    fill: str


BANDS = (
    Band("No coupling", BAND_EDGES[0], PAPER),
    Band("Strong coupling", BAND_EDGES[1], "#bcc6d1"),
    Band("High-frequency cycling", BAND_EDGES[2], "#d8dee5"),
    Band("Low-frequency cycling", 20.0, WASH),
)
"""The last band has no end; its drawing stops at this reach, or at a longer inlet."""
BAND_LEFT, BAND_WIDTH, BAND_TOP, BAND_BOTTOM = 10.0, 165.0, 30.0, 62.0


def balance_figure(relief: LoggedSheet, system: str) -> Figure | None:
    """A bar of losses for each force balance that was logged in full."""
    holding = relief.number("holding_pressure")
    logged = {
        label: [part for part in map(relief.number, names) if part is not None] for label, names in BALANCES.items()
    }
    bars = {label: parts for label, parts in logged.items() if len(parts) == len(LOSSES)}
    if holding is None or not bars:
        return None
    canvas, bottom = Canvas(), BAR_TOP + BAR_STEP * len(bars)
    axis = Axis([0.0, holding, *map(sum, bars.values())], "Pa", system, BAR_LEFT, BAR_RIGHT, 6)
    for row, (label, parts) in enumerate(bars.items()):
        y, spent = BAR_TOP + BAR_STEP * row, 0.0
        canvas.text(0, y + 9, label)
        for place, ((loss, fill), part) in enumerate(zip(LOSSES.items(), parts, strict=True)):
            canvas.box(axis(spent), y, axis(spent + part) - axis(spent), 18, fill, INK, f"{label} {loss}")
            spent += part
            x = BAR_LEFT + 150 * place
            canvas.box(x, y + 24, 8, 8, fill, INK)
            canvas.text(x + 12, y + 28, f"{loss} {show(part, 'Pa', system)}", colour=MUTED, size=SMALL)
        margin = show_comparison(spent, holding, "Pa", system).margin
        is_spent = margin.startswith("−")
        canvas.text(WIDTH, y + 9, margin, "end", colour=COLOURS["fail"] if is_spent else INK, bold=is_spent)
        upright = [(axis(holding), y - 7), (axis(holding), y + 22)]
        canvas.line(upright, PAPER, 4.4)
        canvas.line(upright, COLOURS["fail"], 1.6, role="limit")
    canvas.text(WIDTH, 10, "Balance", "end", colour=MUTED, size=SMALL)
    holds = f"Overpressure + blowdown {show(holding, 'Pa', system)}"
    canvas.text(min(axis(holding), BAR_RIGHT - 40), 10, holds, "middle", colour=COLOURS["fail"], size=SMALL)
    draw_scale(canvas, axis, bottom, "Pressure lost at the disk")
    caption = (
        "Overpressure and blowdown hold the valve open. The pressure wave in the inlet, friction and back pressure "
        "spend that allowance; a bar that passes the upright line is a negative balance."
    )
    return canvas.figure(f"Force balance: {relief.scenario}", caption, bottom + 36)


def bands_figure(relief: LoggedSheet, system: str) -> Figure | None:
    """The length that the wave travels, among the bands of the critical length."""
    length, critical = relief.number("wave_length"), relief.number("critical_length")
    if length is None or not critical:
        return None
    ends = [0.0, *(band.reach * critical for band in BANDS)]
    ends[-1] = max(ends[-1], 1.1 * length)
    canvas, unit = Canvas(), unit_for("m", system, critical)

    def shown(value: float) -> str:
        return unit.label(number(unit.convert(value)))

    def place(value: float) -> float:
        band = max(bisect_left(ends, value) - 1, 0)
        return BAND_LEFT + BAND_WIDTH * (band + (value - ends[band]) / (ends[band + 1] - ends[band]))

    for band, start, end in zip(BANDS, ends, ends[1:], strict=False):
        canvas.box(place(start), BAND_TOP, BAND_WIDTH, BAND_BOTTOM - BAND_TOP, band.fill, MUTED, band.name)
        canvas.text(place(start) + BAND_WIDTH / 2, BAND_TOP + 11, band.name, "middle", bold=start < length <= end)
        if band is not BANDS[-1]:
            canvas.text(place(end), BAND_BOTTOM + 11, shown(end), "middle", size=SMALL)
            canvas.text(place(end), BAND_BOTTOM + 23, f"{band.reach:g} × critical", "middle", colour=MUTED, size=SMALL)
    canvas.text(BAND_LEFT, BAND_BOTTOM + 11, "0", "middle", size=SMALL)
    canvas.line([(place(ends[1]), BAND_TOP - 4), (place(ends[1]), BAND_BOTTOM + 3)], COLOURS["fail"], 1.6, DASHED)
    x = place(length)
    canvas.box(BAND_LEFT, BAND_BOTTOM - 10, x - BAND_LEFT, 6, BLUE, role="inlet length")
    canvas.shape([(x, BAND_TOP), (x - 5, BAND_TOP - 10), (x + 5, BAND_TOP - 10)], BLUE)
    canvas.text(x, BAND_TOP - 19, f"Inlet {shown(length)}", "middle", colour=BLUE, bold=True)
    caption = (
        f"The critical length at full lift is {shown(critical)}. The inlet is measured from the valve to "
        "the first reflection point, and should end before the dashed line. Each band has its own scale."
    )
    return canvas.figure(f"Inlet length: {relief.scenario}", caption, BAND_BOTTOM + 32)
