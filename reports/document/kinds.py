"""The kinds of report, and the chapters of the two that show a run."""

from collections.abc import Callable

from reports import coverage
from reports.document import figures, findings, followup, loads, register, rupture, summary
from reports.document.added import added_tables
from reports.document.calculations import Calculations
from reports.document.change import change_report
from reports.document.compose import compose
from reports.document.outline import Document
from reports.document.revalidation import revalidation_report
from reports.evidence import Evidence
from reports.shown_state import reading_of
from reports.wording import counted, listed


def site_report(evidence: Evidence, system: str) -> Document:
    """How a whole run stands, with a calculation sheet for each finding."""
    reading, sections = reading_of(evidence, system), evidence["sections"]
    calculations = Calculations.of_findings(reading)
    chapters = [
        summary.of_site(reading, sections),
        findings.worst_first(reading, calculations.anchors),
        followup.of_run(sections),
        *added_tables(evidence),
        register.lines(reading, sections),
        register.wanted(reading),
        register.direct_changes(reading, sections),
        figures.of_networks(reading),
        loads.for_pipe_stress(reading),
        calculations.chapter(),
    ]
    return compose(
        evidence,
        reading,
        chapters,
        kind="Pressure relief report",
        subject=evidence["site"] or "Site not named",
        headline=summary.headline(reading),
        facts={"Scope": coverage.scope(reading, sections)},
        notices=coverage.notices(reading, sections),
    )


def dossier(evidence: Evidence, system: str) -> Document:
    """All that is known of some records, with a calculation sheet for every verdict."""
    reading, sections = reading_of(evidence, system), evidence["sections"]
    calculations = Calculations.of_all(reading)
    chapters = [
        findings.every_verdict(reading, calculations.anchors),
        rupture.in_brief(reading),
        followup.of_run(sections),
        *added_tables(evidence),
        register.wanted(reading),
        register.records(reading, sections),
        register.direct_changes(reading, sections, of_records=False),
        figures.of_records(reading),
        loads.for_pipe_stress(reading),
        calculations.chapter(),
    ]
    return compose(
        evidence,
        reading,
        chapters,
        kind="Equipment dossier",
        subject=listed(reading.tags, 4),
        headline=summary.headline(reading),
        facts={"Scope": f"{listed(reading.tags)}: {counted(len(reading.verdicts), 'verdict')}, each with its sheet"},
        notices=coverage.notices(reading, sections),
    )


KINDS: dict[str, Callable[[Evidence, str], Document]] = {
    "site": site_report,
    "dossier": dossier,
    "change": change_report,
    "revalidation": revalidation_report,
}


def draw(evidence: Evidence, system: str = "si") -> Document:
    """The report that the evidence stands for, in `si` or `us` units."""
    return KINDS[evidence["kind"]](evidence, system)
