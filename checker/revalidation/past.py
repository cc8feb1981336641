"""How a site stood at the end of a day."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date
from typing import Any

from checker.changes.proposals import PENDING, Proposal, list_proposals
from checker.findings.finding import Finding
from checker.findings.tracking import list_findings
from checker.register.revisions import Revision, read_revisions
from checker.register.settings import site_settings
from checker.revalidation.schedule import Due, revalidations_due
from checker.runs.latest_results import read_placings, verdicts_at
from checker.runs.logged_run import latest_run_number
from checker.site import Site
from checker.steps import NotFound, moment_of
from rules.engine.verdict import Verdict


@dataclass(frozen=True)
class PastState:
    """All as it was logged by then. Nothing is judged again."""

    day: date
    site: dict[str, Any]
    run: int | None
    """The latest run by then."""
    revisions: dict[str, Revision]
    """The records that were in service."""
    verdicts: list[Verdict]
    """The latest of each record by then, worst first."""
    not_judged: list[str]
    """The records that no run had yet judged in that revision."""
    findings: list[Finding]
    proposals: list[Proposal]
    """Those that were open, and the temporary changes in force."""
    revalidations: list[Due]

    def as_json(self) -> dict[str, Any]:
        """The form that `as-of --json` prints."""
        return vars(self) | {
            "revisions": [revision.as_evidence() for revision in self.revisions.values()],
            **{
                name: [each.as_json() for each in getattr(self, name)] for name in ("verdicts", "findings", "proposals")
            },
        }


def state_as_of(site: Site, day: date, tags: Collection[str] | None = None) -> PastState:
    """The whole site, or some of its records, at the end of a day in UTC."""
    with site.reading():
        moment = moment_of(site, day)
        revisions = read_revisions(site, tags, until=moment.until)
        if absent := sorted(set(tags or ()) - revisions.keys()):
            raise NotFound(f"Not in service on {day}: {', '.join(absent)}.")
        placings = read_placings(site, revisions.keys(), until=moment.until)
        proposals = list_proposals(site, states=PENDING, as_of=moment)
        return PastState(
            day,
            site_settings(site, until=moment.until),
            latest_run_number(site, until=moment.until) or None,
            revisions,
            sorted(verdicts_at(site, placings.values()), key=lambda verdict: verdict.severity),
            [tag for tag, each in revisions.items() if tag not in placings or placings[tag].revision != each.entry],
            list_findings(site, tags=tags, as_of=moment),
            [each for each in proposals if tags is None or set(tags) & set(each.tags)],
            revalidations_due(site, as_of=moment),
        )
