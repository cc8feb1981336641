"""Gathers a report's evidence from the ledger. Nothing is judged again."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import Any, cast

from checker.advice.remarks import advice_sections
from checker.changes.proposals import temporary_sections
from checker.concerns.best_remedy import best_remedies
from checker.concerns.following import MOST_SEARCHED
from checker.documents.attachments import list_documents
from checker.findings.remarks import finding_sections
from checker.issuing.countersigning import unit_in_run
from checker.issuing.numbering import document_control
from checker.ledger import bodies
from checker.register.revisions import Revision, require_tags, revision_entries, revisions_of
from checker.register.settings import direct_atmosphere_changes
from checker.register.skipping import may_bear_on, row_name, skipped_rows
from checker.runs.basis import own_copy
from checker.runs.due_days import turned_since
from checker.runs.logged_run import Run, latest_run_with, read_run
from checker.site import Site
from reports.evidence import FORMAT, Evidence, State
from reports.evidence.packed_result import MOST_PARSED, PackedResult
from reports.wording import listed
from rules.engine.grading import Grading
from rules.engine.verdict import Result, verdicts_of
from rules.errors import BadInput
from rules.judging.concerns import group_findings
from rules.judging.protection import Protection
from rules.software import software

SMALL_GROUP = 60
SHEETS = ("worst", "all", "none")
"""The choices of calculation sheets."""

Addition = Callable[[Site, Evidence, str], Mapping[str, list[Any]]]

ADDITIONS: list[Addition] = [finding_sections, temporary_sections]
"""Each is given the site, the evidence of a run and the reader's units, and returns more items for its sections.

`remarks` (see `reports.shown_state.Remark`) show with their verdicts, in `explain` too. Each of `tables` (`title`,
`lead`, and the `columns` and `rows` of a `reports.tables.Table`) becomes a chapter.
"""


def evidence_for(
    site: Site, kind: str, states: dict[str, State], sections: dict[str, Any], scope: Sequence[str] = ()
) -> Evidence:
    """Evidence of any kind, dated now and with the ledger's present checkpoint."""
    return {
        "format": FORMAT,
        "kind": kind,
        "program": f"reliefcheck {software()['reliefcheck']}",
        "site": next(iter(states.values()))["site"].get("site", ""),
        "scope": list(scope),
        "author": site.actor,
        "issued": site.now().isoformat(timespec="seconds"),
        "checkpoint": dict(site.checkpoint),
        "states": states,
        "sections": sections,
    }


def state_of(run: Run, tags: Sequence[str] = (), neighbours: bool = True) -> State:
    """A run as evidence: all of it, or what bears on some tags. Without `neighbours` it cannot be replayed."""
    held = list(run.manifest) if not tags else run.group_tags(tags) if neighbours else list(tags)
    revisions = [revision.as_evidence() for revision in run.revisions(held)]
    shown = _with_headers(tags, {revision["record"]["tag"]: revision["record"] for revision in revisions}) or held
    in_scope = set(tags or held)
    return {
        "run": {"number": run.number, "by": run.by, "at": run.at},
        "site": run.site,
        "profile": run.profile,
        "definitions": own_copy(run.definitions),
        "software": run.software,
        "revisions": [r if r["record"]["tag"] in in_scope else r | {"source": {}} for r in revisions],
        "results": _results(run, shown),
        "skipped": [row for row in run.skipped if not tags or may_bear_on(row, held)],
    }


def _results(run: Run, tags: Collection[str]) -> list[Result]:
    if len(tags) <= MOST_PARSED:
        return list(run.results(tags))
    return [cast(Result, PackedResult(content)) for content in run.contents(tags)]


