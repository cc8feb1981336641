"""Results that hold only until a day, as a device's does until its test falls due."""

from collections.abc import Iterable

import orjson

from checker.ledger import bodies
from checker.runs.results import Packed
from checker.site import Site
from checker.steps import moment_of


def turns_in(batch: Iterable[Packed]) -> dict[str, list[str]]:
    """By tag, the days at whose end these results may change. Most have none, and are not parsed."""
    dated = (packed for packed in batch if b'"turns":[' in packed.content)
    return {packed.tag: turns for packed in dated if (turns := orjson.loads(packed.content).get("turns"))}


def log_due_days(site: Site, run: int, day: str, turns: dict[str, list[str]]) -> None:
    """Logs those of the results that a run worked out on that day."""
    if turns:
        site.append(bodies.DUE_DAYS, str(run), bodies.DueDaysBody(day=day, turns=turns))


def turned_since(site: Site, day: str, until: int) -> set[str]:
    """The records whose result, as it stood at the entry `until` on that day, may be another today."""
    today = moment_of(site).day.isoformat()
    latest = {tag: turns for e in site.entries(bodies.DUE_DAYS, until=until) for tag, turns in e.body["turns"].items()}
    return {tag for tag, turns in latest.items() if any(day <= turn < today for turn in turns)}


def outdated_tags(site: Site) -> set[str]:
    """The records whose result may be another today than on the day that it was worked out."""
    today, runs = moment_of(site).day.isoformat(), {}
    for entry in site.entries(bodies.DUE_DAYS):
        # The clock may also have been put back.
        early, late = sorted((entry.body["day"], today))
        for tag, turns in entry.body["turns"].items() if early < late else ():
            if any(early <= turn < late for turn in turns):
                runs[tag] = int(entry.subject)
    placings = site.index.placings(runs) if runs else {}
    return {tag for tag, placing in placings.items() if placing.run == runs[tag]}
