"""The two worked examples of the Energy Institute's guidelines."""

import functools
from typing import Any, NamedTuple

from rules.engine.verdict import Result
from validation.stability import fact
from validation.table import Section, judged


class Figure(NamedTuple):
    """A published figure, and ours."""

    example: str
    name: str
    published: str
    ours: float


def _line(outside: float, wall: float, flow: float) -> Result:
    """A line behind a nitrogen letdown. Its dimensions are in mm."""
    scenario: dict[str, Any] = {
        "flow": f"{flow} kg/s",
        "fluid": {"phase": "gas", "molar_mass": 28, "k": 1.4},
        "pressure": "10 bara",
        "temperature": "300 K",
        "upstream_pressure": "90 bara",
        "upstream_temperature": "300 K",
    }
    pipe = {"inside_diameter": f"{outside - 2 * wall} mm", "wall": f"{wall} mm", "support_span": "6 m"}
    return judged("line", {"tag": "EI", **pipe, "branches": "2 in", "scenarios": [scenario]})


@functools.cache
def figures() -> list[Figure]:
    """The flow of the second is chosen to give the example's level: that goes with 20·log of the flow."""
    turbulence = _line(168.275, 7.112, 1.0)
    sound = _line(168.3, 7.11, 10 ** ((164.4 - fact(turbulence, "sound_power")) / 20))
    first, second = "168.275 × 7.112 mm, medium-stiff supports", "168.3 × 7.11 mm at 164.4 dB (D.2.3)"
    return [
        Figure(first, "Fv", "18022", fact(turbulence, "vibration_factor")),
        Figure(second, "s", "68.229", fact(sound, "wall_shortfall")),
        Figure(second, "B", "152.2", fact(sound, "acoustic_load")),
        Figure(second, "log N", "9.90", fact(sound, "log_cycles_to_failure")),
    ]


def as_published(figure: Figure) -> str:
    """Our figure, to as many decimals as the published one."""
    return f"{figure.ours:.{len(figure.published.partition('.')[2])}f}"


def sections() -> list[Section]:
    """This subject's part of the page."""
    rows = [[figure.example, figure.name, figure.published, as_published(figure)] for figure in figures()]
    text = (
        "The examples of the Energy Institute's guidelines (2008), as public transcriptions quote them. The guidelines "
        "themselves were not read. No published figure checks the other classes of span, or the factors for a branch."
    )
    return [Section("Likelihood of fatigue failure", text, [["Example", "Figure", "Published", "Ours"], *rows])]
