"""Asks for missing inputs by their labels. The engine knows only their paths."""

from collections.abc import Iterable, Mapping, Sequence

from rules.engine.decision import ask_by_path
from rules.engine.verdict import Result, Verdict
from rules.judging.groups import Record
from rules.judging.skipped import SKIPPED_ROW
from rules.judging.unmapped import UNMAPPED
from rules.phrases import capitalised, joined

MOST_ASKED = 6
CHECKLIST = "not_credible"
_NO_KEYS = {
    CHECKLIST: "answers to the cause checklist",
    SKIPPED_ROW: "skipped row",
    UNMAPPED: "meaning of a left-over column",
}
_MISSING = Verdict._fields.index("missing") - 1


def input_label(missing: str, tag: str, records: Mapping[str, Record]) -> str:
    """One of the `missing` of a verdict on `tag`, as a phrase to follow "the". A neighbour's names its record."""
    # The models take a tenth of a second to load, which a complete register need not spend.
    from rules.records.labels import label_of

    owner, _, path = missing.rpartition(": ")
    label = _NO_KEYS.get(path) or label_of(path, records.get(owner or tag))
    return f"{label} of {owner}" if owner else label


def wanted_label(path: str) -> str:
    """The heading of an input that several records lack, such as `inlet.*.length`."""
    return capitalised(input_label(path, "", {}))


def checklist_as_one(missing: Sequence[str]) -> list[str]:
    """Several open causes of an item are asked for together."""
    lists = [path.partition(".")[0] if path.startswith(f"{CHECKLIST}.") else "" for path in missing]
    return list(
        dict.fromkeys(
            name if name and lists.count(name) > 1 else path for name, path in zip(lists, missing, strict=True)
        )
    )


def inputs_in_words(missing: Sequence[str], tag: str, records: Mapping[str, Record], most: int = MOST_ASKED) -> str:
    """Such as `the MAWP and the length of inlet pipe 1`."""
    missing = checklist_as_one(missing)
    phrases = list(dict.fromkeys(f"the {input_label(path, tag, records)}" for path in missing[:most]))
    if (more := len(missing) - most) > 0:
        phrases.append(f"{more} more input{'s' * (more > 1)}")
    return joined(phrases)


def with_labels(verdict: Verdict, records: Mapping[str, Record]) -> Verdict:
    """The verdict, with the engine's request for paths put in labels. The first release logged it as it was."""
    if not verdict.missing or (by_path := ask_by_path(verdict.missing)) not in verdict.reason:
        return verdict
    by_label = f"Enter {inputs_in_words(verdict.missing, verdict.tag, records)}."
    return verdict._replace(reason=verdict.reason.replace(by_path, by_label))


def ask_by_label(results: Iterable[Result], records: Mapping[str, Record]) -> None:
    """Does the same to fresh results, in place."""
    for result in results:
        for row in result["verdicts"]:
            if row[_MISSING]:
                row[:] = with_labels(Verdict(result["tag"], *row), records)[1:]
