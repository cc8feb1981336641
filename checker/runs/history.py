"""One record over time: its revisions, and each run that moved its verdicts."""

from bisect import bisect
from typing import Any, NamedTuple

from checker.ledger import bodies
from checker.register.differences import FieldChange, shown_changes
from checker.register.revisions import Revision, require_tags, revisions_of
from checker.runs.logged_run import Run
from checker.runs.results import verdicts_in
from checker.site import Site
from rules.engine.verdict import Verdict


class Revised(NamedTuple):
    """A revision, and how it differs from the one before."""

    revision: Revision
    changes: list[FieldChange]

    def as_json(self) -> dict[str, Any]:
        """The form that `history --json` prints."""
        revision = self.revision
        kept = {
            name: getattr(revision, name) for name in ("by", "at", "proposal", "direct", "retired", "entered", "reason")
        }
        origin = {name: revision.source.get(name) for name in ("file", "sha256")}
        changes = [change._asdict() for change in self.changes]
        return {"event": "revision", "revision": revision.number, **kept, **origin, "changes": changes}


class Judged(NamedTuple):
    """A run that gave the record other verdicts than it had."""

    run: Run
    verdicts: list[Verdict]
    before: list[Verdict]

    @property
    def moved(self) -> list[Verdict]:
        """The verdicts that are new, or differ from before."""
        # The last field is only the sheet's place in the result.
        before = [verdict[:-1] for verdict in self.before]
        return [verdict for verdict in self.verdicts if verdict[:-1] not in before]

    @property
    def gone(self) -> list[Verdict]:
        """The verdicts from before that are no longer given."""
        keys = {verdict.key for verdict in self.verdicts}
        return [verdict for verdict in self.before if verdict.key not in keys]

    def as_json(self) -> dict[str, Any]:
        """The form that `history --json` prints."""
        run, verdicts = self.run, [verdict.as_json() for verdict in self.verdicts]
        about = {"run": run.number, "by": run.by, "at": run.at, "profile": run.profile_name}
        return {"event": "run", **about, "verdicts": verdicts}


def history(site: Site, tag: str) -> list[Revised | Judged]:
    """What happened to a record, oldest first. A retired record keeps its history."""
    events: dict[int, Revised | Judged] = {}
    with site.reading():
        revisions = revisions_of(site, tag)
        if not revisions:
            require_tags(site, [tag])
        for earlier, revision in zip([revisions[0], *revisions], revisions, strict=False):
            events[revision.entry] = Revised(revision, shown_changes(earlier.record, revision.record))
        runs = site.ledger.numbers(bodies.RUN)
        before: list[Verdict] | None = None
        for result in site.entries(bodies.RESULT, tag):
            # A run's entry ends the write that stored its results.
            run = Run(site, site.ledger.entry(runs[bisect(runs, result.number)]))
            judged = Judged(run, verdicts_in(result.content), before or [])
            if before is None or judged.moved or judged.gone:
                events[result.number] = judged
            before = judged.verdicts
    return [events[number] for number in sorted(events)]
