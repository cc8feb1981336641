"""The closing chapters: the rules and assumptions that a report rests on, and how to verify it."""

from collections import Counter

from reports.document.outline import Chapter
from reports.editions import editions_of
from reports.evidence import Evidence
from reports.markup import render
from reports.shown_state import Reading
from reports.tables import Table
from reports.wording import tally
from rules.engine.definitions import Graph
from rules.engine.entered import STANDARD_ATMOSPHERE
from rules.physics.causes import CAUSES, site_setting


def basis(reading: Reading) -> Chapter:
    """The rules that gave a verdict, with their versions, and the profile's values that they can read."""
    counts: dict[str, Counter[str]] = {}
    for verdict in reading.verdicts:
        counts.setdefault(verdict.rule, Counter())[verdict.status] += 1
    used = {name: rule for name, rule in reading.definitions["rules"].items() if name in counts}
    rules = Table(
        {"Rule": "name", "Title and source": "text", "Edition": "name", "Fingerprint": "hash", "Verdicts": "word"},
        [
            [
                (name, f"version {rule['version']}"),
                (rule["title"], rule["source"]),
                ", ".join(editions_of(rule["source"])) or "not known",
                rule["fingerprint"][:12],
                tally(counts[name]),
            ]
            for name, rule in used.items()
        ],
        "dense",
    )
    graph = Graph(reading.definitions)
    read = {name for rule in used.values() for section, name in graph.beneath(rule) if section == "settings"}
    page = render(
        "basis.html",
        rules=rules,
        profile=reading.state["profile"]["name"],
        limits=_settings(reading, read, "limits"),
        assumptions=_settings(reading, read, "assumptions"),
        exclusions=_exclusions(reading, read),
        atmosphere=reading.show(reading.state["site"].get("atmosphere", STANDARD_ATMOSPHERE), "Pa(a)"),
    )
    return Chapter("basis", "Rules and assumptions", [page], new_page=True)


def _settings(reading: Reading, read: set[str], section: str) -> Table:
    rows = []
    for name, setting in reading.definitions["settings"].items():
        if name in read and setting["section"] == section:
            value, standard = reading.state["profile"]["values"][name], setting["standard"]
            shown, usual = ("none" if v in (None, "") else reading.show(v, setting["unit"]) for v in (value, standard))
            rows.append([setting["title"], shown if value == standard else (shown, f"standard: {usual}")])
    return Table({section.capitalize(): "text", "Value": "name"}, rows, "dense")


def _exclusions(reading: Reading, read: set[str]) -> Table:
    values = reading.state["profile"]["values"]
    reasons = {cause.label: values[name] for key, cause in CAUSES.items() if (name := site_setting(key)) in read}
    rows = [[label.capitalize(), reason] for label, reason in reasons.items() if reason]
    return Table({"Cause excluded for the whole site": "name", "Reason": "text"}, rows)


def verification(evidence: Evidence) -> Chapter:
    """What the signature and the checkpoint prove, what they cannot, and the commands that check them."""
    return Chapter("verify", "How to verify this report", [render("verification.html", evidence=evidence)])
