"""A report's document number and revision, which follow from the reports that the ledger has logged."""

import hashlib
import re
from collections.abc import Collection

import orjson

from checker.issuing.countersigning import latest_covering
from checker.ledger import bodies
from checker.site import Site
from checker.steps import Refused, required_text
from reports.evidence import Evidence
from reports.evidence.form import Control, DocumentNumber, Signature
from rules.errors import BadInput

LONGEST_NUMBER, LONGEST_REVISION = 48, 12
SUBSTANCE = ("coverage", "findings", "proposals", "documents")
"""The sections that can move after a run. Its units, its form and its choice of sheets make no new revision."""


def document_control(site: Site, evidence: Evidence, number: str | None = None, revision: str | None = None) -> Control:
    """The title block of a run's report. A number that was once given stays with the reports of that scope."""
    state, sections = evidence["states"]["current"], evidence["sections"]
    assert state["run"]
    unit = sections.get("plant_unit")
    series = ["unit", unit] if unit else [evidence["kind"], *sorted(evidence["scope"])]
    units = {each["record"].get("plant_unit") for each in state["revisions"] if each["record"]["tag"] in series[1:]}
    people = _people(site, state["run"]["number"], {unit} if unit else units or {None})
    content = _digest([series, state["run"], people, [sections.get(name) for name in SUBSTANCE]])
    logged = [entry.body for entry in site.entries(bodies.REPORT) if "document" in entry.body]
    if number is None:
        earlier = (body["document"]["number"] for body in logged[::-1] if body["document"]["series"] == series)
        number = next(earlier, None) or _first_number(series)
    else:
        number = _short_text(number, "the document number", LONGEST_NUMBER)
    # Only a signed issue uses up a revision.
    signed = [body["document"] for body in logged if body["form"] == "pdf" and body["document"]["number"] == number]
    if revision is None:
        revision = _next_revision(signed, content)
    else:
        revision = _short_text(revision, "the revision", LONGEST_REVISION)
        if any(each["revision"] == revision and each["content"] != content for each in signed):
            raise Refused(
                f"Revision {revision} of {number} has been issued with other content. "
                "Give another revision, or none to get the next."
            )
    return {
        "document": {"number": number, "revision": revision, "series": series, "content": content},
        "prepared": {"by": state["run"]["by"], "at": state["run"]["at"], "statement": ""},
        "checked": people.get("checked"),
        "approved": people.get("approved"),
    }


def _people(site: Site, run: int, units: Collection[str | None]) -> dict[str, Signature]:
    return {
        step: {"by": each.by, "at": each.at, "statement": each.statement}
        for step, each in sorted(latest_covering(site, run, units).items())
    }


def _digest(value: object) -> str:
    return hashlib.sha256(orjson.dumps(value)).hexdigest()[:16]


def _first_number(series: list[str]) -> str:
    kind, *names = series
    name = names[0] if len(names) == 1 and len(names[0]) <= 32 else _digest(names)[:8].upper()
    return {"site": "RDB-SITE", "unit": f"RDB-{name}", "dossier": f"RDS-{name}"}[kind]


def _short_text(text: str, what: str, longest: int) -> str:
    tidied = " ".join(required_text(text, what).split())
    if len(tidied) > longest:
        raise BadInput(f"Keep {what} to {longest} characters.")
    return tidied


def _next_revision(signed: list[DocumentNumber], content: str) -> str:
    """That of the same content, if it was issued. Otherwise 0, or the next free one: 1 after 0, and B after A."""
    if same := [each["revision"] for each in signed if each["content"] == content]:
        return same[-1]
    used = [each["revision"] for each in signed]
    revision = used[-1] if used else "0"
    while revision in used:
        if digits := re.search(r"[0-9]+$", revision):
            revision = revision[: digits.start()] + str(int(digits[0]) + 1).zfill(len(digits[0]))
        else:
            revision = chr(ord(revision) + 1) if re.fullmatch("[A-Ya-y]", revision) else f"{revision}.1"
    return revision
