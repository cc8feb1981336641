"""What each kind of job does. Its arguments are plain JSON, so that any worker can take it up."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from checker import api
from checker.findings.acceptances import has_unaccepted_findings
from checker.issuing import issue, run_evidence
from checker.progress import Progress
from checker.service.access.roles import APPROVER, ENGINEER, READ, STAFF, Access
from checker.service.jobs.files import Files, chosen_profile, single, uploaded_change
from checker.site import Site
from reports.evidence import Evidence
from reports.wording import listed

Outcome = tuple[dict[str, Any], Files]
"""A job's result, and the files that it made."""


def _check(
    site: Site,
    files: Files,
    progress: Progress,
    profile: str | None = None,
    signs_off: str | None = None,
    **options: Any,
) -> Outcome:
    checked = api.check(
        site,
        files.get("files", ()),
        profile=chosen_profile(site, profile, files),
        mapping=single(files, "mapping"),
        may_be_empty=False,
        progress=progress,
        **options,
    )
    imported = checked.imported and checked.imported.as_json()
    return checked.run.as_json() | {
        "imported": imported,
        "notice": checked.notice,
        "open_findings": has_unaccepted_findings(site, checked.placings),
    }, {}


def _report(
    site: Site, files: Files, progress: Progress, form: str = "pdf", units: str = "si", **subject: Any
) -> Outcome:
    evidence, name = _evidence(site, files, progress, units, **subject)
    issued = issue(site, evidence, form, units, progress)
    result = {"name": f"{name}.{form}", "form": form, "bytes": len(issued.content)}
    result |= {"sha256": issued.sha256, "pages": issued.pages, "entry": issued.entry, "warning": issued.warning}
    return result, {"made": [(f"{name}.{form}", issued.content)]}


def _evidence(
    site: Site,
    files: Files,
    progress: Progress,
    units: str,
    of: str = "run",
    number: int | None = None,
    tags: Sequence[str] = (),
    profile: str | None = None,
    **of_run: Any,
) -> tuple[Evidence, str]:
    """The evidence, and a name for its file. The `tags` of a change are those that it retires."""
    if of == "change":
        change, chosen = uploaded_change(site, files, tags)[0], chosen_profile(site, profile, files)
        assessment = api.assess_change(site, change, profile=chosen, progress=progress)
        return api.change_evidence(site, assessment, units=units), "change"
    if of == "proposal":
        return api.proposal_evidence(site, number or 0, units), f"proposal-{number}"
    if of == "revalidation":
        number = api.read_signoff(site, number).number
        return api.revalidation_evidence(site, number, units), f"revalidation-{number}"
    evidence = run_evidence(site, number, tags, units, **of_run)
    run = evidence["states"]["current"]["run"]
    name = tags[0] if len(tags) == 1 else evidence["sections"]["plant_unit"] or evidence["kind"]
    return evidence, f"{name}-run-{run and run['number']}"


def _verify(site: Site, files: Files, progress: Progress, of: str) -> Outcome:
    trusted = [each for name, content in files.get("trust", ()) for each in api.read_certificates(content, name)]
    if of == "ledger":
        return api.verify_site(site, trusted, progress).as_json(), {}
    _, content = single(files, "report") or ("", b"")
    return api.verify_report(content, site, trusted, progress).as_json(), {}


class Task(NamedTuple):
    """The work, and who must be allowed it at the moment when it starts."""

    work: Callable[..., Outcome]
    access: Access


TASKS = {"check": Task(_check, ENGINEER), "report": Task(_report, STAFF), "verification": Task(_verify, READ)}


def access_to(kind: str, arguments: dict[str, Any]) -> Access:
    """Who may have a job done. A signer may start the check for a sign-off, which takes no file and no profile."""
    return APPROVER if "signs_off" in arguments else TASKS[kind].access


def title_of(kind: str, arguments: dict[str, Any], files: Files) -> str:
    """A job in a few words."""
    names = listed([name for name, _ in (*files.get("files", ()), *files.get("report", ()))], 3)
    tags, of, number = listed(list(arguments.get("tags", ())), 3), arguments.get("of", "run"), arguments.get("number")
    if kind == "check":
        return f"Check of {names or tags or 'the whole register'}"
    if kind == "verification":
        return f"Verification of {names or f'the {of}'}"
    if of == "change":
        return f"Report of a change: {names or tags}"
    if unit := arguments.get("plant_unit"):
        return f"Report of the plant unit {unit}"
    return f"Dossier of {tags}" if tags else f"Report of {f'{of} {number}' if number else f'the latest {of}'}"
