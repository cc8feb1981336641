"""When an acceptance lapses: at the first revision or run that moves anything which its verdict rested on.

Another profile in force only suspends it, since that may be a `--profile` that was forgotten.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cache
from typing import Any, NamedTuple, Self

from checker.findings.inputs import Entered, Input, differing, entered_values, logged_inputs
from checker.ledger import bodies
from checker.register.settings import SITE
from checker.runs.turning_points import turning_points
from checker.site import Site
from checker.steps import Step
from reports.wording import listed
from rules.engine.trace import Trace
from rules.engine.verdict import Verdict, verdicts_of
from rules.judging import Record
from rules.judging.moves import alike, substance

MOST_NAMED = 3
LAPSED, SUSPENDED = "lapsed", "suspended"


class Grounds(NamedTuple):
    """A verdict as it was accepted, with all that it read."""

    verdict: Verdict
    inputs: dict[str, Input]
    entered: list[Entered]
    profile: str = ""
    """The name of the profile that it was judged under."""

    @classmethod
    def of(
        cls, trace: Trace, verdict: Verdict, group: list[Record], site: Mapping[str, Any], profile: str = ""
    ) -> Self:
        """The grounds of a verdict that the installed rules gave on this group."""
        return cls(verdict, logged_inputs(trace, verdict), entered_values(trace, verdict, group, site), profile)

    @classmethod
    def from_logged(cls, body: Mapping[str, Any]) -> Self:
        """The reverse of `logged`."""
        inputs = {name: Input(*row) for name, row in body["inputs"].items()}
        entered = [Entered(*row) for row in body["entered"]]
        return cls(Verdict(*body["verdict"]), inputs, entered, body.get("profile", ""))

    def logged(self) -> dict[str, Any]:
        """The form in which the ledger keeps them."""
        inputs = {name: list(each) for name, each in self.inputs.items()}
        entered = list(map(list, self.entered))
        return {"verdict": list(self.verdict), "inputs": inputs, "entered": entered, "profile": self.profile}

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
        self._judged: dict[str, list[tuple[Step, int, int]]] = defaultdict(list)
        for run in turning_points(site, after=after, until=until):
            step = Step(LAPSED, run["by"], run["at"], "", run["entry"])
            for tag, result, basis in (row for row in run["watched"] if row[0] in tags):
                self._judged[tag].append((step, result, basis))

    def lapse(self, grounds: Grounds, since: int) -> Step | None:
        """The first thing after the entry `since` that upset the grounds. Only a suspension can be mended."""
        watched = [self._runs(grounds, since), *(self._revisions(grounds, tag, since) for tag in grounds.tags)]
        firsts = (next((step for step in steps if step.reason), None) for steps in watched)
        return min(filter(None, firsts), key=lambda step: (step.action == SUSPENDED, step.entry), default=None)

    def _revisions(self, grounds: Grounds, tag: str, since: int) -> Iterator[Step]:
        if tag == SITE:
            for settings in self._site.entries(bodies.SITE, tag, after=since, until=self._until):
                yield Step.of(settings, LAPSED, grounds.upset_by_record(tag, settings.body))
            return
        for entry in self._site.entries(bodies.RECORD, tag, after=since, until=self._until):
            body = entry.body
            yield Step.of(entry, LAPSED, grounds.upset_by_record(tag, None if body["retired"] else body["record"]))

    def _runs(self, grounds: Grounds, since: int) -> Iterator[Step]:
        """The lapses, and last the suspension that the latest run has left."""
        rule, suspension = grounds.verdict.rule, None
        upsets: dict[tuple[int, int], str] = {}
        for run, logged, under in (each for each in self._judged[grounds.verdict.tag] if each[0].entry > since):
            basis, judged = self._body(under), (logged, under)
            definitions, profile = self._body(basis["definitions"]), self._body(basis["profile"])
            if judged not in upsets:
                result = self._site.ledger.body(bodies.RESULT, logged)
                upsets[judged] = grounds.upset_by_result(Trace(definitions, profile["values"], result))
            is_same_rule = definitions["rules"].get(rule, {}).get("version") == grounds.verdict.version
            if upsets[judged] and is_same_rule and grounds.profile not in ("", profile["name"]):
                why = f"It was given under the profile {grounds.profile}, and the latest run used {profile['name']}."
                suspension = replace(run, action=SUSPENDED, reason=f"{why} {upsets[judged]}")
            else:
                suspension = None
                yield replace(run, reason=upsets[judged])
        if suspension:
            yield suspension
