"""What follows a tube rupture: the pressure on the low side, and the force at the exit, against time."""

from collections.abc import Mapping, Sequence

from reports.drawings.canvas import BLUE, CHAIN, COLOURS, DASHED, DOTTED, INK, Canvas, Figure, Point
from reports.drawings.graph import LEFT, RIGHT, Axis, Graph, Level, draw_scale
from reports.drawings.logged import LoggedSheet
from reports.units import show

TOP = 26.0
LINES = {
    "low_design_pressure": ("Design", DOTTED, INK),
    "low_test_pressure": ("Test", DASHED, COLOURS["review"]),
    "failure_pressure": ("Failure", CHAIN, COLOURS["fail"]),
}
ENTERED_PEAK = {"peak_pressure": ("Entered peak", "", INK)}
COMPUTED_PEAK = {"venting_peak": ("Peak", "", BLUE)}


def pressure_figure(exchanger: LoggedSheet, system: str) -> Figure | None:
    """The venting pressure, with the design, test and failure lines and the surge that comes before it.

    Where no device opens, or only a study's peak is known, there is no history, and the peak is a line.
    """
    history, surge = _history(exchanger, "pressure"), exchanger.number("reflected_surge")
    peaks = _levels(exchanger, ENTERED_PEAK if history else ENTERED_PEAK | COMPUTED_PEAK, system)
    if not history and not peaks:
        return None
    levels, side = (
        _levels(exchanger, LINES, system) + peaks,
        "channel" if exchanger.value("shell_is_source") else "shell",
    )
    others = [surge or 0.0, *(level.value for level in levels)]
    graph = _plot(history, f"Pressure in the {side}", "Pa(g)", system, 216.0, others)
    for level in levels:
        graph.level(level)
    caption = "Time counts from the start of venting." if history else "The peak is known, but not its course in time."
    caption += (
        f" Above the test line the {side} may deform. At the failure line its hoop stress is two thirds of the "
        "tensile strength."
    )
    if surge is not None:
        y = graph.axis(surge)
        graph.canvas.shape([(LEFT - 5, y), (LEFT, y - 5), (LEFT + 5, y), (LEFT, y + 5)], INK, role="surge")
        graph.name(surge, f"Surge {show(surge, 'Pa(g)', system)}")
        caption += " The diamond is the reflected surge, which comes first and lasts milliseconds."
    graph.finish()
    return graph.canvas.figure("Pressure after a tube rupture", caption, graph.axis.start + 36)


def force_figure(exchanger: LoggedSheet, system: str) -> Figure | None:
    """The net force at the exit of the relief piping. None for a closed system, which has none."""
    history = _history(exchanger, "exit_force", "exit_force_history") or _history(exchanger, "exit_force")
    if not any(force for _, force in history):
        return None
    graph = _plot(history, "Force at the exit", "N", system, 146.0)
    graph.finish()
    caption = (
        "The net force while the mixture vents, on the device that has the largest. It includes neither a dynamic "
        "load factor nor the first slug of liquid."
    )
    return graph.canvas.figure("Exit force after a tube rupture", caption, graph.axis.start + 36)


def _levels(exchanger: LoggedSheet, lines: Mapping[str, tuple[str, str, str]], system: str) -> list[Level]:
    return [
        Level(f"{name} {show(value, 'Pa(g)', system)}", value, dash, colour)
        for fact, (name, dash, colour) in lines.items()
        if (value := exchanger.number(fact)) is not None
    ]


def _history(exchanger: LoggedSheet, key: str, fact: str = "venting_history") -> list[Point]:
    times, values = (exchanger.value(fact, name) or () for name in ("time", key))
    return list(zip(times, values, strict=False))


def _plot(
    history: list[Point], quantity: str, unit: str, system: str, bottom: float, others: Sequence[float] = ()
) -> Graph:
    canvas = Canvas()
    graph = Graph(canvas, Axis([0.0, *others, *(value for _, value in history)], unit, system, bottom, TOP), quantity)
    if not history:
        return graph
    across = Axis([0.0, *(time for time, _ in history)], "s", system, LEFT, RIGHT, 8)
    draw_scale(canvas, across, bottom, "Time")
    graph.curve([(across(time), value) for time, value in history], "history")
    time, peak = max(history, key=lambda point: point[1])
    canvas.dot(across(time), graph.axis(peak), 3.2, BLUE, role="peak")
    graph.name(peak, f"Peak {show(peak, unit, system)}", BLUE)
    return graph
