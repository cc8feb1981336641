"""Advice on the verdicts of a record: remedies for a finding, and the sensitivity of a pass."""

import contextlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from checker.advice.candidates import Finding
from checker.advice.passing_range import PassingRange, passing_range
from checker.advice.remedies import Obstacle, Remedy, Search
from checker.advice.sensitivity import Sensitivity, sensitivity
from checker.advice.trials import TooMuchWork, Trials
from checker.register.revisions import neighbourhood, read_records, require_tags
from checker.register.skipping import judging_settings
from checker.runs.logged_run import latest_run_with
from checker.runs.profile_in_force import profile_in_force
from checker.site import Site
from rules.catalogue import definitions
from rules.engine.verdict import Verdict, verdicts_of
from rules.judging import Judge, Record
from rules.profiles import Profile, make_profile

LARGEST_TRIAL = 150
"""Under a limit on the work, a report judges no more records at once: a few such trials would spend it all."""


@dataclass
class Advice:
    """What was found for one verdict. Unless it `is_whole`, the limit on the work cut the search short."""

    verdict: Verdict
    remedies: list[Remedy] = field(default_factory=list)
    """Those that break nothing come first."""
    passing_range: PassingRange | None = None
    sensitivity: Sensitivity | None = None
    is_whole: bool = False
    obstacles: list[Obstacle] = field(default_factory=list)

    def as_json(self) -> dict[str, Any]:
        """Plain data."""
        return {
            "verdict": self.verdict.as_json(),
            "remedies": [remedy.as_json() for remedy in self.remedies],
            "passing_range": self.passing_range and self.passing_range.as_json(),
            "sensitivity": self.sensitivity and self.sensitivity.as_json(),
            "obstacles": [obstacle._asdict() for obstacle in self.obstacles],
            "is_whole": self.is_whole,
        }


def advise(
    site: Site,
    tag: str,
    rule: str | None = None,
    *,
    profile: Profile | None = None,
    units: str = "si",
    effort: int | None = None,
) -> list[Advice]:
    """Advice on a record as the register now holds it, worst verdict first.

    The profile is by default that of the record's latest run that was no trial. `effort` limits how many records are
    judged in all.
    """
    with site.reading():
        require_tags(site, [tag])
        records = read_records(site, neighbourhood(site, [tag]))
        run = None if profile else latest_run_with(site, [tag], trials=False)
        judge = Judge(profile or (todays(run.profile) if run else profile_in_force(site)), judging_settings(site))
    if rule:
        # The catalogue brings the templates with it, which `check` has no other use for.
        from reports.catalogue import known_rule

        rule = known_rule(rule, definitions()["rules"])
    trials = Trials(judge, records.values())
    (result,) = (result for result in trials.group(tag, {}) if result["tag"] == tag)
    trials.effort = effort
    return _advise(trials, [verdict for verdict in verdicts_of(result) if rule in (None, verdict.rule)], units)


def advise_on(
    verdicts: Iterable[Verdict],
    records: Iterable[Record],
    profile: Profile,
    site: Mapping[str, Any],
    units: str,
    effort: int | None,
    answers: Mapping[bytes, Any] | None = None,
) -> list[Advice]:
    """Advice on verdicts that were made from these whole groups of records, in a run or in a proposed change."""
    return _advise(
        Trials(Judge(todays(profile), site, answers=answers), records, effort, LARGEST_TRIAL), verdicts, units
    )


def distinct_remedies(found: Iterable[Advice]) -> list[Remedy]:
    """Each change once, as it was found for the worst verdict that it ends."""
    remedies: list[Remedy] = []
    for remedy in (remedy for advice in found for remedy in advice.remedies):
        if all(remedy.records != earlier.records for earlier in remedies):
            remedies.append(remedy)
    return remedies


def todays(profile: Profile) -> Profile:
    """A logged profile, with the standard value for each setting that has come since."""
    return make_profile(profile["name"], profile["values"], "standard")


def remedy_file(remedy: Remedy) -> bytes:
    """The changed records as YAML, for `moc` and `propose`."""
    from checker.exporting.formats import register_as

    return register_as("yaml", remedy.records, {})


def _advise(trials: Trials, verdicts: Iterable[Verdict], units: str) -> list[Advice]:
    found = [Advice(verdict) for verdict in sorted(verdicts, key=lambda v: v.severity) if verdict.status != "exempt"]
    # Sensitivity goes first: it is cheap, and a pass that is in doubt matters more than one more remedy.
    for advice in sorted(found, key=lambda advice: advice.verdict.status != "pass"):
        with contextlib.suppress(TooMuchWork):
            _search(trials, advice, units)
            advice.is_whole = True
        advice.remedies.sort(key=lambda remedy: remedy.harms)
    return found


def _search(trials: Trials, advice: Advice, units: str) -> None:
    verdict = trials.verdict(advice.verdict, {})
    # A verdict that today's rules no longer give gets no advice.
    if verdict is None or verdict.status != advice.verdict.status:
        return
    if verdict.status == "pass":
        advice.sensitivity = sensitivity(trials, verdict)
    elif verdict.status == "incomplete":
        advice.passing_range = passing_range(trials, verdict)
    elif verdict.margin is not None:
        search = Search(Finding(trials, verdict, units))
        # What was found before the effort ran out is kept.
        for remedy in search.remedies():
            advice.remedies.append(remedy)
        advice.obstacles += search.obstacles()
