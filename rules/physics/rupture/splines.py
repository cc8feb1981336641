"""SciPy's splines, read at one point without its overhead: a transient reads them many thousand times."""

import bisect

import numpy as np
from scipy.interpolate import NdBSpline, PchipInterpolator

from rules.physics.rupture.expansion import Array

BASIS = np.array([[1, 4, 1, 0], [-3, 0, 3, 0], [3, -6, 3, 0], [-1, 3, -3, 1]]) / 6
"""The weights of a cubic B-spline's four corners, by powers of the way from one knot to the next."""


class Curve:
    """A smooth curve through points, which never overshoots them."""

    def __init__(self, places: Array, values: Array) -> None:
        self._places = places[:-1].tolist()
        self._cubics = PchipInterpolator(places, values).c.T.tolist()

    def at(self, place: float) -> tuple[float, float]:
        """The value and the slope."""
        piece = max(bisect.bisect(self._places, place) - 1, 0)
        (a, b, c, d), x = self._cubics[piece], place - self._places[piece]
        return ((a * x + b) * x + c) * x + d, (3 * a * x + 2 * b) * x + c


class Surface:
    """Several quantities over an even grid, as a B-spline that rounds their corners and never overshoots them."""

    def __init__(self, rows: Array, columns: Array, values: Array) -> None:
        self._corners = np.pad(values, ((1, 1), (1, 1), (0, 0)), "reflect", reflect_type="odd")
        self._axes = [(float(nodes[0]), float(nodes[1] - nodes[0]), len(nodes)) for nodes in (rows, columns)]

    def over(self, rows: Array, columns: Array) -> Array:
        """The quantities over another grid."""
        knots = tuple(start + step * np.arange(-3, count + 3) for start, step, count in self._axes)
        found: Array = NdBSpline(knots, self._corners, 3)(np.stack(np.meshgrid(rows, columns, indexing="ij"), axis=-1))
        return found

    def at(self, row: float, column: float) -> tuple[list[float], list[float], list[float]]:
        """The quantities, their slopes along the rows' axis, and those along the columns'."""
        (i, down), (j, across) = _weights(row, *self._axes[0]), _weights(column, *self._axes[1])
        (value, by_row), (by_column, _) = (
            down @ (across @ self._corners[i : i + 4, j : j + 4]).swapaxes(0, 1)
        ).tolist()
        return value, by_row, by_column


def _weights(place: float, start: float, step: float, count: int) -> tuple[int, Array]:
    node = min(max(int((place - start) / step), 0), count - 2)
    x = (place - start) / step - node
    return node, np.array(((1, x, x * x, x**3), (0, 1 / step, 2 * x / step, 3 * x * x / step))) @ BASIS
