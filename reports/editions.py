"""The editions of the sources that rules name, where they are known."""

import re

EDITIONS = {
    r"API 520 Part I\b": "API 520 Part I: 10th edition",
    r"IEC 60534-8-3": "IEC 60534-8-3: 2011",
    r"Energy Institute": "Energy Institute: 2nd edition, 2008",
}
"""By a pattern for the source: the edition whose equations the rules follow, though at second hand."""


def editions_of(source: str) -> list[str]:
    """Those of the standards that a rule's `source` names, and the years of its papers."""
    papers = [f"{author}: {year}" for author, year in re.findall(r"([A-Z]\w+)(?:, [a-z ]+)? \(([0-9]{4})\)", source)]
    return [edition for pattern, edition in EDITIONS.items() if re.search(pattern, source)] + papers
