"""Advice in words, for `explain`, dossiers and change reports."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from checker.advice.advising import LARGEST_TRIAL, Advice, advise_on, distinct_remedies
from checker.advice.passing_range import PassingRange
from checker.advice.remedies import Remedy
from checker.advice.sensitivity import Sensitivity
from checker.runs.logged_run import read_run
from checker.site import Site
from reports.evidence import Evidence, State
from reports.units import show, show_usage
from reports.wording import listed
from rules.engine.verdict import Verdict, verdicts_of
from rules.judging import Record
from rules.judging.moves import Move
from rules.judging.recall import logged_answers
from rules.phrases import joined

EFFORT = 1500
"""How many records a report may judge for its advice, so that it stays quick on the largest flare network."""
FIX, SURE = "Remedies", "Sensitivity"


def advice_sections(site: Site, evidence: Evidence, units: str) -> dict[str, list[Any]]:
    """The advice in a dossier. A site report has none."""
    state, scope = evidence["states"]["current"], evidence["scope"]
    if evidence["kind"] != "dossier" or not state["run"]:
        return {}
    run = read_run(site, state["run"]["number"])
    records = [revision.record for revision in run.revisions(run.group_tags(scope))]
    verdicts = [verdict for result in state["results"] if result["tag"] in scope for verdict in verdicts_of(result)]
    tried = records if len(records) <= LARGEST_TRIAL else [record for record in records if record["tag"] in scope]
    named = [
        record["tag"]
        for record in tried
        if any({"name", "composition"} & scenario.get("fluid", {}).keys() for scenario in record.get("scenarios", ()))
    ]
    return advice_on_state(verdicts, records, state | {"results": list(run.results(named)) if named else []}, units)


def advice_on_state(
    verdicts: Iterable[Verdict], records: Iterable[Record], state: State, units: str
) -> dict[str, list[Any]]:
    """A report's `remarks` on verdicts of a state, and among its `tables` the passes that are not sure."""
    answers = logged_answers(state["definitions"], state["profile"]["values"], state["results"])
    found = advise_on(verdicts, records, state["profile"], state["site"], units, EFFORT, answers)
    unsure = [_row(a.verdict, a.sensitivity) for a in found if a.sensitivity and a.sensitivity.to_measure]
    table = {
        "title": "Passes that rest on an estimate",
        "lead": "A plausible value of an estimated, assumed or default input would turn each into a finding.",
        "columns": {"Tag": "tag", "Rule": "text", "Used": "number", "At worst": "status", "Measure": "text"},
        "rows": unsure,
    }
    return {
        "remarks": [remark for advice in found if (remark := as_remark(advice, units))],
        "tables": [table] * bool(unsure),
    }


def _row(verdict: Verdict, found: Sensitivity) -> list[Any]:
    rule = [verdict.rule, ", ".join(filter(None, (verdict.scenario, verdict.where)))]
    return [verdict.tag, rule, show_usage(verdict.usage), found.worst.status, listed(found.to_measure)]


def as_remark(advice: Advice, units: str) -> dict[str, Any] | None:
    """The advice's `title`, its `lines`, and a `brief` where a pass is in doubt. None if there is nothing to say."""
    verdict, lines = advice.verdict, [remedy_in_words(remedy) for remedy in advice.remedies]
    remark: dict[str, Any] = {"key": list(verdict.key), "title": SURE if verdict.status == "pass" else FIX}
    if advice.remedies:
        remark["remedy"] = f"{advice.remedies[0].title}."
    elif advice.obstacles and advice.obstacles[0].missing:
        remark["remedy"] = advice.obstacles[0].sentence
    if advice.passing_range:
        lines.append(_range_in_words(advice.passing_range, units))
    if advice.sensitivity:
        lines.append(_sensitivity_in_words(advice.sensitivity))
        if advice.sensitivity.to_measure:
            remark["brief"] = f"Not sure: measure the {joined(advice.sensitivity.to_measure)}."
    lines += [obstacle.sentence for obstacle in advice.obstacles]
    if not advice.is_whole:
        lines.append(f"The search was cut short. `reliefcheck remedy {verdict.tag} {verdict.rule}` searches further.")
    return remark | {"lines": lines} if lines else None


