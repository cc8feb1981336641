"""Asks for missing inputs by their labels. The engine knows only their paths."""

from collections.abc import Mapping, Sequence

from rules.engine.decision import ask_by_path
from rules.engine.verdict import Verdict
from rules.judging.groups import Record

MOST_ASKED = 6


def input_label(missing: str, tag: str, records: Mapping[str, Record]) -> str:
    """One of the `missing` of a verdict on `tag`, as a phrase to follow "the". A neighbour's names its record."""
    # The models take a tenth of a second to load, which a complete register need not spend.
    from rules.records.labels import label_of

    owner, _, path = missing.rpartition(": ")
    label = label_of(path, records.get(owner or tag))
    return f"{label} of {owner}" if owner else label


def inputs_in_words(missing: Sequence[str], tag: str, records: Mapping[str, Record], most: int = MOST_ASKED) -> str:
    """Such as `the MAWP and the length of inlet pipe 1`."""
    phrases = list(dict.fromkeys(f"the {input_label(path, tag, records)}" for path in missing[:most]))
    if (more := len(missing) - most) > 0:
        phrases.append(f"{more} more input{'s' * (more > 1)}")
    return " and ".join(filter(None, (", ".join(phrases[:-1]), *phrases[-1:])))


def reason_by_label(reason: str, missing: Sequence[str], tag: str, records: Mapping[str, Record]) -> str:
    """The reason, with the engine's request for paths put in labels."""
    if not missing or (by_path := ask_by_path(missing)) not in reason:
        return reason
    return reason.replace(by_path, f"Enter {inputs_in_words(missing, tag, records)}.")


def with_labels(verdict: Verdict, records: Mapping[str, Record]) -> Verdict:
    """A verdict fit to show. Ledgers of the first release hold reasons that name paths."""
    if not verdict.missing:
        return verdict
    return verdict._replace(reason=reason_by_label(verdict.reason, verdict.missing, verdict.tag, records))
