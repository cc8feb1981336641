"""Logged runs, read back. Nothing here judges anything."""

from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from typing import Any

from checker.ledger import bodies
from checker.ledger.entry import Entry
from checker.register.revisions import Revision, neighbourhood, revision_entries, revision_in
from checker.runs.basis import logged_definitions
from checker.runs.results import verdicts_in
from checker.site import Site
from rules.engine.definitions import Definitions
from rules.engine.trace import Trace
from rules.engine.verdict import Result, Verdict, parsed, text_of
from rules.errors import BadInput
from rules.judging import groups
from rules.profiles import Profile


class Run:
    """A logged run. Its larger parts are read when first asked for.

    It holds whole groups of records. Its scope, `tags`, is all of those unless it was asked for certain tags.
    A method's `tags` default to the scope; those that the run does not hold are passed over.
    """

    def __init__(self, site: Site, entry: Entry[bodies.RunBody]) -> None:
        self._site, self._ledger, self._body = site, site.ledger, entry.body
        self.number, self.entry, self.by, self.at = int(entry.subject), entry.number, entry.by, entry.at
        self.site: dict[str, Any] = self._body["site"]
        """The site's name and atmosphere at the time, and the skipped rows that passes waited on."""
        self.profile_name: str = self._body["profile_name"]
        self.files: list[dict[str, str]] = self._body["files"]
        """The `name` and `sha256` of the files that it imported."""
        self.asked: list[str] = self._body["tags"]
        self.whole: bool = self._body["whole"]
        """Whether its scope was the whole register."""
        self.trial: bool = self._body.get("trial", False)
        """Whether it tried part of the register under a profile that was not in force, and so moved no finding."""
        self.records: int = self._body["records"]
        self.judged: int = self._body["judged"]
        """How many records were worked out; the others were unchanged."""
        self.counts: dict[str, int] = self._body["counts"]
        """Verdicts by status, worst first."""

    @cached_property
    def profile(self) -> Profile:
        """The limits and assumptions."""
        return self._ledger.body(bodies.PROFILE, self._body["profile"])

    @cached_property
    def definitions(self) -> Definitions:
        """The rules as they were. Runs share them: do not change them."""
        return logged_definitions(self._site, self._body["definitions"])

    @cached_property
    def software(self) -> dict[str, str]:
        """The releases that judged it."""
        return self._ledger.body(bodies.BASIS, self._body["basis"])["software"]

    @cached_property
    def manifest(self) -> dict[str, tuple[int, int]]:
        """For each record that it holds, in order of tag, the entries of its revision and of its result."""
        pages = self._ledger.read_of(bodies.MANIFEST, self._body["manifests"])
        return {tag: (revision, result) for page in pages for tag, revision, result in page.body}

    @property
    def tags(self) -> list[str]:
        """Its scope, in order."""
        return self.asked or list(self.manifest)

    @property
    def unchecked(self) -> list[str]:
        """The tags in its scope that got no verdict, and those of skipped rows."""
        return list(self._omissions["unchecked"])

    @property
    def skipped(self) -> list[dict[str, Any]]:
        """The rows that imports had left out (see `checker.register.skipping`)."""
        return list(self._omissions["skipped"])

    def as_json(self) -> dict[str, Any]:
        """What the run was and how it came out, without its verdicts."""
        kept = {name: getattr(self, name) for name in ("by", "at", "files", "whole", "records", "judged", "counts")}
        return {"run": self.number, "profile": self.profile_name, "tags": self.asked, "trial": self.trial, **kept}

    def results(self, tags: Iterable[str] | None = None) -> Iterator[Result]:
        """The results, exactly as logged, read a few at a time."""
        return (entry.body for entry in self._entries(tags, 1))

    def contents(self, tags: Iterable[str]) -> Iterator[bytes]:
        """The same as JSON text."""
        return (entry.content for entry in self._entries(tags, 1))

    def verdicts(self, tags: Iterable[str] | None = None) -> Iterator[Verdict]:
        """Only the verdicts, which is several times faster."""
        return (verdict for entry in self._entries(tags, 1) for verdict in verdicts_in(entry.content))

    def trace(self, result: Result) -> Trace:
        """What the verdicts of one of its results read."""
        return Trace(self.definitions, self.profile["values"], result)

    def revisions(self, tags: Iterable[str] | None = None) -> list[Revision]:
        """The records as they were judged."""
        return list(map(revision_in, self._entries(tags, 0)))

    def group_tags(self, tags: Iterable[str]) -> list[str]:
        """The tags in the whole groups of these records, as they were in this run."""
        wanted = set(tags) & self.manifest.keys()
        with self._site.reading():
            # The index of ties knows only the present, but that is enough if these groups have not changed since.
            present = revision_entries(self._site, neighbourhood(self._site, wanted))
            since = self._site.entries(bodies.AMENDMENT, after=self.entry)
            if wanted <= present.keys() and all(present.keys().isdisjoint(each.body["affected"]) for each in since):
                return list(present)
        held = groups(revision.record for revision in self.revisions(self.manifest))
        touched = (group for group in held if any(record["tag"] in wanted for record in group))
        return sorted(record["tag"] for group in touched for record in group)

    @cached_property
    def _omissions(self) -> bodies.OmissionsBody:
        return self._ledger.body(bodies.OMISSIONS, self._body["omissions"])

    def _entries(self, tags: Iterable[str] | None, column: int) -> Iterator[Entry[Any]]:
        manifest = self.manifest
        return self._ledger.read(
            manifest[tag][column] for tag in (self.tags if tags is None else tags) if tag in manifest
        )


