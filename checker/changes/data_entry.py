"""Filling in blanks. That changes nothing in the plant, so it needs a source and no proposal."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from checker.changes.assessment import Change, assess_change
from checker.changes.rejudging import changing_register
from checker.progress import Progress, silent
from checker.register.amending import apply_amendment, plan_amendment
from checker.register.differences import FieldChange, field_changes, typed_values
from checker.register.policy import site_policy
from checker.register.revisions import Revision, read_records, read_revisions, require_tags
from checker.register.settings import atmosphere_in, site_settings
from checker.register.values import differences, typed_path
from checker.site import Site
from checker.steps import Refused, required_text
from reports.wording import listed
from rules.engine.entered import UNKNOWN
from rules.engine.grading import Grading
from rules.errors import BadInput
from rules.judging import Record


class DataEntry(NamedTuple):
    """What was entered, by tag, and where it came from."""

    fields: dict[str, list[FieldChange]]
    source: str

    def as_json(self) -> dict[str, Any]:
        """The form that `enter --json` prints."""
        values = {tag: {each.path: each.after for each in some} for tag, some in self.fields.items()}
        return {"entered": values, "source": self.source}


def enter_values(
    site: Site,
    values: Mapping[str, Mapping[str, Any]],
    source: str,
    *,
    sources: Mapping[str, str] | None = None,
    progress: Progress = silent,
) -> DataEntry:
    """Enters values as they would be typed, by tag and path: `{"PSV-1": {"inlet.1.length": "2 m"}}`.

    The position after a list's last adds an item, as does `+`. All are stored, or on any fault none.
    `sources` gives, by tag, those that differ from the `source`.
    """
    with site.writing():
        return enter_records(site, filled_records(site, values), source, sources=sources, progress=progress)


def filled_records(site: Site, values: Mapping[str, Mapping[str, Any]]) -> list[Record]:
    """The records as they would be with these values. An `IntakeError` lists every fault."""
    from checker.intake import Fault, IntakeError
    from rules.records import RecordError, as_typed, parse_record

    require_tags(site, values)
    atmosphere, records, faults = atmosphere_in(site_settings(site)), [], []
    for tag, record in read_records(site, values).items():
        typed = as_typed(record)
        ends = {name: len(part) for name, part in typed.items() if isinstance(part, list)}
        for path, value in values[tag].items():
            name, *rest = path.split(".")
            steps = [name, str(ends.get(name, 0) + 1), *rest[1:]] if rest[:1] == ["+"] else [name, *rest]
            typed = _with_value(typed, steps, value, f"{tag}: {path}")
        try:
            records.append(parse_record(record["kind"], typed, atmosphere))
        except RecordError as error:
            faults += [Fault("", "", tag, *fault) for fault in error.faults]
    if faults := faults + [Fault("", "", *fault) for fault in plan_amendment(site, records).faults]:
        raise IntakeError(faults)
    return records


def enter_records(
    site: Site,
    records: Iterable[Record],
    source: str,
    *,
    sources: Mapping[str, str] | None = None,
    progress: Progress = silent,
) -> DataEntry:
    """Stores records that differ only by filled blanks and further tests, and checks all that they affect."""
    given, fields = list(records), {}
    cited = {
        each["tag"]: required_text((sources or {}).get(each["tag"]) or source, "the source of the values")
        for each in given
    }
    with changing_register(site, "a data entry", progress=progress) as affected:
        require_tags(site, cited)
        for reason in dict.fromkeys(cited.values()):
            amendment = plan_amendment(site, [each for each in given if cited[each["tag"]] == reason])
            if not (revisions := read_revisions(site, amendment.changed)):
                continue
            for tag, revision in revisions.items():
                _require_blanks(revision.record, amendment.after[tag])
                fields[tag] = field_changes(revision.record, amendment.after[tag])
            if not site_policy(site).direct_changes:
                _require_failures_stay(site, [amendment.after[tag] for tag in revisions])
            origins = {tag: _source(each, amendment.after[tag], reason) for tag, each in revisions.items()}
            apply_amendment(site, amendment, sources=origins, reason=reason, entered=True)
            affected[:] = sorted({*affected, *amendment.affected})
        if not fields:
            raise Refused("There is nothing to enter: the register already holds these values.")
    return DataEntry(fields, "; ".join(dict.fromkeys(cited.values())))


def only_fills_blanks(before: Record, after: Record) -> bool:
    """Whether the later record could be stored as a data entry."""
    return before != after and all(each.fills_blank for each in differences(before, after))


def _with_value(part: Any, steps: list[str], value: Any, place: str) -> Any:
    from rules.records.spelling import TBD

    if not steps:
        return value
    step, *rest = steps
    part = None if part == TBD else part
    if step.isdecimal() and isinstance(items := part or [], list):
        if not 1 <= (position := int(step)) <= len(items) + 1:
            raise BadInput(f"{place}: there is no number {step} in this list; the next is {len(items) + 1}.")
        inner = items[position - 1] if position <= len(items) else None
        return [*items[: position - 1], _with_value(inner, rest, value, place), *items[position:]]
    # A fluid may be typed as its name alone.
    keys = {"name": part} if isinstance(part, str) else part or {}
    if not isinstance(keys, dict):
        raise BadInput(f"{place}: give the position in the list, such as 1, before {step}.")
    return keys | {step: _with_value(keys.get(step), rest, value, place)}


def _require_blanks(before: Record, after: Record) -> None:
    from rules.records.labels import label_of

    tag, found = before["tag"], list(differences(before, after))
    if changed := [each for each in found if not each.fills_blank]:
        if any(each.path[-1] == UNKNOWN for each in changed):
            raise Refused(f"{tag}: enter a value, and not a mark such as TBD. Nothing was stored.")
        holders = ((after if each.after is not None else before, each.path) for each in changed)
        labels = [label_of(typed_path(holder, path), holder) if path else "kind" for holder, path in holders]
        raise Refused(
            f"{tag}: this would change the {listed(labels, 4)}, and a data entry only fills in blanks. "
            "Nothing was stored. Propose it as a change."
        )


def _require_failures_stay(site: Site, records: list[Record]) -> None:
    """A failure was found on values in hand, such as a default role. Only a test may overrule them."""
    grading = Grading()
    moves = assess_change(site, Change(records)).moves
    ended = [old for old, new in moves if old and old.status == "fail" and not (new and new.status == "fail")]
    if named := sorted({f"{v.rule} of {v.tag}" for v in ended if grading(v.rule, v.where)[1] != "testing"}):
        raise Refused(
            f"These values would end a failure ({listed(named, 4)}), and the site forbids changes without an approved "
            "proposal. Nothing was stored. Propose them as a change."
        )


def _source(revision: Revision, record: Record, source: str) -> dict[str, Any]:
    """Each earlier value keeps its origin."""
    entered = field_changes(revision.record, record)
    values = typed_values(revision) | {each.path: [f"entered from {source}", each.after or ""] for each in entered}
    return revision.source | {"values": {path: each for path, each in values.items() if each[1]}}