class Listed(NamedTuple):
    """One verdict in a list: the remedies that first stand under it, by their numbers, and what else to say."""

    verdict: Verdict
    offers: dict[int, Remedy]
    lines: list[str]
    is_in_doubt: bool


def listed_once(found: Sequence[Advice], units: str) -> list[Listed]:
    """The advice on one record. A remedy that ends several findings is described under the first, and named after."""
    remedies, rows = distinct_remedies(found), []
    changes = [remedy.records for remedy in remedies]
    for advice in found:
        remark = as_remark(advice, units) or {"lines": []}
        numbered = {changes.index(remedy.records) + 1: remedy for remedy in advice.remedies}
        offers = {number: remedy for number, remedy in numbered.items() if remedy is remedies[number - 1]}
        above = [str(number) for number in sorted(numbered.keys() - offers.keys())]
        lines = [f"Remedy {joined(above, 'or')} above also closes this finding."] if above else []
        rows.append(Listed(advice.verdict, offers, lines + remark["lines"][len(numbered) :], "brief" in remark))
    return rows


def remedy_in_words(remedy: Remedy) -> str:
    """What to do, how much of the limit is then used, and what else it moves."""
    after = remedy.after
    used = f": {show_usage(after.usage)} of the limit" if after.limit and not after.is_at_limit else ""
    sentences = [f"{remedy.title}{used}.", *(harm_in_words(remedy) or ["It causes no new finding."])]
    if remedy.closes:
        sentences.append(f"It also closes {_named(remedy.closes, remedy)}.")
    return " ".join(sentences + ["The valve then needs a new bench test."] * remedy.needs_test)


def harm_in_words(remedy: Remedy) -> list[str]:
    """A sentence for the findings that it brings, for those that it leaves short of data, and for those it worsens."""
    moves = [*remedy.breaks, *remedy.worsens]
    unjudged = [move for move in moves if move.verdict.status == "incomplete"]
    forms = {
        "It would break {}.": [move for move in remedy.breaks if move not in unjudged],
        "It would turn the open finding on {} into a graver one.": [m for m in remedy.worsens if m not in unjudged],
        "More data would then be needed to judge {}.": unjudged,
    }
    return [form.format(_named(named, remedy)) for form, named in forms.items() if named]


def _named(moves: Sequence[Move], remedy: Remedy) -> str:
    """The rules; for a neighbour's, with its tag, or with how many records there are."""
    tags: dict[str, set[str]] = {}
    for move in moves:
        tags.setdefault(move.verdict.rule, set()).add(move.verdict.tag)
    places = {
        rule: "" if on == {remedy.after.tag} else f" on {joined(sorted(on)) if len(on) < 3 else f'{len(on)} records'}"
        for rule, on in tags.items()
    }
    return listed([rule + place for rule, place in places.items()])


def _range_in_words(found: PassingRange, units: str) -> str:
    def shown(value: float) -> str:
        return f"{value * 100:.3g} %" if found.path.endswith("blowdown") else show(value, found.unit, units)

    least, most = found.searched
    whole = f"from {shown(least)} to {shown(most)}"
    if not found.spans:
        return f"No {found.label} {whole} would pass."
    spans = [
        f"anything {whole}"
        if (low, high) == (least, most)
        else f"at most {shown(high)}"
        if low == least
        else f"at least {shown(low)}"
        if high == most
        else f"between {shown(low)} and {shown(high)}"
        for low, high in found.spans
    ]
    return f"It would pass if the {found.label} is {' or '.join(spans)}."


def _sensitivity_in_words(found: Sensitivity) -> str:
    usage = f", at {show_usage(found.worst.usage)} of the limit" if found.worst.usage is not None else ""
    if not found.to_measure:
        return f"The pass survives the plausible range of the {joined(found.varied)}{usage} at worst."
    names = joined(found.to_measure)
    cause = (
        f"The {names}, all at the worse end of their ranges,"
        if found.together
        else f"A plausible {' or '.join(found.to_measure)}"
    )
    worst = f"At worst it is {found.worst.status}{usage}."
    return f"This pass is not sure. {cause} would take it away. {worst} Measure the {names}."
