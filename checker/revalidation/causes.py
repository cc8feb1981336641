"""Why a verdict differs between two runs: because of the record, a neighbour, the profile or the rule."""

from collections.abc import Iterator

from checker.findings.inputs import logged_inputs
from reports.shown_state import Reading
from reports.wording import listed
from rules.engine.definitions import Graph
from rules.engine.entered import value_at
from rules.judging import groups
from rules.judging.moves import Move, alike

MOST_NAMED = 3


class Causes:
    """Explains the moves between two states. Each must hold the whole groups of its results."""

    def __init__(self, before: Reading, after: Reading) -> None:
        self._sides = before, after
        old, new = ({tag: side.record(tag) for tag in side.revisions} for side in self._sides)
        self._revised = {tag for tag in old.keys() | new.keys() if old.get(tag) != new.get(tag)}
        self._revised_in_group = [
            {tag: revised for tags in _tag_groups(side) for revised in [tags & self._revised] for tag in tags}
            for side in self._sides
        ]
        old_values, new_values = (side.state["profile"]["values"] for side in self._sides)
        self._settings = {name for name in old_values.keys() & new_values if old_values[name] != new_values[name]}
        self._graph = Graph(after.definitions)

    def of(self, move: Move) -> list[tuple[str, str]]:
        """One or more of `rule`, `profile`, `record`, `neighbour`, `atmosphere` and `program`, each with a detail."""
        verdict = move.verdict
        old, new = (side.definitions["rules"].get(verdict.rule, {}).get("version") for side in self._sides)
        if old is None or new is None:
            return [("rule", "new" if old is None else "withdrawn")]
        causes = [("rule", f"version {old} to {new}")] if old != new else []
        if move.before and move.after:
            causes += self._of_inputs(move)
        elif verdict.tag in self._revised:
            causes.append(("record", self._fate(verdict.tag)))
        if self._sides[0].state["site"].get("atmosphere") != self._sides[1].state["site"].get("atmosphere"):
            causes.append(("atmosphere", ""))
        return causes or list(self._indirect(move)) or [("program", "the same inputs gave another answer")]

    def _of_inputs(self, move: Move) -> Iterator[tuple[str, str]]:
        tag = move.verdict.tag
        old, new = (logged_inputs(s.trace(tag), v) for s, v in zip(self._sides, move, strict=True) if v)
        moved = [new[name] for name in new if name in old and not alike(old[name].value, new[name].value)]
        # A value that only one side read is a cause only if it was edited, and not if another branch was taken.
        one_sided = [each for name, each in (old | new).items() if name not in old or name not in new]
        edited = [each for each in (*moved, *one_sided) if each.source == "record" and self._is_edited(tag, each.path)]
        for source, inputs in (("profile", [each for each in moved if each.source == "profile"]), ("record", edited)):
            if inputs:
                yield source, listed(list(dict.fromkeys(each.title for each in inputs)), MOST_NAMED)
        if any(each.source == "neighbour" for each in moved) and (neighbours := self._neighbours(tag)):
            yield "neighbour", neighbours

    def _is_edited(self, tag: str, path: str) -> bool:
        return not alike(*(value_at(side.record(tag), path) for side in self._sides))

    def _indirect(self, move: Move) -> Iterator[tuple[str, str]]:
        """All that has changed and that the rule can read, where the logged inputs do not single out one."""
        tag, definitions = move.verdict.tag, self._sides[1].definitions
        if tag in self._revised:
            yield "record", "revised"
        if neighbours := self._neighbours(tag):
            yield "neighbour", neighbours
        beneath = self._graph.beneath(definitions["rules"][move.verdict.rule])
        if read := [name for section, name in beneath if section == "settings" and name in self._settings]:
            yield "profile", listed([definitions["settings"][name]["title"] for name in read], MOST_NAMED)

    def _neighbours(self, tag: str) -> str:
        revised = {other for side in self._revised_in_group for other in side.get(tag, ())}
        return listed(sorted(revised - {tag}), MOST_NAMED)

    def _fate(self, tag: str) -> str:
        before, after = self._sides
        return "added" if tag not in before.revisions else "retired" if tag not in after.revisions else "revised"


def _tag_groups(side: Reading) -> list[set[str]]:
    return [{record["tag"] for record in group} for group in groups(map(side.record, side.revisions))]