def _with_headers(tags: Sequence[str], records: Mapping[str, Any]) -> list[str]:
    """The tags, and the records that their figures draw: a small group whole, of a large one what lies downstream."""
    if not tags or len(records) <= SMALL_GROUP:
        return list(records) if tags else []
    found: dict[str, None] = {}
    protection = Protection(list(records.values()))
    pending = [*tags, *(linked for tag in tags for linked in protection.linked(tag))]
    while pending:
        if (tag := pending.pop()) in records and tag not in found:
            found[tag] = None
            pending += [records[tag].get("discharges_to", ""), *records[tag].get("relieved_by", ())]
    return sorted(found)


def _on_worst_paths(run: Run, tags: Sequence[str], state: State) -> list[Result]:
    """In a large group, the further results that draw the worst paths through the headers among the tags."""
    records = {revision["record"]["tag"]: revision["record"] for revision in state["revisions"]}
    headers = [tag for tag in tags if records[tag]["kind"] == "header"]
    held = {result["tag"]: result for result in state["results"]}
    if not headers or len(held) == len(records):
        return []
    from reports.drawings.paths import worst_paths

    results = held | {result["tag"]: result for result in _results(run, records.keys() - held.keys())}
    paths = (path for header in headers for path in worst_paths(results, header))
    drawn = {sheet.tag for path in paths for sheet in (path.relief, *path.headers)}
    return [results[tag] for tag in sorted(drawn - held.keys())]


def run_holding(site: Site, number: int | None, tags: Sequence[str]) -> Run:
    """The run with this number, or else the latest that holds all the tags."""
    run = (latest_run_with(site, tags) if tags and number is None else None) or read_run(site, number)
    absent = [tag for tag in tags if tag not in run.manifest]
    if not absent:
        return run
    never = [tag for tag in absent if not latest_run_with(site, [tag])]
    require_tags(site, never)
    again = "reliefcheck check" + "".join(f" --tag {tag}" for tag in tags)
    if never:
        raise BadInput(f"No run has judged {listed(never)} yet. Start with `{again}`.")
    if number is None:
        raise BadInput(f"No single run holds all of {listed(list(tags))}. Judge them together with `{again}`.")
    raise BadInput(f"Run {number} does not hold {listed(absent)}. Leave out --run to get the latest run that does.")


def run_evidence(
    site: Site,
    run: int | None = None,
    tags: Iterable[str] = (),
    units: str = "si",
    *,
    neighbours: bool = True,
    advice: bool = True,
    plant_unit: str | None = None,
    sheets: str | None = None,
    document_number: str | None = None,
    revision: str | None = None,
) -> Evidence:
    """The evidence of a site report, of a plant unit's or, given tags, of their dossier.

    A run that was asked for tags gives their dossier. `write_report` describes the other arguments.
    """
    scope = list(dict.fromkeys(tags))
    if sheets not in (None, *SHEETS):
        raise BadInput(f"The choice of calculation sheets is one of {', '.join(SHEETS)}, not {sheets}.")
    if scope and plant_unit is not None:
        raise BadInput("A report is of one plant unit or of some tags. Give only one of the two.")
    with site.reading():
        if plant_unit is None:
            logged, unit = run_holding(site, run, scope), None
            scope = scope or logged.asked
        else:
            logged = _run_of_unit(site, run, plant_unit)
            unit, scope = unit_in_run(logged, plant_unit)
        is_dossier = bool(scope) and not unit
        state = state_of(logged, scope, neighbours)
        if scope and neighbours:
            state["results"] += _on_worst_paths(logged, scope, state)
        if unit:
            # Nobody knows the unit of a row that was not read.
            state["skipped"] = logged.skipped
        history = _history(site, scope, state, is_dossier)
        sections: dict[str, Any] = {
            "coverage": _coverage(site, logged, scope, state, unit),
            "history": history if is_dossier else history + _direct_retirements(site, logged, unit),
            "atmosphere_changes": list(direct_atmosphere_changes(site, until=logged.entry)),
            "documents": [each.as_json() for each in list_documents(site, tags=scope or None)],
            "plant_unit": unit,
            "sheets": sheets,
            "trial": logged.trial,
        }
        evidence = evidence_for(site, "dossier" if is_dossier else "site", {"current": state}, sections, scope)
        for addition in [*ADDITIONS, advice_sections] if advice else ADDITIONS:
            for name, items in addition(site, evidence, units).items():
                sections.setdefault(name, []).extend(items)
        sections["control"] = document_control(site, evidence, document_number, revision)
        if advice and not is_dossier:
            sections["remedies"] = gravest_remedies(state, scope, logged, units)
    return evidence


