"""The revalidation report: how things stood at a sign-off, and what had changed since the one before."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

from reports import coverage
from reports.design_basis import device_bases
from reports.document import equipment, followup, register, summary
from reports.document.basis_table import design_basis
from reports.document.calculations import Calculations
from reports.document.compose import compose
from reports.document.concern_list import every_concern
from reports.document.followup import finding_table, titled
from reports.document.moves import NOT_GIVEN, move_table, within_limits
from reports.document.outline import Chapter, Document
from reports.document.scope import covered_and_not
from reports.evidence import Evidence
from reports.markup import macro
from reports.moves import field_label, moves_in_words
from reports.shown_state import Reading, reading_of
from reports.tables import Table
from reports.wording import counted, listed, moment
from rules.engine.entered import STANDARD_ATMOSPHERE
from rules.judging.moves import NO_LONGER_CHECKED, moves_between

MOST_FIELDS = 8


def revalidation_report(evidence: Evidence, system: str) -> Document:
    """The first revalidation has one state, `current`; a later one has `before` and `after`."""
    sections, part = evidence["sections"], evidence["sections"]["revalidation"]
    signoff, previous = part["signoff"], part["previous"]
    reading = reading_of(evidence, system, "after" if previous else "current")
    site = evidence["site"] or "Site not named"
    calculations = Calculations.chosen(reading, sections)
    devices = device_bases(reading)
    chapters = [
        summary.of_site(reading, sections)._replace(title="How it stands"),
        _signoff(part, sections["findings"]),
        every_concern(reading, sections, calculations.anchors),
        _findings(sections["findings"], is_first=not previous),
        _moved_away(moved := part.get("moved_away", ())),
        *([_verdicts(evidence, reading), _records(part), _basis(evidence, reading)] if previous else []),
        register.direct_changes(reading, part, of_records=False),
        Chapter("proposals", "Proposals", followup.proposal_table(part["proposals"]).pieces()),
        covered_and_not(reading, sections, devices),
        design_basis(reading, devices),
        equipment.in_site_report(reading, devices),
        register.others(reading),
        calculations.chapter(),
    ]
    return compose(
        evidence,
        reading,
        chapters,
        kind=f"Revalidation report {signoff['number']}",
        subject=signoff["plant_unit"] or site,
        headline=summary.headline(reading),
        facts={"Signed off": f"{signoff['by']}, {moment(signoff['at'])}", "Next due": part["due"]},
        notices=[
            *_overdue(sections["findings"], part["proposals"]),
            *_moved_notice(moved),
            *coverage.notices(reading, sections),
        ],
    )


def _overdue(findings: Sequence[Mapping[str, Any]], proposals: Sequence[Mapping[str, Any]]) -> list[str]:
    counts = {"finding": findings, "temporary change": proposals}
    late = {noun: sum(each["state"] == "overdue" for each in some) for noun, some in counts.items()}
    words = [counted(count, noun) for noun, count in late.items() if count]
    return [f"Overdue at the sign-off: {' and '.join(words)}."] if words else []


def _left_open(findings: Sequence[Mapping[str, Any]]) -> str:
    left = [each for each in findings if each["state"] in ("open", "overdue")]
    failures = sum(each["verdict"]["status"] == "fail" for each in left)
    return f"Signed off with {counted(len(left), 'open finding')}{f' ({failures} fail)' * bool(failures)}."


def _moved_away(moved: Sequence[Mapping[str, Any]]) -> Chapter:
    pieces = []
    for unit in dict.fromkeys(each["plant_unit"] for each in moved):
        table = finding_table(each for each in moved if each["plant_unit"] == unit)
        pieces += titled(f"Now in {unit or 'no plant unit'}", table, "These are not closed, nor part of this sign-off.")
    return Chapter("moved-away", "Findings on records that left the unit", pieces)


def _moved_notice(moved: Sequence[Mapping[str, Any]]) -> list[str]:
    tags = sorted({each["verdict"]["tag"] for each in moved})
    return [f"Moved out of this unit with findings that are not closed: {listed(tags, 6)}."] if tags else []


def _signoff(part: Mapping[str, Any], findings: Sequence[Mapping[str, Any]]) -> Chapter:
    signoff, previous = part["signoff"], part["previous"]
    scope = f"The plant unit {signoff['plant_unit']}" if signoff["plant_unit"] else "The whole site"
    before = "None covers this scope, so there is nothing to compare with."
    if previous:
        before = (
            f"Number {previous['number']}, by {previous['by']}, {moment(previous['at'])}, on run {previous['run']}."
        )
    rows = [
        ["Scope", f"{scope}: {counted(signoff['records'], 'record')}, as run {signoff['run']} judged them."],
        ["Signed off", f"{signoff['by']}, {moment(signoff['at'])}"],
        ["Findings", _left_open(findings)],
        ["Statement", signoff["statement"]],
        ["Previous revalidation", before],
        ["Next due", part["due"]],
    ]
    table = Table({"Revalidation": "tag", str(signoff["number"]): "text"}, rows)
    return Chapter("sign-off", "The sign-off", table.pieces(), new_page=True)


def _findings(findings: Sequence[Mapping[str, Any]], is_first: bool) -> Chapter:
    def those(*states: str) -> list[Mapping[str, Any]]:
        return [
            each
            for each in findings
            if (NO_LONGER_CHECKED if each.get("no_longer_checked") else each["state"]) in states
        ]

    new = [each for each in those("overdue", "open", "accepted") if each["is_new"]]
    since = "so far" if is_first else "since the last revalidation"
    lead = (
        f"{len(new)} new and {len(those('closed'))} closed {since}. At the sign-off {len(those('accepted'))} accepted, "
        f"{len(those('overdue'))} overdue and {len(those('open'))} otherwise open."
    )
    if unchecked := those(NO_LONGER_CHECKED):
        lead += f" {counted(len(unchecked), 'finding')} no longer checked, which is no pass."
    first, *others = titled("Overdue", finding_table(those("overdue")), otherwise="None.")
    pieces = [
        macro("lead", lead) + first,
        *others,
        *titled("New", finding_table(new), otherwise="None."),
        *titled("Still open", finding_table(each for each in those("open") if not each["is_new"])),
        *followup.accepted(findings, otherwise="None."),
        *titled("No longer checked", finding_table(unchecked)),
        *titled("Closed", finding_table(those("closed")), otherwise="None."),
    ]
    return Chapter("findings-since", "Findings", pieces)


def _verdicts(evidence: Evidence, reading: Reading) -> Chapter:
    causes = {tuple(each["key"]): each["causes"] for each in evidence["sections"]["revalidation"]["causes"]}
    moved = {key[0] for key in causes}
    results = ([r for r in evidence["states"][side]["results"] if r["tag"] in moved] for side in ("before", "after"))
    moves = moves_between(*results)
    notes = {
        key: " ".join(f"{cause.capitalize()}{f': {detail}' if detail else ''}." for cause, detail in some)
        for key, some in causes.items()
    }
    tally = Counter(cause for some in causes.values() for cause, _ in some)
    why = f" By cause: {', '.join(f'{cause} {count:,}' for cause, count in tally.most_common())}." * bool(tally)
    lead = macro("lead", moves_in_words(moves) + why)
    pieces = move_table(reading, moves, notes).pieces(lead)
    return Chapter(
        "moves", "Verdicts that changed, and why", [*(pieces or [lead]), *within_limits(reading, moves, notes)]
    )


def _records(part: Mapping[str, Any]) -> Chapter:
    rows = []
    for each in part["records"]:
        fields = [
            f"{field_label(path)}: {before or NOT_GIVEN} → {after or NOT_GIVEN}"
            for path, before, after in each["fields"]
        ]
        how = f"by proposal {each['proposal']}" if each["proposal"] else "without a proposal"
        what = f"{each['deed'].capitalize()} {how}" + (f": {each['reason']}" if each["reason"] else "")
        what = f"Data entry, from {each['reason']}" if each.get("entered") else what
        rows.append([each["tag"], (what, listed(fields, MOST_FIELDS)), (moment(each["at"]), each["by"])])
    table = Table({"Tag": "tag", "Revision": "text", "When, and by whom": "name"}, rows)
    none = macro("lead", "No record has changed since the last revalidation.")
    return Chapter("revisions", "Records that changed", table.pieces() or [none])


def _basis(evidence: Evidence, reading: Reading) -> Chapter:
    sides = evidence["states"]["before"], evidence["states"]["after"]
    versions = ({name: rule["version"] for name, rule in side["definitions"]["rules"].items()} for side in sides)
    old, new = versions
    rows = [
        [f"Rule {name}", *(f"version {side[name]}" if name in side else "no such rule" for side in (old, new))]
        for name in sorted(old | new)
        if old.get(name) != new.get(name)
    ]
    old, new = (side["profile"]["values"] for side in sides)
    for name, setting in reading.definitions["settings"].items():
        if name in old and old[name] != new[name]:
            rows.append([setting["title"], *(reading.show(side[name], setting["unit"]) for side in (old, new))])
    old, new = (side["site"].get("atmosphere", STANDARD_ATMOSPHERE) for side in sides)
    if old != new:
        rows.append(["Atmospheric pressure", reading.show(old, "Pa(a)"), reading.show(new, "Pa(a)")])
    table = Table({"Rule or setting": "text", "Before": "quantity", "After": "quantity"}, rows)
    none = macro("lead", "The rules, the profile's values and the atmosphere are as they were.")
    return Chapter("basis-changes", "Rules and assumptions that changed", table.pieces() or [none])
