"""Which records bear on each other, and the references between records that cannot be."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, NamedTuple, TypeAlias

from rules.engine.entered import ATMOSPHERE, PROCESS
from rules.kinds import KINDS

Record: TypeAlias = dict[str, Any]


class LinkFault(NamedTuple):
    """A reference in a record that cannot be followed."""

    tag: str
    path: str
    message: str


def references(record: Record) -> Iterator[tuple[str, str, str]]:
    """The (path, tag, kind expected) of each record that this one names."""
    for reference in KINDS[record["kind"]].references if "kind" in record else ():
        named = record.get(reference.key)
        if isinstance(named, list):
            yield from ((f"{reference.key}.{position}", tag, reference.kind) for position, tag in enumerate(named, 1))
        elif named is not None and named not in reference.never:
            yield reference.key, named, reference.kind


def plain_name(name: str) -> str:
    """The form in which the names of items, events and scenarios are compared: without regard to case or spacing."""
    return " ".join(name.casefold().split())


def protected_item(record: Mapping[str, Any]) -> str:
    """The name by which an item and its devices find each other; empty if none is given."""
    return plain_name(record.get(KINDS[record["kind"]].item, "")) if "kind" in record else ""


def ties(record: Record) -> list[str]:
    """Records that share a tie are judged together. Ties can be indexed, to find a group without reading all."""
    found = [f"tag:{record['tag']}", *(f"tag:{tag}" for _, tag, _ in references(record))]
    if item := protected_item(record):
        found.append(f"item:{item}")
    return found


def groups(records: Iterable[Record]) -> list[list[Record]]:
    """The records in sets that can be judged apart from each other, each set and the list in order of tag."""
    leaders: dict[str, str] = {}

    def leader(tie: str) -> str:
        while (above := leaders.setdefault(tie, tie)) != tie:
            leaders[tie] = tie = leaders[above]
        return tie

    ordered = sorted(records, key=lambda record: record["tag"])
    for record in ordered:
        own, *others = ties(record)
        for other in others:
            leaders[leader(own)] = leader(other)
    found: dict[str, list[Record]] = {}
    for record in ordered:
        found.setdefault(leader(f"tag:{record['tag']}"), []).append(record)
    return list(found.values())


def link_faults(
    records: Mapping[str, Record], is_awaited: Callable[[str], bool] = lambda tag: False
) -> list[LinkFault]:
    """Every reference to a record that is absent or of the wrong kind, and every loop of headers.

    A header that `is_awaited` may be absent. What discharges into it has no back pressure until it arrives.
    """
    faults = []
    for record in records.values():
        for path, tag, kind in references(record):
            if (record["kind"], tag) == ("device", PROCESS) and kind == "header":
                continue
            if tag not in records and kind == "header" and is_awaited(tag):
                continue
            if tag not in records:
                hint = f"; name a header or {ATMOSPHERE}" if kind == "header" else ""
                faults.append(LinkFault(record["tag"], path, f"there is no {kind} {tag}{hint}"))
            elif records[tag]["kind"] != kind:
                faults.append(
                    LinkFault(record["tag"], path, f"{tag} is {KINDS[records[tag]['kind']].one}, not {KINDS[kind].one}")
                )
    return faults + list(_loops(records))


def _loops(records: Mapping[str, Record]) -> Iterator[LinkFault]:
    onward = {tag: record.get("discharges_to") for tag, record in records.items() if record["kind"] == "header"}
    cleared: set[str] = set()
    for start in sorted(onward):
        path: dict[str, None] = {}
        tag: str | None = start
        while tag is not None and tag in onward and tag not in cleared and tag not in path:
            path[tag] = None
            tag = onward[tag]
        if tag is not None and tag in path:
            loop = list(path)[list(path).index(tag) :]
            yield LinkFault(tag, "discharges_to", f"the headers form a loop: {' -> '.join([*loop, tag])}")
        cleared.update(path)