def _run_of_unit(site: Site, number: int | None, name: str) -> Run:
    """The run with this number, or else the latest that holds all the unit's records, or else the latest."""
    tags = [tag for tag, unit in site.index.plant_units().items() if unit.casefold() == name.strip().casefold()]
    return (latest_run_with(site, tags, trials=False) if tags and number is None else None) or read_run(site, number)


def gravest_remedies(state: State, tags: Sequence[str], run: Run, units: str) -> dict[str, str]:
    """By id, the tested remedies of the gravest concerns of a run: of those on the tags, if any are given."""
    scope = set(tags)
    results = (result for result in state["results"] if not scope or result["tag"] in scope)
    exceeded = (
        verdict for result in results for verdict in verdicts_of(result) if verdict.status in ("fail", "review")
    )
    concerns = group_findings(exceeded, Grading(state["definitions"]["rules"]))
    return best_remedies(concerns[:MOST_SEARCHED], lambda _: run, units)


def _coverage(site: Site, run: Run, scope: Sequence[str], state: State, unit: str | None) -> dict[str, list[str]]:
    """How the register has moved from the run. A neighbour's change counts, since it can move a verdict."""
    held = [revision["record"]["tag"] for revision in state["revisions"]]
    present = revision_entries(site, held if scope else None)
    if unit:
        not_judged = sorted({tag for tag, own in site.index.plant_units().items() if own == unit} - set(scope))
    else:
        not_judged = [tag for tag in present if tag not in run.manifest]
    known = set(map(row_name, run.skipped))
    later = (row for row in skipped_rows(site) if unit or not scope or may_bear_on(row, held))
    return {
        "not_judged": not_judged,
        "revised": [tag for tag in held if present.get(tag, 0) > run.manifest[tag][0]],
        "retired": [tag for tag in held if tag not in present],
        "due_since": sorted(turned_since(site, run.at[:10], run.entry).intersection(scope or held)),
        "skipped_since": [name for name in dict.fromkeys(map(row_name, later)) if name not in known],
    }


def _history(site: Site, scope: Sequence[str], state: State, is_dossier: bool) -> list[dict[str, Any]]:
    """Up to the run: every revision in a dossier, and in a site report those made without a proposal."""
    judged = {revision["record"]["tag"]: revision["revision"] for revision in state["revisions"]}
    tags = [tag for tag in scope or judged if is_dossier or judged[tag] > 1]
    revisions = (revision for tag in tags for revision in revisions_of(site, tag)[: judged[tag]])
    return [_as_history(revision) for revision in revisions if is_dossier or revision.direct]


def _direct_retirements(site: Site, run: Run, unit: str | None) -> list[dict[str, Any]]:
    """What was done without a proposal to the records that had left the register by the run."""
    retired = {tag for entry in site.entries(bodies.AMENDMENT, until=run.entry) for tag in entry.body["retired"]}
    histories = (revisions_of(site, tag) for tag in sorted(retired - run.manifest.keys()))
    own = (some for some in histories if not unit or any(each.record.get("plant_unit") == unit for each in some))
    return [_as_history(each) for some in own for each in some if each.direct and each.entry < run.entry]


def _as_history(revision: Revision) -> dict[str, Any]:
    kept = {name: getattr(revision, name) for name in ("tag", "by", "at", "proposal", "direct", "retired", "entered")}
    return kept | {"revision": revision.number, "file": revision.source.get("file", "")}
