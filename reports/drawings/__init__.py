"""Drawings of logged results, as inline SVG for a page or a PDF. Nothing is recomputed.

`results` and `records` are by tag, and should hold whole groups. `system` is `si` or `us`. What is not known is left
out, and a drawing with nothing to show is not made.
"""

from collections.abc import Iterable, Iterator, Mapping

from reports.drawings.canvas import Figure
from reports.drawings.discharge import path_figure
from reports.drawings.fatigue import span_figures
from reports.drawings.logged import LoggedSheet, sheets_of
from reports.drawings.margins import margin_chart
from reports.drawings.network import Network
from reports.drawings.noise import noise_figure
from reports.drawings.paths import worst_paths
from reports.drawings.piping import piping_figure
from reports.drawings.rupture import force_figure, pressure_figure
from reports.drawings.stability import balance_figure, bands_figure
from reports.drawings.tree import networks
from reports.drawings.vessel import vessel_figure
from rules.engine.verdict import Result
from rules.judging import Record

__all__ = ["Figure", "figures_for", "margin_chart", "network_figures", "sketch_of"]

MOST_PATHS = 30
DRAWN_ON = {
    "relief": (piping_figure, balance_figure, bands_figure),
    "rupture": (piping_figure,),
    "exchanger": (pressure_figure, force_figure),
    "equipment": (vessel_figure,),
}
"""The drawings that are made of each sheet of a subject."""


def figures_for(
    tag: str, results: Mapping[str, Result], system: str = "si", records: Mapping[str, Record] | None = None
) -> list[Figure]:
    """The drawings of one record's dossier. A header's has its network, if the `records` are given."""
    sheets = sheets_of(results[tag]) if tag in results else []
    figures = list(filter(None, _own_figures(sheets, system)))
    if records and records[tag]["kind"] == "header":
        (onward,) = (network for network in networks(records) if tag in network)
        figures += Network(onward, results, records, tag).figures(system)
    if any(sheet.subject == "header" or sheet.tags("header") for sheet in sheets):
        figures += _path_figures(results, system, tag)
    return figures + list(filter(None, [noise_figure(sheets, system)])) + span_figures(sheets, system)


def sketch_of(result: Result, scenario: str, system: str = "si") -> Figure | None:
    """The first drawing that needs no other record, from the given scenario if that has one."""
    sheets = sorted(sheets_of(result), key=lambda sheet: sheet.scenario != scenario)
    return next(filter(None, _own_figures(sheets, system)), None)


def _own_figures(sheets: Iterable[LoggedSheet], system: str) -> Iterator[Figure | None]:
    return (draw(sheet, system) for sheet in sheets for draw in DRAWN_ON.get(sheet.subject, ()))


def network_figures(
    results: Mapping[str, Result], system: str = "si", records: Mapping[str, Record] | None = None
) -> list[Figure]:
    """Each flare network that has a result, the worst path of each event, and the noise of the loudest header."""
    figures = []
    for onward in networks(records or {}):
        if records and not results.keys().isdisjoint(onward):
            figures += Network(onward, results, records).figures(system)
    headers = (sheet for result in results.values() if result["kind"] == "header" for sheet in sheets_of(result))
    return figures + _path_figures(results, system) + list(filter(None, [noise_figure(headers, system)]))


def _path_figures(results: Mapping[str, Result], system: str, through: str = "") -> list[Figure]:
    paths = worst_paths(results, through)
    figures = list(filter(None, (path_figure(path, system) for path in paths[:MOST_PATHS])))
    if figures and len(paths) > MOST_PATHS:
        rest = f" The paths of {len(paths) - MOST_PATHS} further events, none of them worse, are not drawn."
        figures[-1] = figures[-1]._replace(caption=figures[-1].caption + rest)
    return figures
