"""What to collect next: the missing inputs, ranked by how many verdicts each would complete."""

import functools
import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from rules.engine.verdict import Verdict


class Wanted(NamedTuple):
    """One key that records lack. A position in a list reads `*`, as in `inlet.*.length`."""

    path: str
    completes: int
    """Verdicts that wait on this key alone."""
    needed_by: int
    """Verdicts that wait on it, alone or with others."""
    tags: list[str]
    """The records that lack it, those that hold up the most verdicts first."""


def rank_missing(verdicts: Iterable[Verdict]) -> list[Wanted]:
    """The keys that `incomplete` verdicts ask for, the most rewarding first.

    Once a key is entered a verdict may ask for another, as when a fluid turns out to be a liquid.
    """
    completes: Counter[str] = Counter()
    needed_by: Counter[str] = Counter()
    owners: dict[str, Counter[str]] = defaultdict(Counter)
    for verdict in verdicts:
        if verdict.status != "incomplete":
            continue
        wanted = {(owner or verdict.tag, path) for owner, path in map(_owner_and_path, verdict.missing)}
        paths = {path for _, path in wanted}
        needed_by.update(paths)
        if len(paths) == 1:
            completes.update(paths)
        for owner, path in wanted:
            owners[path][owner] += 1
    ranked = [
        Wanted(path, completes[path], count, sorted(owners[path], key=lambda tag: (-owners[path][tag], tag)))
        for path, count in needed_by.items()
    ]
    return sorted(ranked, key=lambda wanted: (-wanted.completes, -wanted.needed_by, wanted.path))


def pattern_of(path: str) -> str:
    """The path with `*` for each position in a list."""
    return re.sub(r"(?<=\.)\d+(?=\.|$)", "*", path)


@functools.lru_cache(maxsize=4096)
def _owner_and_path(missing: str) -> tuple[str, str]:
    """A neighbour's key reads `TAG: path`."""
    owner, _, path = missing.rpartition(": ")
    return owner, pattern_of(path)
