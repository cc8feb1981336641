"""The best remedy for each of the first few concerns, within a limit on the work."""

from collections.abc import Callable, Iterable

from checker.advice import Remedy, advise_on
from checker.advice.remarks import harm_in_words
from checker.runs.logged_run import Run
from rules.judging.concerns import Concern
from rules.judging.recall import logged_answers
from rules.judging.sheets import TUBE_RUPTURE

LARGEST_GROUP = 60
"""A remedy is tried on all the neighbours. On a larger flare that is left to `remedy` and the dossier."""
EFFORT = 250
"""How many records may be judged for one concern."""


def best_remedies(concerns: Iterable[Concern], run_of: Callable[[str], Run], units: str) -> dict[str, str]:
    """By the concern's id, where one is found for its gravest finding. `run_of` gives the run that judged a tag."""
    found = {}
    for concern in concerns:
        lead = concern.verdicts[0]
        # Each trial of a tube rupture takes a good part of a second.
        if lead.status == "incomplete" or (lead.margin or 0) >= 0 or lead.scenario == TUBE_RUPTURE:
            continue
        run = run_of(lead.tag)
        if len(tags := run.group_tags([lead.tag])) > LARGEST_GROUP:
            continue
        records = [revision.record for revision in run.revisions(tags)]
        answers = logged_answers(run.definitions, run.profile["values"], run.results(tags))
        (advice,) = advise_on([lead], records, run.profile, run.site, units, EFFORT, answers)
        sentences = [obstacle.sentence for obstacle in advice.obstacles if obstacle.missing]
        if advice.remedies:
            best = min(advice.remedies, key=lambda remedy: (remedy.harms, len(_left_open(concern, remedy))))
            sentences.insert(0, _in_words(concern, best))
        if sentences:
            found[concern.id] = " ".join(sentences)
    return found


def _left_open(concern: Concern, remedy: Remedy) -> list[str]:
    closed = {move.verdict.key for move in remedy.closes}
    return [verdict.rule for verdict in concern.verdicts[1:] if verdict.key not in closed]


def _in_words(concern: Concern, remedy: Remedy) -> str:
    left, count = len(_left_open(concern, remedy)), len(concern.verdicts)
    sentences = [f"{remedy.title}."]
    if left:
        sentences.append(f"That closes {count - left} of its {count} findings.")
    return " ".join(sentences + harm_in_words(remedy))
