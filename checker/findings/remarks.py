"""What the reports of a run say of its findings: who acts on them, and which are accepted."""

from typing import Any

from checker.findings.acceptances import finding_entries
from checker.findings.finding import Finding
from checker.findings.fixes import approved_fixes
from checker.findings.tracking import list_findings
from checker.site import Site
from reports.evidence import Evidence
from reports.shown_state import Reading, Remark, reading_of
from rules.judging.moves import alike, substance


def remark_on(finding: Finding) -> Remark | None:
    """What goes beside the verdict; None if nobody has done anything about it."""
    lines, briefs = [], [finding.note] if finding.note else []
    if finding.owner:
        due = f"{'overdue since' if finding.state == 'overdue' else 'due'} {finding.due}"
        due = due if finding.due else "with no date since it reopened"
        lines.append(f"Action for {finding.owner}, {due}: {finding.action}")
        briefs.append(f"With {finding.owner}, {due}.")
    if acceptance := finding.acceptance:
        lines += [
            f"Accepted until {acceptance.expires}, which does not change the verdict: {acceptance.request.reason}",
            f"Analysis: {acceptance.analysis}. Requested by {acceptance.request.by}, {acceptance.approval}.",
            *([finding.note] if finding.fix else []),
        ]
    elif finding.note:
        lines.append(finding.note)
    if not lines:
        return None
    return {
        "key": list(finding.verdict.key),
        "title": f"Finding {finding.id}",
        "lines": lines,
        "brief": " ".join(briefs),
    }


def finding_sections(site: Site, evidence: Evidence, units: str) -> dict[str, list[Any]]:
    """The findings that are assigned or accepted today, where the report's verdict is the one that they stand on."""
    handled = {entry.subject for entry in finding_entries(site, None, None)} | {key[0] for key in approved_fixes(site)}
    if not handled:
        return {}
    reading = reading_of(evidence, units)
    findings = [
        each for each in list_findings(site, tags=handled.intersection(reading.tags)) if _is_shown(each, reading)
    ]
    remarks = list(filter(None, map(remark_on, findings)))
    return {"remarks": remarks, "findings": [finding.as_json() for finding in findings]}


def _is_shown(finding: Finding, reading: Reading) -> bool:
    """An older run may hold another verdict under the same key, which nobody has accepted."""
    own = finding.verdict
    if finding.acceptance:
        return not finding.acceptance.grounds.upset_by_result(reading.trace(own.tag))
    return any(each.key == own.key and alike(substance(each), substance(own)) for each in reading.by_tag[own.tag])
