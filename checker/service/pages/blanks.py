"""The missing inputs of each record, as the cells of a grid."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from checker.register.revisions import Revision
from checker.runs.latest_results import open_verdicts, read_placings
from checker.service.web.templating import address
from checker.site import Site
from rules.engine.verdict import Verdict
from rules.judging.asking import CHECKLIST, checklist_as_one, input_label
from rules.judging.missing import pattern_of
from rules.judging.skipped import SKIPPED_ROW
from rules.judging.unmapped import UNMAPPED
from rules.phrases import capitalised
from rules.records.keys import Key, keys_of
from rules.records.value_type import ValueType

_TYPED_AS = {
    "inlet": ("1.size", "1.schedule", "1.length", "1.fittings"),
    "outlet": ("1.size", "1.schedule", "1.length", "1.fittings"),
    "fluid": ("name", "phase", "molar_mass", "k", "z", "density"),
}
"""Where a whole part is missing, the keys with which it is usually given."""


class Lack(NamedTuple):
    """What a record lacks, and the verdicts that wait for it, which may be its neighbours'."""

    tag: str
    paths: list[str]
    waiting: list[Verdict]


class Cell(NamedTuple):
    """A value that can be typed."""

    path: str
    label: str
    description: str
    entry: ValueType


class Row(NamedTuple):
    """A record in the grid. What no cell can take is a link, by its text."""

    tag: str
    revision: Revision | None
    waiting: int
    lacking: list[str]
    cells: list[Cell]
    links: dict[str, str]


def list_lacks(site: Site) -> list[Lack]:
    """The records that hold up the most verdicts come first."""
    paths: dict[str, Counter[str]] = defaultdict(Counter)
    waiting: dict[str, dict[object, Verdict]] = defaultdict(dict)
    for verdict in open_verdicts(site, read_placings(site).values()):
        for missing in verdict.missing if verdict.status == "incomplete" else ():
            owner, _, path = missing.rpartition(": ")
            paths[owner or verdict.tag][path] += 1
            waiting[owner or verdict.tag][verdict.key] = verdict
    lacks = (Lack(tag, [path for path, _ in own.most_common()], [*waiting[tag].values()]) for tag, own in paths.items())
    return sorted(lacks, key=lambda lack: (-len(lack.waiting), lack.tag))


def row_of(lack: Lack, revision: Revision | None, typed: Iterable[str] = ()) -> Row:
    """A cell in which something was `typed` stays, even if nothing waits for it any more."""
    tag, cells, links = lack.tag, dict[str, Cell](), dict[str, str]()
    records = {tag: revision.record} if revision else {}
    keys = {key.path: key for key in keys_of(revision.record["kind"])} if revision else {}
    for path in (*lack.paths, *typed):
        if link := _elsewhere(tag, path):
            links |= link
        elif not (found := dict(_keys_at(path, keys))):
            links[f"Enter the {input_label(path, tag, records)}"] = address("/equipment/edit", tag=tag)
        else:
            for own, key in found.items():
                assert key.member.entry
                cells[own] = Cell(own, capitalised(input_label(own, tag, records)), key.description, key.member.entry)
            if path not in found:
                links[f"Or use the full form for the {input_label(path, tag, records)}"] = address(
                    "/equipment/edit", tag=tag
                )
    lacking = [capitalised(input_label(path, tag, records)) for path in checklist_as_one(lack.paths)]
    return Row(tag, revision, len(lack.waiting), lacking, list(cells.values()), links)


def _keys_at(path: str, keys: Mapping[str, Key]) -> Iterator[tuple[str, Key]]:
    for own in (path, *(f"{path}.{inner}" for inner in _TYPED_AS.get(path.rpartition(".")[2], ()))):
        if key := keys.get(pattern_of(own)):
            yield own, key


def _elsewhere(tag: str, path: str) -> dict[str, str]:
    """What has a page of its own."""
    return {
        CHECKLIST: {"Answer the causes of overpressure": address("/equipment/causes", tag=tag)},
        SKIPPED_ROW: {"Correct the row that an import left out": "/missing#skipped"},
        UNMAPPED: {"Upload the workbook again, and say what its columns mean": "/uploads"},
    }.get(path.partition(".")[0]) or (
        {"Record a test": address("/equipment/tests", tag=tag)} if path == "tests" else {}
    )
