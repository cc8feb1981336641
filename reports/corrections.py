"""What later versions of the rules have corrected, for a reader who holds older verdicts."""

from collections.abc import Iterable, Mapping
from typing import Any, TypedDict

from reports.wording import counted, listed

NOT_ALTERED = "This is no alteration: the verdicts are those that the older version gave."
JUDGE_AGAIN = "Some rules have been corrected since. Rely on their verdicts only from a check with this release."


class Correction(TypedDict):
    """A rule `used` in an older version, and what `version` of it corrects."""

    rule: str
    used: int
    version: int
    corrects: str
    passed: list[str]
    """In a report: the records that the older version passed."""
    runs: list[int]
    """In a ledger: the runs that had the older version."""


def corrections_since(
    rule: str, used: int, installed: Mapping[str, Any], *, passed: Iterable[str] = (), runs: Iterable[int] = ()
) -> list[Correction]:
    """Every correction of a rule since a version, oldest first. `installed` holds today's rules."""
    tags, numbers = sorted(set(passed)), sorted(runs)
    return [
        Correction(rule=rule, used=used, version=int(version), corrects=sentence, passed=tags, runs=numbers)
        for version, sentence in (installed[rule]["corrects"] if rule in installed else {}).items()
        if int(version) > used
    ]


def in_sentences(corrections: Iterable[Correction]) -> list[str]:
    """A paragraph for each correction. Rules that one correction reached in the same way share it."""
    alike: dict[tuple[Any, ...], list[Correction]] = {}
    for each in corrections:
        alike.setdefault((each["used"], each["version"], each["corrects"], *each["runs"]), []).append(each)
    paragraphs = []
    for (used, version, corrects, *runs), same in alike.items():
        passed = sorted({tag for each in same for tag in each["passed"]})
        where = f" in {runs_named(runs)}" if runs else ""
        paragraphs.append(
            f"{', '.join(each['rule'] for each in same)}: version {used} was used{where}, "
            f"and version {version} corrects it. {corrects}"
            + (f" Version {used} passed {counted(len(passed), 'record')} here: {listed(passed, 8)}." if passed else "")
        )
    return paragraphs


def runs_named(runs: list[int]) -> str:
    """`run 4`, `runs 1 to 9`, or `runs 1, 2, 7`."""
    if len(runs) > 2 and runs[-1] - runs[0] == len(runs) - 1:
        return f"runs {runs[0]} to {runs[-1]}"
    return f"run{'s' * (len(runs) > 1)} {listed(list(map(str, runs)))}"
