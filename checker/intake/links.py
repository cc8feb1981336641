"""Tags, and the references between the records that arrive together."""

from collections.abc import Mapping

from checker.intake.candidate import Candidate
from checker.intake.destinations import needs_no_header, settle_destination
from rules.engine.entered import ATMOSPHERE, PROCESS, value_at
from rules.judging.groups import link_faults, plain_name, references
from rules.records.spelling import Slips, letters, nearest, quoted

MOST_SUGGESTIONS = 20
"""Finding the nearest tag takes a pass over all of them, so only the first faults get one."""


class Links:
    """The candidates by tag. `known` gives the kind of each tag in the register; without it, any tag may be there."""

    def __init__(self, candidates: list[Candidate], known: Mapping[str, str] | None) -> None:
        self.candidates = candidates
        self.known = known
        self.by_tag = {candidate.tag: candidate for candidate in reversed(candidates) if candidate.tag}
        self.kinds = dict(known or {}) | {tag: candidate.draft.kind for tag, candidate in self.by_tag.items()}

    def refuse_duplicates(self, both: bool) -> None:
        """Refuses each later record with a tag already used; with `both`, the first too, since either may be wrong."""
        for candidate in self.candidates:
            first = self.by_tag.get(candidate.tag, candidate)
            if first is not candidate:
                _refuse_tag(candidate, first)
                if both and first.is_sound():
                    _refuse_tag(first, candidate)

    def settle_references(self) -> None:
        """Matches references to tags in another letter case, and reads the destinations that are no header."""
        spellings: dict[str, list[str]] = {}
        for tag in self.kinds:
            spellings.setdefault(tag.casefold(), []).append(tag)
        for candidate, path, tag, kind in self._loose_ends():
            if len(meant := spellings.get(tag.casefold(), [])) == 1:
                name, _, position = path.partition(".")
                if position:
                    candidate.record[name][int(position) - 1] = meant[0]
                else:
                    candidate.record[name] = meant[0]
            elif (kind, candidate.draft.kind, tag.casefold()) == ("header", "device", PROCESS):
                candidate.record[path] = PROCESS
        headers = Slips(self._tags_of("header"))
        for candidate in (each for each in self.candidates if each.scrutiny.spreadsheet):
            name = candidate.record.get("discharges_to", ATMOSPHERE)
            if name != ATMOSPHERE and self.kinds.get(name) != "header":
                settle_destination(candidate, self.kinds, headers)
        records = {tag: candidate.record for tag, candidate in self.by_tag.items()}
        for tag, path, message in link_faults(records):
            if value_at(records[tag], path) in records:
                self.by_tag[tag].scrutiny.refuse(path, message)

    def notice_near_items(self) -> None:
        """A protected item is free text, so one that misses a tag only by its punctuation is no fault."""
        items = {letters(tag): tag for tag in self._tags_of("equipment")}
        names = set(map(plain_name, self._tags_of("equipment")))
        for candidate in self.candidates if items else ():
            name = candidate.record.get("protects", "")
            if (meant := items.get(letters(name))) and plain_name(name) not in names:
                named = self.by_tag[meant].record.get("relieved_by", ()) if meant in self.by_tag else ()
                if candidate.tag not in named:
                    candidate.scrutiny.notice("protects", f"this is free text; to name the item, write {quoted(meant)}")

    def refuse_loose_ends(self) -> None:
        """Refuses each reference to a tag that is neither in the files nor in the register."""
        ends = self._loose_ends() if self.known is not None else ()
        refused = (end for end in ends if not (end[3] == "header" and needs_no_header(end[0])))
        for count, (candidate, path, tag, kind) in enumerate(refused):
            if meant := nearest(tag, self._tags_of(kind)) if count < MOST_SUGGESTIONS else None:
                hint = f"; did you mean {quoted(meant)}?"
            else:
                hint = "; name a header or atmosphere" if kind == "header" else ""
            candidate.scrutiny.refuse(path, f"there is no {kind} {quoted(tag)}{hint}")

    def refuse_dependants(self) -> None:
        """Refuses each record that names one which is refused, unless the register has an earlier revision of that."""
        dependants: dict[str, list[tuple[Candidate, str]]] = {}
        for candidate in self.candidates:
            for path, tag, _ in references(candidate.record):
                dependants.setdefault(tag, []).append((candidate, path))
        lost = [candidate.tag for candidate in self.candidates if not candidate.is_sound()]
        while lost:
            tag = lost.pop()
            if tag in dependants and not self._is_registered(tag):
                for candidate, path in dependants.pop(tag):
                    candidate.scrutiny.refuse(path, f"it names {quoted(tag)}, which was skipped")
                    lost.append(candidate.tag)

    def _is_registered(self, tag: str) -> bool:
        return tag in (self.known or ())

    def _tags_of(self, kind: str) -> list[str]:
        return [tag for tag, own in self.kinds.items() if own == kind]

    def _loose_ends(self) -> list[tuple[Candidate, str, str, str]]:
        named = [(candidate, *found) for candidate in self.candidates for found in references(candidate.record)]
        absent = {tag for tag in {tag for _, _, tag, _ in named} - self.by_tag.keys() if not self._is_registered(tag)}
        return [reference for reference in named if reference[2] in absent]


def _refuse_tag(candidate: Candidate, other: Candidate) -> None:
    where = f"{other.file.name}, {other.place('tag')}"
    message = f"the {other.draft.kind} at {where} has the same tag; a tag must be unique"
    if candidate.scrutiny.spreadsheet and other.file != candidate.file:
        message += ", so to join a record's scenarios or pipes to it, put them on sheets of one workbook"
    candidate.scrutiny.refuse("tag", message)
