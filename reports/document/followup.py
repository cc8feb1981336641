"""What people have done about findings, and how proposals stand.

The section `findings` holds findings, and `proposals` holds proposals, each in the form that `--json` prints.
"""

from collections.abc import Iterable, Mapping
from typing import Any

from markupsafe import Markup

from reports.document.outline import Chapter
from reports.markup import macro
from reports.moves import effects_in_words
from reports.tables import Table
from reports.wording import listed, place_in_words

Item = Mapping[str, Any]


def finding_table(findings: Iterable[Item]) -> Table:
    """A line for each, with its owner and how it stands."""
    rows = [
        [
            each["verdict"]["status"],
            (each["verdict"]["tag"], each["id"]),
            (_about(each), " ".join(filter(None, (each["action"], each["note"])))),
            (each["owner"] or "nobody", _due(each)),
        ]
        for each in findings
    ]
    return Table({"Verdict": "status", "Finding": "tag", "Rule, and action": "text", "Owner": "name"}, rows)


def acceptance_table(findings: Iterable[Item]) -> Table:
    """A line for each that is accepted, with the reason, the analysis and both people."""
    rows = [
        [
            each["verdict"]["status"],
            (each["verdict"]["tag"], each["id"]),
            (_about(each), f"{acceptance['request']['reason']} Analysis: {acceptance['analysis']}"),
            (
                acceptance["approval"]["by"],
                f"{acceptance['approval']['at'][:10]}, at the request of {acceptance['request']['by']}",
            ),
            acceptance["expires"],
        ]
        for each in findings
        for acceptance in each["acceptances"]
        if acceptance["state"] == "in force"
    ]
    columns = {"Verdict": "status", "Finding": "tag", "Rule, and why it is accepted": "text", "Approved by": "name"}
    return Table(columns | {"Until": "number"}, rows)


def proposal_table(proposals: Iterable[Item]) -> Table:
    """A line for each, with its last step."""
    rows = [
        [
            (str(each["number"]), each.get("moc_number") or ""),
            (each["title"], f"{listed(each['tags'], 6) or 'The site'}: {effects_in_words(each['counts'])}."),
            each["author"],
            (each["state"], f"until {each['ends']}" if each["state"] in ("temporary", "overdue") else ""),
            (f"{each['history'][-1]['action']} {each['history'][-1]['at'][:10]}", each["history"][-1]["by"]),
        ]
        for each in proposals
    ]
    return Table({"Proposal": "word", "Change": "text", "Author": "word", "State": "tag", "Last step": "name"}, rows)


def titled(title: str, table: Table, lead: str = "", otherwise: str = "") -> list[Markup]:
    """A table under a heading of its own. If it has no rows: the heading and `otherwise`, or without that nothing."""
    heading = Markup("<h3>{}</h3>").format(title)
    pieces = table.pieces(heading + (macro("lead", lead) if lead else ""))
    return pieces or ([heading + macro("lead", otherwise)] if otherwise else [])


def accepted(findings: Iterable[Item], otherwise: str = "") -> list[Markup]:
    """The part on accepted findings."""
    lead = (
        "An acceptance does not change the verdict. It lapses when an input that the verdict read, or the rule's "
        "version, changes."
    )
    return titled("Accepted", acceptance_table(findings), lead, otherwise)


def of_run(sections: Mapping[str, Any]) -> Chapter:
    """Acceptances, actions and temporary changes, as they stand on the day of issue."""
    findings = sections.get("findings", ())
    pending = (each for each in findings if each["state"] != "accepted" and (each["owner"] or each["note"]))
    pieces = [
        *accepted(findings),
        *titled("Being acted on", finding_table(pending)),
        *titled(
            "Changes that are temporary, not yet installed or undone", proposal_table(sections.get("proposals", ()))
        ),
    ]
    return Chapter("follow-up", "Follow-up on the day of issue", pieces)


def _about(finding: Item) -> str:
    rule, scenario, where = (finding["verdict"][name] for name in ("rule", "scenario", "where"))
    return ", ".join(filter(None, (rule, scenario, place_in_words(rule, where))))


def _due(finding: Item) -> str:
    if finding.get("no_longer_checked"):
        return "no longer checked"
    if not finding["due"] or finding["closed"]:
        return ""
    return f"{'overdue since' if finding['state'] == 'overdue' else 'due'} {finding['due']}"
