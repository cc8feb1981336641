"""An SVG drawing, built from presentation attributes only: a strict content security policy forbids styles."""

from collections.abc import Iterable, Sequence
from html import escape
from typing import NamedTuple
from unicodedata import east_asian_width

from markupsafe import Markup

from reports.wording import printable

Point = tuple[float, float]

WIDTH = 680
"""Across a printed page a unit is about a quarter of a millimetre, and the usual lettering 8 pt."""
LETTERING, SMALL = 11.0, 10.0
FONT = "Liberation Sans, Arial, Helvetica, sans-serif"
INK, MUTED, GRID, WASH, PAPER, BLUE = "#1c2530", "#5a6572", "#d5dae0", "#eef1f4", "#ffffff", "#1f4e79"
COLOURS = {"fail": "#a8201a", "review": "#a86400", "incomplete": "#4a5568", "pass": "#2d6a4f"}
DASHED, DOTTED, CHAIN = "6 3", "1.5 2.5", "9 3 2 3"


class Figure(NamedTuple):
    """A drawing. `title` and `caption` are plain text; `svg` is safe markup, to be scaled to the page's width."""

    title: str
    caption: str
    svg: Markup


def text_width(text: str, size: float = LETTERING) -> float:
    """About how wide a text is set, erring on the wide side."""
    return size * sum(map(_letter_width, text))


def _letter_width(letter: str) -> float:
    if letter in "MWmw%@…" or east_asian_width(letter) in "WF":
        return 1.0
    if letter in " .,:;'|!ijltfrI()/-\N{NARROW NO-BREAK SPACE}":
        return 0.33
    return 0.74 if letter.isupper() else 0.58


def fitted(text: str, room: float, size: float = LETTERING) -> str:
    """The text on one line. If it is too wide it loses its middle, since tags differ most at their ends."""
    text = " ".join(text.split())
    short, kept = text, min(len(text), int(room / size * 3))
    while text_width(short, size) > room and kept > 1:
        kept -= 1
        short = text[: kept - kept // 2] + "…" + text[len(text) - kept // 2 :]
    return short


def spread(wanted: Sequence[float], gap: float, low: float, high: float) -> list[float]:
    """Places for labels, in the same order: near those wanted, `gap` apart, and between the bounds if they fit."""
    order = sorted(range(len(wanted)), key=wanted.__getitem__)
    places = list(wanted)
    for index in order:
        places[index] = max(places[index], low)
        low = places[index] + gap
    for index in reversed(order):
        places[index] = min(places[index], high)
        high = places[index] - gap
    return places


def _written(value: object) -> str:
    return f"{value:.2f}".rstrip("0").rstrip(".") if isinstance(value, float) else escape(printable(str(value)))


class Canvas:
    """Collects shapes. `role` names a shape's meaning in a `data-role` attribute."""

    def __init__(self) -> None:
        self._shapes: list[str] = []

    def _add(self, element: str, content: str = "", /, **attributes: object) -> None:
        given = "".join(
            f' {name.replace("_", "-")}="{_written(value)}"' for name, value in attributes.items() if value != ""
        )
        self._shapes.append(f"<{element}{given}>{_written(content)}</{element}>" if content else f"<{element}{given}/>")

    def line(
        self, points: Iterable[Point], colour: str = INK, width: float = 1.0, dash: str = "", role: str = ""
    ) -> None:
        """Straight strokes from point to point."""
        style = {"fill": "none", "stroke": colour, "stroke_width": width, "stroke_dasharray": dash}
        self._add("polyline", points=_listed(points), **style, data_role=role)

    def shape(self, points: Iterable[Point], fill: str, outline: str = "", role: str = "") -> None:
        """A closed shape."""
        self._add("polygon", points=_listed(points), fill=fill, stroke=outline, data_role=role)

    def box(
        self, x: float, y: float, width: float, height: float, fill: str, outline: str = "", role: str = ""
    ) -> None:
        """A rectangle from its upper left corner."""
        self._add("rect", x=x, y=y, width=width, height=height, fill=fill, stroke=outline, data_role=role)

    def dot(self, x: float, y: float, radius: float, fill: str, outline: str = "", role: str = "") -> None:
        """A circle."""
        self._add("circle", cx=x, cy=y, r=radius, fill=fill, stroke=outline, data_role=role)

    def text(
        self,
        x: float,
        y: float,
        text: str,
        anchor: str = "start",
        *,
        colour: str = INK,
        size: float = LETTERING,
        bold: bool = False,
        room: float = WIDTH,
    ) -> None:
        """One line of text whose middle is at height `y`, shortened to fit the room and kept on the canvas."""
        stretch = 1.08 if bold else 1.0
        if text := fitted(text, room / stretch, size):
            width = stretch * text_width(text, size)
            before = {"start": 0, "middle": width / 2, "end": width}[anchor]
            x = min(max(x, before), WIDTH - width + before)
            style = {"fill": colour, "font_size": size, "font_weight": "bold" * bold, "text_anchor": anchor}
            self._add("text", text, x=x, y=y + 0.35 * size, **style)

    def mark(self, x: float, y: float, status: str, size: float = 4.0, role: str = "") -> None:
        """A status as a shape: cross, triangle, ring or dot. Anything else is the open square of `unchecked`."""
        colour = COLOURS.get(status, MUTED)
        if status == "fail":
            arm = [(0, -0.4), (0.7, -1.1), (1.1, -0.7)]
            corners = [*arm, *((-b, a) for a, b in arm), *((-a, -b) for a, b in arm), *((b, -a) for a, b in arm)]
            self.shape([(x + size * a, y + size * b) for a, b in corners], colour, role=role)
        elif status == "review":
            self.shape([(x, y - 1.1 * size), (x + size, y + 0.8 * size), (x - size, y + 0.8 * size)], colour, role=role)
        elif status == "incomplete":
            self.dot(x, y, 0.85 * size, PAPER, colour, role)
        elif status == "pass":
            self.dot(x, y, 0.65 * size, colour, role=role)
        else:
            self.box(x - 0.7 * size, y - 0.7 * size, 1.4 * size, 1.4 * size, PAPER, colour, role)

    def key(self, x: float, y: float, statuses: Iterable[str]) -> None:
        """A row that says what the marks mean."""
        for status in statuses:
            self.mark(x + 4, y, status)
            self.text(x + 13, y, status, colour=MUTED, size=SMALL)
            x += 28 + text_width(status, SMALL)

    def figure(self, title: str, caption: str, height: float) -> Figure:
        """The finished drawing."""
        return Figure(
            title,
            caption,
            Markup(
                f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {height:.0f}" role="img" '
                f'font-family="{FONT}" stroke-linejoin="round"><title>{_written(title)}</title>'
                f"{''.join(self._shapes)}</svg>"
            ),
        )


def _listed(points: Iterable[Point]) -> str:
    return " ".join(f"{_written(x)},{_written(y)}" for x, y in points)
