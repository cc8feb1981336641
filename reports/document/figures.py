"""The chapters of drawings."""

from reports.document.outline import Chapter
from reports.drawings import figures_for, margin_chart, network_figures
from reports.markup import macro
from reports.shown_state import Reading


def of_networks(reading: Reading) -> Chapter:
    """Each flare network, and the worst path of each of its events."""
    pieces = [macro("figure", figure) for figure in network_figures(reading.results, reading.system, reading.records)]
    return Chapter("networks", "Flare networks", pieces)


def of_margins(reading: Reading) -> Chapter:
    """How near its limit each verdict is."""
    chart = margin_chart(verdict for verdict in reading.verdicts if not verdict.is_at_limit and verdict.limit != 0)
    lead = (
        "Left out, and not counted: values that are chosen at their limit, as a set pressure is at the MAWP, and rules "
        "that have no margin, such as those on protection and on test dates."
    )
    return Chapter("margins", "Margins", [macro("lead", lead) + macro("figure", chart)] if chart else [])


def of_records(reading: Reading) -> Chapter:
    """The figures of a dossier. An item's sketch stands with its causes."""
    several = len(reading.tags) > 1
    pieces = [
        macro("figure", figure, tag if several else "")
        for tag in reading.tags
        if reading.record(tag)["kind"] != "equipment"
        for figure in figures_for(tag, reading.results, reading.system, reading.records)
    ]
    return Chapter("figures", "Figures", pieces)
