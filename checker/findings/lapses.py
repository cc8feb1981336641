"""When an acceptance lapses: at the first revision or run that moves anything which its verdict rested on."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any, NamedTuple, Self

from checker.findings.inputs import SITE, Entered, Input, differing, entered_values, logged_inputs
from checker.ledger.entry import Entry
from checker.ledger.indexes import Placing
from checker.site import Site
from checker.steps import Step
from reports.wording import listed
from rules.engine.trace import Trace
from rules.engine.verdict import Verdict, verdicts_of
from rules.judging import Record
from rules.judging.moves import alike, substance

MOST_NAMED = 3


class Grounds(NamedTuple):
    """A verdict as it was accepted, with all that it read."""

    verdict: Verdict
    inputs: dict[str, Input]
    entered: list[Entered]

    @classmethod
    def of(cls, trace: Trace, verdict: Verdict, group: list[Record], site: Mapping[str, Any]) -> Self:
        """The grounds of a verdict that the installed rules gave on this group."""
        return cls(verdict, logged_inputs(trace, verdict), entered_values(trace, verdict, group, site))

    @classmethod
    def from_logged(cls, body: Mapping[str, Any]) -> Self:
        """The reverse of `logged`."""
        inputs = {name: Input(*row) for name, row in body["inputs"].items()}
        return cls(Verdict(*body["verdict"]), inputs, [Entered(*row) for row in body["entered"]])

    def logged(self) -> dict[str, Any]:
        """The form in which the ledger keeps them."""
        inputs = {name: list(each) for name, each in self.inputs.items()}
        return {"verdict": list(self.verdict), "inputs": inputs, "entered": list(map(list, self.entered))}

    @property
    def tags(self) -> set[str]:
        """The records that the verdict read, and perhaps `SITE`."""
        return {self.verdict.tag, *(each.tag for each in self.entered)}

    def upset_by_record(self, tag: str, record: Mapping[str, Any] | None) -> str:
        """How a later state of one of `tags` differs, None being its retirement; empty if in nothing that was read."""
        if record is None:
            return f"{tag} was retired."
        moved = [str(each) for each in self.entered if each.tag == tag and not each.holds_in(record)]
        return f"Changed: {listed(moved, MOST_NAMED)}." if moved else ""

    def upset_by_result(self, trace: Trace) -> str:
        """How a later result of the verdict's record differs; empty if in nothing that the verdict rests on."""
        later = next((each for each in verdicts_of(trace.result) if each.key == self.verdict.key), None)
        if later is None:
            return "The rule no longer gives this verdict."
        if later.version != self.verdict.version:
            return f"The rule went from version {self.verdict.version} to {later.version}."
        if moved := differing(self.inputs, logged_inputs(trace, later)):
            titles = dict.fromkeys(f"{each.title} ({each.source})" for each in moved)
            return f"Changed: {listed(list(titles), MOST_NAMED)}."
        return "" if alike(substance(self.verdict), substance(later)) else "The verdict changed."


class Watch:
    """Looks for lapses in the entries from `after` to `until`."""

    def __init__(self, site: Site, tags: set[str], after: int, until: int | None) -> None:
        self._site, self._until = site, until
        self._body = cache(lambda number: site.ledger.entry(number).body)
        self._judged: dict[str, list[tuple[Entry, Placing]]] = defaultdict(list)
        for entry in site.entries("standing", after=after, until=until):
            for row in entry.body:
                if row[0] in tags:
                    self._judged[row[0]].append((entry._replace(content=b""), Placing._make(row)))

    def lapse(self, grounds: Grounds, since: int) -> Step | None:
        """The first thing after the entry `since` that upset the grounds. What came later cannot mend them."""
        watched = [self._runs(grounds, since), *(self._revisions(grounds, tag, since) for tag in grounds.tags)]
        firsts = (next((step for step in steps if step.reason), None) for steps in watched)
        return min(filter(None, firsts), key=lambda step: step.entry, default=None)

    def _revisions(self, grounds: Grounds, tag: str, since: int) -> Iterator[Step]:
        for entry in self._site.entries("site" if tag == SITE else "record", tag, after=since, until=self._until):
            body = entry.body
            state = body if tag == SITE else None if body["retired"] else body["record"]
            yield Step.of(entry, "lapsed", grounds.upset_by_record(tag, state))

    def _runs(self, grounds: Grounds, since: int) -> Iterator[Step]:
        seen = set()
        for entry, placing in self._judged[grounds.verdict.tag]:
            if entry.number > since and (placing.result, placing.basis) not in seen:
                seen.add((placing.result, placing.basis))
                basis, result = self._body(placing.basis), self._site.ledger.entry(placing.result).body
                trace = Trace(self._body(basis["definitions"]), self._body(basis["profile"])["values"], result)
                yield Step.of(entry, "lapsed", grounds.upset_by_result(trace))
