"""The results on both sides of a change. Where the last check still holds, it is the side before."""

from collections.abc import Collection, Mapping

from checker.ledger import bodies
from checker.ledger.entry import to_json
from checker.progress import Progress
from checker.register.amending import Amendment
from checker.runs.latest_results import read_placings, stale_tags
from checker.site import Site
from rules.catalogue import definitions
from rules.engine.verdict import Result
from rules.judging import Judge, Record, groups
from rules.judging.recall import logged_answers
from rules.judging.rejudging import rejudge
from rules.software import software

Results = dict[str, Result]


def current_results(site: Site, judge: Judge, revisions: Mapping[str, int]) -> dict[str, int]:
    """The entries of these records' results, if this judge would give every one of them again; else nothing."""
    placings = read_placings(site, revisions.keys())
    if {tag: each.revision for tag, each in placings.items()} != revisions or stale_tags(site) & revisions.keys():
        return {}
    for basis in (
        entry.body for entry in site.ledger.read_of(bodies.BASIS, {each.basis for each in placings.values()})
    ):
        if (
            (basis["software"], basis["atmosphere"]) != (software(), judge.site.get("atmosphere"))
            or site.ledger.body(bodies.PROFILE, basis["profile"])["values"] != judge.profile["values"]
            or site.ledger.entry(basis["definitions"]).content != to_json(definitions())
        ):
            return {}
    return {tag: placing.result for tag, placing in placings.items()}


def results_around(
    site: Site, amendment: Amendment, judges: tuple[Judge, Judge], logged: Mapping[str, int], progress: Progress
) -> tuple[Results, Results]:
    """Before and after, of at least every record whose result can differ. `logged` is from `current_results`."""
    first, second = judges
    before: Results = {}

    def earlier(tags: Collection[str]) -> Results:
        if unread := {tag: logged[tag] for tag in tags if tag not in before}:
            before.update((entry.subject, entry.body) for entry in site.ledger.follow(bodies.RESULT, unread))
        return {tag: before[tag] for tag in tags}

    old, new = list(amendment.before.values()), list(amendment.after.values())
    if not logged:
        before = _judged(first, old, "Judging as it is", progress)
    elif amendment.moves_atmosphere or first.may_withhold(old) or second.may_withhold(new):
        earlier(logged)
    else:
        own = earlier([*amendment.changed, *amendment.retired]).values()
        answers = logged_answers(definitions(), second.profile["values"], own)
        after = rejudge(Judge(second.profile, second.site, answers=answers), old, new, earlier)
        return {tag: result for tag, result in before.items() if tag in after or tag in amendment.retired}, after
    return before, _judged(second, new, "Judging with the change", progress)


def _judged(judge: Judge, records: list[Record], stage: str, progress: Progress) -> Results:
    results: Results = {}
    for group in groups(records):
        results |= {result["tag"]: result for result in judge.judge_group(group)}
        progress(stage, len(results), len(records))
    return results
