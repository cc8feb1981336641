"""The words for verdicts that move, which reports, pages and the terminal share."""

from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any

from reports.units import show_comparison, show_use
from reports.wording import counted, in_words, listed
from rules.engine.verdict import Verdict
from rules.judging.asking import inputs_in_words
from rules.judging.moves import Move
from rules.phrases import capitalised

MOST_MISSING = 3
_SAID = {
    "new finding": ("new finding", "new findings"),
    "worse": ("finding worse", "findings worse"),
    "no longer checked": ("verdict no longer checked", "verdicts no longer checked"),
    "better": ("finding better", "findings better"),
    "closed": ("finding closed", "findings closed"),
    "within limits": ("verdict moved within its limit", "verdicts moved within their limits"),
}


def effects_in_words(counts: Mapping[str, int]) -> str:
    """`1 new finding, 2 findings closed`, from the number of moves of each effect."""
    return (
        ", ".join(counted(counts[name], *said) for name, said in _SAID.items() if counts.get(name))
        or "no verdict moved"
    )


def moves_in_words(moves: Iterable[Move]) -> str:
    """The same as a sentence, from the moves."""
    return effects_in_words(Counter(move.effect for move in moves)).capitalize() + "."


def extent_in_words(added: list[str], changed: list[str], retired: list[str], of_site: bool) -> str:
    """`Adds PSV-3; retires PSV-1.`"""
    parts = {"adds": added, "changes": [*["the site's settings"] * of_site, *changed], "retires": retired}
    words = "; ".join(f"{verb} {listed(tags, 6)}" for verb, tags in parts.items() if tags) or "changes nothing"
    return f"{capitalised(words)}."


def field_label(path: str, record: Mapping[str, Any] | None = None) -> str:
    """A value that changes, as a heading: `Length of inlet pipe 1`."""
    from rules.records.labels import label_of

    label, (outer, _, last) = label_of(path, record), path.rpartition(".")
    # The entries of one key, such as a pipe's fittings, have no labels of their own.
    return capitalised(f"{label} ({last})" if outer and label == label_of(outer, record) else label)


def is_yes_or_no(verdict: Verdict) -> bool:
    """Whether its value only counts faults, of which there may be none. Its reason then says more than its figures."""
    return verdict.limit == 0 and verdict.unit == "1" and not verdict.missing


def figures(verdict: Verdict | None, system: str) -> str:
    """One side of a move in a few words: `53.1 kPa of 36 kPa (148 %)`, or else what keeps it from being a number."""
    if verdict is None:
        return ""
    if is_yes_or_no(verdict):
        return verdict.reason.partition(". ")[0].rstrip(".")
    # A rule that only asks whether something is so counts against a limit of nothing.
    is_count = verdict.unit == "1" and verdict.limit == 0
    if verdict.value is not None and verdict.limit is not None and not is_count:
        value, limit, _ = show_comparison(verdict.value, verdict.limit, verdict.unit, system)
        return f"{value} of {limit} ({show_use(verdict)})"
    return needs(verdict) if verdict.missing else in_words(verdict.outcome)


def needs(verdict: Verdict) -> str:
    """`needs the MAWP`."""
    return f"needs {inputs_in_words(verdict.missing, verdict.tag, {}, MOST_MISSING)}"
