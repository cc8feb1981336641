"""The kinds of report, and the chapters of the two that show a run."""

from collections.abc import Callable

from reports import coverage
from reports.design_basis import device_bases
from reports.document import equipment, fatigue, figures, findings, followup, loads, register, rupture, summary
from reports.document.added import added_tables
from reports.document.basis_table import design_basis
from reports.document.calculations import Calculations
from reports.document.change import change_report
from reports.document.compose import compose
from reports.document.concern_list import every_concern
from reports.document.data_sheet import data_sheets, every_scenario
from reports.document.field_checks import field_checks
from reports.document.outline import Document
from reports.document.revalidation import revalidation_report
from reports.document.scope import covered_and_not
from reports.document.title_block import statements_of
from reports.evidence import Evidence
from reports.shown_state import reading_of
from reports.wording import counted, listed


def site_report(evidence: Evidence, system: str) -> Document:
    """The design basis of a whole run, or of one plant unit in it."""
    reading, sections = reading_of(evidence, system), evidence["sections"]
    calculations, devices = Calculations.chosen(reading, sections), device_bases(reading)
    chapters = [
        summary.of_site(reading, sections),
        covered_and_not(reading, sections, devices),
        every_concern(reading, sections, calculations.anchors),
        design_basis(reading, devices),
        equipment.in_site_report(reading, devices),
        figures.of_networks(reading),
        register.others(reading),
        figures.of_margins(reading),
        followup.of_run(sections),
        *added_tables(evidence),
        register.wanted(reading),
        register.direct_changes(reading, sections),
        fatigue.ranking(reading),
        loads.for_pipe_stress(reading, is_whole=sections.get("sheets") == "all"),
        calculations.chapter(),
    ]
    names = evidence["site"] or "Site not named", sections.get("plant_unit")
    return compose(
        evidence,
        reading,
        chapters,
        kind="Pressure relief report",
        subject=", ".join(filter(None, names)),
        facts={"Scope": coverage.scope(reading, sections)} | statements_of(evidence),
        notices=coverage.notices(reading, sections),
        opens_at_once=True,
    )


def dossier(evidence: Evidence, system: str) -> Document:
    """All that is known of some records, each opening with its data sheet."""
    reading, sections = reading_of(evidence, system), evidence["sections"]
    calculations = Calculations.chosen(reading, sections, is_dossier=True)
    chapters = [
        data_sheets(reading, sections),
        every_concern(reading, sections, calculations.anchors),
        equipment.in_dossier(reading),
        every_scenario(reading),
        findings.every_verdict(reading, calculations.anchors),
        rupture.in_brief(reading),
        field_checks(reading),
        followup.of_run(sections),
        *added_tables(evidence),
        register.wanted(reading),
        register.records(reading, sections),
        register.direct_changes(reading, sections, of_records=False),
        figures.of_records(reading),
        loads.for_pipe_stress(reading, is_whole=True),
        calculations.chapter(),
    ]
    return compose(
        evidence,
        reading,
        chapters,
        kind="Equipment dossier",
        subject=listed(reading.tags, 4),
        facts={"Scope": f"{listed(reading.tags)}: {counted(len(reading.verdicts), 'verdict')}"}
        | statements_of(evidence),
        notices=coverage.notices(reading, sections),
        opens_at_once=True,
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