def latest_run_number(site: Site, *, until: int | None = None) -> int:
    """0 if there has been no run."""
    entry = site.latest(bodies.RUN, until=until)
    return int(entry.subject) if entry else 0


def read_run(site: Site, number: int | None = None, *, until: int | None = None) -> Run:
    """A run by its number, or else the latest."""
    if entry := site.latest(bodies.RUN, None if number is None else str(number), until=until):
        return Run(site, entry)
    if latest := latest_run_number(site, until=until):
        raise BadInput(f"There is no run {number}; the latest is {latest}. `reliefcheck runs` lists them.")
    when = "yet" if until is None else "by then"
    raise BadInput(f"No check has been run in {site.database.name} {when}. Start with `reliefcheck check FILE`.")


def list_runs(site: Site, *, offset: int = 0, limit: int | None = None, until: int | None = None) -> list[Run]:
    """The runs, latest first. There are `latest_run_number` in all."""
    numbers = site.ledger.numbers(bodies.RUN, until=until)[::-1][offset:][:limit]
    return [Run(site, entry) for entry in site.ledger.read(numbers)]


def latest_run_with(site: Site, tags: Iterable[str], *, until: int | None = None, trials: bool = True) -> Run | None:
    """The latest run that holds all these records."""
    wanted, kinds = set(tags), (bodies.RESULT, bodies.TRIAL_RESULT)
    first_results = [site.ledger.numbers(kinds, tag, until=until)[:1] for tag in wanted]
    if not all(first_results):
        return None
    for number in reversed(site.ledger.numbers(bodies.RUN, after=max(first_results, default=[0])[0], until=until)):
        run = Run(site, site.ledger.entry(number))
        if (trials or not run.trial) and wanted <= run.manifest.keys():
            return run
    return None


def run_faults(site: Site, state: Mapping[str, Any]) -> list[str]:
    """How a state in a report's evidence differs from the run that it names."""
    if state["run"] is None:
        return []
    number = state["run"]["number"]
    entry = site.latest(bodies.RUN, str(number))
    if entry is None:
        return [f"The ledger has no run {number}."]
    run = Run(site, entry)
    claimed = {"author": state["run"]["by"], "time": state["run"]["at"]}
    claimed |= {name: state[name] for name in ("site", "profile", "definitions")}
    claimed["software"] = state.get("software", run.software)
    logged = (run.by, run.at, run.site, run.profile, run.definitions, run.software)
    faults = [
        f"The ledger has another {name} for run {number}."
        for (name, value), own in zip(claimed.items(), logged, strict=True)
        if value != own
    ]
    results = {result["tag"]: result for result in state["results"]}
    # Comparing the text is several times faster, but another release may write a number otherwise.
    agreed = {
        entry.subject
        for entry in site.ledger.read(run.manifest[tag][1] for tag in results if tag in run.manifest)
        if entry.content == text_of(results[entry.subject]) or entry.body == parsed(results[entry.subject])
    }
    faults += [f"The result for {tag} is not that of run {number}." for tag in results if tag not in agreed]
    revisions = {revision["record"]["tag"]: revision for revision in state["revisions"]}
    agreed = {own.tag for own in run.revisions(revisions) if _is_same(own, revisions[own.tag])}
    return faults + [f"The record {tag} is not as run {number} judged it." for tag in revisions if tag not in agreed]


def _is_same(logged: Revision, claimed: Mapping[str, Any]) -> bool:
    own = logged.as_evidence()
    # A report may leave out where the values of records outside its scope came from.
    return all(claimed[key] == own[key] for key in own.keys() & claimed.keys() if key != "source" or claimed[key])
