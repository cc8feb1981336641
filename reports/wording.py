"""The words and marks that reports, pages and the terminal share."""

import re
from collections.abc import Mapping, Sequence
from datetime import UTC, datetime
from typing import Any

from rules.engine.verdict import Verdict

MARKS = {"fail": "✘", "review": "▲", "incomplete": "○", "pass": "✓", "exempt": "–", "unchecked": "□"}
"""A shape for each status, so that none depends on colour."""
MEANINGS = {
    "fail": "A requirement is not met.",
    "review": "Needs an engineer: it is over a screening limit, or beyond what the method covers.",
    "incomplete": "Cannot be judged until more is entered. It is not a pass.",
    "pass": "Within the limit.",
    "exempt": "The rule's source exempts such equipment.",
    "unchecked": "No rule gave a verdict on the record. Nothing is known of its compliance.",
}
SCREENING = (
    "reliefcheck is a screening tool. It supports an engineer's judgement and does not replace it. "
    "A verdict is only as good as the record that it was computed from."
)
RECORDED_VALUE = "recorded-value"
SECOND_HAND = (
    "The API, ASME, NORSOK and Energy Institute limits rest on secondary sources: the standards were not consulted."
)

_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """The text with a visible mark for each code that would steer a terminal or turn the writing round."""
    return _UNPRINTABLE.sub("\N{REPLACEMENT CHARACTER}", text)


def marked(status: str) -> str:
    """A status with its shape, such as `✘ fail`."""
    return f"{MARKS[status]}\N{NO-BREAK SPACE}{status}"


def tally(counts: Mapping[str, int]) -> str:
    """How many verdicts have each status, such as `✘ 1  ✓ 12`."""
    return "\N{EN SPACE}".join(f"{mark}\N{NO-BREAK SPACE}{counts[s]}" for s, mark in MARKS.items() if counts.get(s))


def counted(count: int, noun: str, plural: str = "") -> str:
    """`1 record`, `2 records`."""
    return f"{count} {noun if count == 1 else plural or noun + 's'}"


def file_size(size: int) -> str:
    """A number of bytes, such as `2.4 MB`."""
    return f"{size / 10**6:.1f} MB" if size >= 10**6 else f"{max(round(size / 1000), 1)} kB"


def listed(names: list[str], most: int = 12) -> str:
    """The names with commas between them, and how many more there are."""
    return ", ".join(names[:most]) + (f" and {len(names) - most} more" if len(names) > most else "")


def shortened(text: str, most: int) -> str:
    """The text, cut to so many characters where a page has no room for more."""
    return text if len(text) <= most else text[: most - 1].rstrip() + "…"


def in_words(code: str) -> str:
    """An outcome's code or a fact's name, without its hyphens and underscores."""
    return re.sub("[-_]", " ", code)


def moment(iso: str) -> str:
    """A logged time, to the minute."""
    return datetime.fromisoformat(iso).astimezone(UTC).strftime("%Y-%m-%d %H:%M UTC")


def situation(verdict: Verdict) -> str:
    """The scenario and the pipe that a verdict is about; empty for the record as a whole."""
    return ", ".join(filter(None, (verdict.scenario, place_in_words(verdict.rule, verdict.where))))


def place_in_words(rule: str, where: str) -> str:
    """A verdict's `where`. The rule on entered results has a key there, and no pipe."""
    return in_words(where) if rule == RECORDED_VALUE else where


def grounds(verdict: Verdict) -> str:
    """A verdict's outcome and its reason."""
    return " ".join(filter(None, (verdict.outcome and f"Outcome: {in_words(verdict.outcome)}.", verdict.reason)))


def skipped_notice(rows: Sequence[Mapping[str, Any]]) -> str:
    """What it means for the verdicts that imports skipped these rows."""
    names = list(dict.fromkeys(row["tag"] or f"{row['file']}, {row['place']}" for row in rows))
    return (
        f"Left out of an import for faults, and so unchecked: {counted(len(rows), 'row')} ({listed(names, 6)}). "
        "Passes that are known to depend on them are withheld as incomplete. A row whose tag or destination could "
        "not be made out may affect any verdict."
    )


def first_faults(faults: Sequence[str], most: int = 20) -> list[str]:
    """The first of some sentences, and one that counts the rest."""
    more = [f"There are {len(faults) - most:,} more faults."] if len(faults) > most else []
    return [*faults[:most], *more]
