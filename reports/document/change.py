"""The change report. The moves are drawn from the two states that verification replays."""

from collections.abc import Mapping
from typing import Any

from reports.document.added import added_tables
from reports.document.calculations import BRIEF_DEPTH, MOST_IN_FULL, Calculations
from reports.document.compose import compose
from reports.document.findings import Anchors
from reports.document.followup import titled
from reports.document.moves import NOT_GIVEN, move_table, within_limits
from reports.document.outline import Chapter, Document
from reports.evidence import Evidence
from reports.markup import macro
from reports.moves import extent_in_words, field_label, moves_in_words
from reports.shown_state import Reading, reading_of
from reports.tables import Table
from reports.wording import counted, listed, moment
from rules.judging.moves import Move, moves_between


def change_report(evidence: Evidence, system: str) -> Document:
    """What a change alters, what it does to the verdicts, and who decided on it."""
    change, reading = evidence["sections"]["change"], reading_of(evidence, system, "after")
    proposal = change["proposal"]
    moves = moves_between(evidence["states"]["before"]["results"], evidence["states"]["after"]["results"])
    findings = [move.after for move in moves if move.after and move.concerns_finding]
    calculations = Calculations(reading, findings, BRIEF_DEPTH if len(findings) > MOST_IN_FULL else None)
    extent = extent_in_words(change["added"], change["changed"], change["retired"], "" in change["fields"])
    chapters = [
        *([_proposal(proposal)] if proposal else []),
        _fields(reading, change, extent)._replace(new_page=not proposal),
        _effects(reading, change, moves, calculations.anchors),
        *added_tables(evidence),
        calculations.chapter("Calculation sheets, after the change"),
    ]
    facts = {"Change": extent, "Standing": _standing(proposal)}
    if proposal and proposal.get("moc_number"):
        facts["MOC number"] = proposal["moc_number"]
    return compose(
        evidence,
        reading,
        chapters,
        kind=f"Change report, proposal {proposal['number']}" if proposal else "Change report",
        subject=proposal["title"] if proposal else extent.removesuffix("."),
        headline=moves_in_words(moves),
        facts=facts,
        notices=_notices(change, moves),
    )


def _standing(proposal: Mapping[str, Any] | None) -> str:
    if not proposal:
        return "A study. It is not a proposal, and nothing was applied."
    if proposal["state"] == "open":
        return f"Proposed by {proposal['author']}. Not decided, and not applied."
    last = next(step for step in reversed(proposal["history"]) if step["action"] != "judged again")
    period = f" Temporary, until {proposal['ends']}." if proposal["state"] in ("temporary", "overdue") else ""
    if proposal["state"] == "awaiting installation":
        period = " Not yet installed, and not applied."
    if last["action"] == "installed":
        approval = next(step for step in reversed(proposal["history"]) if step["action"] == "approved")
        return f"Approved by {approval['by']}, {moment(approval['at'])}. Installed on {proposal['installed']}.{period}"
    return f"{last['action'].capitalize()} by {last['by']}, {moment(last['at'])}.{period}"


def _notices(change: Mapping[str, Any], moves: list[Move]) -> list[str]:
    notices, proposal = list(change["notices"]), change["proposal"] or {}
    harmed = {move.verdict.tag for move in moves if move.is_harm}
    if neighbours := sorted(harmed.intersection(change["neighbours"])):
        notices.insert(0, f"The change harms equipment that it does not touch: {listed(neighbours, 6)}.")
    notices[:0] = change.get("dropped", ())
    notices[:0] = (f"Undone. {step['reason']}" for step in proposal.get("history", ()) if step["action"] == "undone")
    if proposal.get("stale"):
        notices.insert(0, f"This judgement is stale. {' '.join(proposal['stale'])}")
    if proposal.get("state") == "overdue":
        notices.insert(0, f"This temporary change is overdue: its period ended on {proposal['ends']}.")
    return notices


def _proposal(proposal: Mapping[str, Any]) -> Chapter:
    lead = macro("lead", "What OSHA 29 CFR 1910.119(l) asks to be addressed before a change, in the author's words.")
    considerations = Table({"Consideration": "quantity", "Statement": "text"}, list(proposal["considerations"].items()))
    steps = Table(
        {"Step": "tag", "When": "name", "By": "name", "Why": "text"},
        [[step["action"], moment(step["at"]), step["by"], step["reason"]] for step in proposal["history"]],
    )
    return Chapter("proposal", "The proposal", [*considerations.pieces(lead), *titled("Steps", steps)], new_page=True)


def _fields(reading: Reading, change: Mapping[str, Any], extent: str) -> Chapter:
    files = "".join(f" From {file['name']} (SHA-256 {file['sha256'][:12]}…)." for file in change["files"])
    rows = [
        [
            "" if position else tag or "The site",
            field_label(path, reading.record(tag) if tag else None),
            before or NOT_GIVEN,
            after or NOT_GIVEN,
        ]
        for tag, fields in change["fields"].items()
        for position, (path, before, after) in enumerate(fields)
    ]
    rows += [[tag, "", "in service", "retired"] for tag in (*change["retired"], *change.get("retired_items", ()))]
    lead = macro("lead", extent + files)
    table = Table({"Tag": "tag", "Field": "text", "Before": "text", "After": "text"}, rows)
    return Chapter("fields", "What changes", table.pieces(lead) or [lead])


def _effects(reading: Reading, change: Mapping[str, Any], moves: list[Move], anchors: Anchors) -> Chapter:
    neighbours = set(change["neighbours"])
    judged = f" {counted(len(neighbours), 'neighbour')} judged with it: {listed(change['neighbours'])}." * bool(
        neighbours
    )
    notes: dict[tuple[str, ...], str] = {move.verdict.key: _note(reading, move, neighbours) for move in moves}
    lapsing = Table(
        {"Tag": "tag", "Finding": "text", "Why": "text"},
        [[each["key"][0], (each["key"][3], each["id"]), each["reason"]] for each in change["lapsing"]],
    )
    findings = move_table(reading, moves, notes, anchors)
    first, *others = titled(
        "Findings, and verdicts no longer checked" if any(not move.after for move in moves) else "Findings",
        findings,
        otherwise="No finding is opened, moved or closed.",
    )
    pieces = [
        macro("lead", moves_in_words(moves) + judged) + first,
        *others,
        *titled("Acceptances that lapse", lapsing),
        *within_limits(reading, moves, {}),
    ]
    return Chapter("effects", "What it does to the verdicts", pieces)


def _note(reading: Reading, move: Move, neighbours: set[str]) -> str:
    briefs = (remark.get("brief", "") for remark in reading.remarks(move.verdict))
    neighbour = "A neighbour: its own record does not change." * (move.verdict.tag in neighbours)
    return " ".join(filter(None, (neighbour, move.after and move.after.reason, *briefs)))
