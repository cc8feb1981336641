"""Turns evidence into a file, and logs that it was issued."""

import hashlib
import os
from collections.abc import Iterable
from functools import cache, partial
from pathlib import Path
from typing import NamedTuple

from checker.issuing.of_run import run_evidence
from checker.ledger import bodies
from checker.progress import Progress, silent
from checker.site import Site
from reports.evidence import Evidence
from reports.files import write_whole
from reports.pdf.layout import require_pango
from reports.pdf.workers import in_worker, start_workers
from reports.units import SYSTEMS
from rules.errors import BadInput

FORMS = ("pdf", "html", "xlsx")


class Issued(NamedTuple):
    """A report that the ledger has an entry for."""

    content: bytes
    form: str
    sha256: str
    pages: int
    """0 unless it is a PDF."""
    entry: int
    evidence: Evidence
    warning: str = ""
    """What its reader should know of how it was printed."""


def check_destination(path: str | os.PathLike[str]) -> None:
    """Refuses, before any work is done, a report that could not be written."""
    if _form_of(path) == "pdf":
        in_worker(require_pango)


def _form_of(path: str | os.PathLike[str]) -> str:
    target = Path(path)
    form = target.suffix.lower().removeprefix(".")
    if form not in FORMS:
        raise BadInput(f"Cannot tell what to write to {path}. End its name in .pdf, .html or .xlsx.")
    if target.is_dir():
        raise BadInput(f"Cannot write {path}: it is a folder. Give a file's name.")
    if not target.parent.is_dir():
        raise BadInput(f"Cannot write {path}: there is no folder {target.parent}.")
    if not os.access(target.parent, os.W_OK):
        raise BadInput(f"Cannot write {path}: you may not write in {target.parent.resolve()}.")
    return form


def issue(site: Site, evidence: Evidence, form: str = "pdf", units: str = "si", progress: Progress = silent) -> Issued:
    """Draws a report of any kind from its evidence, signs it if it is a PDF, and logs it."""
    if form not in FORMS or units not in SYSTEMS:
        raise BadInput(f"A report is {', '.join(FORMS)}, in the units {' or '.join(SYSTEMS)}; not {form} in {units}.")
    if form == "xlsx" and evidence["kind"] not in ("site", "dossier"):
        raise BadInput(f"A {evidence['kind']} report is a PDF or HTML. Only that of a run can be a workbook.")
    content, pages, warning = _made(site, evidence, form, units, progress)
    digest = hashlib.sha256(content).hexdigest()
    runs = [state["run"]["number"] for state in evidence["states"].values() if state["run"]]
    body = bodies.ReportBody(
        sha256=digest,
        form=form,
        units=units,
        pages=pages,
        runs=runs,
        scope=evidence["scope"],
        checkpoint=evidence["checkpoint"]["size"],
    )
    if control := evidence["sections"].get("control"):
        body["document"] = control["document"]
    entry = site.append(bodies.REPORT, evidence["kind"], body)
    return Issued(content, form, digest, pages, entry.number, evidence, warning)


def _made(site: Site, evidence: Evidence, form: str, units: str, progress: Progress) -> tuple[bytes, int, str]:
    if form == "xlsx":
        from reports.workbook import verdict_workbook

        return verdict_workbook(evidence, units), 0, ""
    from reports.document import as_html, draw

    if form == "html":
        return as_html(draw(evidence, units)), 0, ""
    from reports.pdf.printing import as_pdf
    from reports.signing import seal_drawn
    from reports.signing.certificates import describe

    identity = site.identity
    signed = evidence | {"sections": evidence["sections"] | {"signer": describe(identity.certificate)}}
    pdf = cache(lambda: as_pdf(draw(signed, units), partial(progress, "Writing the report")))
    return seal_drawn(lambda: pdf().content, signed, identity, identity.timestamp_url), pdf().pages, pdf().warning


def write_issued(
    site: Site, evidence: Evidence, path: str | os.PathLike[str], units: str = "si", progress: Progress = silent
) -> Issued:
    """Issues a report in the form that the file's name asks for. The file appears whole or not at all."""
    issued = issue(site, evidence, _form_of(path), units, progress)
    write_whole(path, issued.content)
    return issued


def write_report(
    site: Site,
    path: str | os.PathLike[str],
    *,
    run: int | None = None,
    tags: Iterable[str] = (),
    units: str = "si",
    progress: Progress = silent,
    plant_unit: str | None = None,
    sheets: str | None = None,
    document_number: str | None = None,
    revision: str | None = None,
) -> Issued:
    """Writes a logged run, the latest by default, as a signed `.pdf`, or as `.html` or `.xlsx`.

    With `tags` it is their dossier, from the latest run that holds them. With `plant_unit` it is that unit's
    report. `units` is `si` or `us`. `sheets` chooses the calculation sheets: `worst`, `all` or `none`. The
    `document_number` and the `revision` follow on from the last report of the same scope, unless they are given.
    """
    if _form_of(path) == "pdf":
        start_workers()
    evidence = run_evidence(
        site, run, tags, units, plant_unit=plant_unit, sheets=sheets, document_number=document_number, revision=revision
    )
    return write_issued(site, evidence, path, units, progress)
