"""An item's cause checklist as people read it: each cause with its scenarios and reasons."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from rules.engine.sheet import Desk
from rules.engine.verdict import Result
from rules.judging.groups import Record
from rules.judging.judge import programs_for
from rules.judging.sheets import Layout
from rules.physics.causes import BY_ITEM, BY_SCENARIO, BY_SITE, CAUSES, OPEN, site_setting
from rules.profiles import Profile, make_profile


class Answer(NamedTuple):
    """One cause of one item."""

    cause: str
    label: str
    hint: str
    """It completes "Credible when"."""
    scenarios: list[tuple[str, str]]
    """The device and the name of each scenario that answers it."""
    reason: str
    site_reason: str

    @property
    def standing(self) -> str:
        """By a scenario, excluded, excluded for the site, or open."""
        return BY_SCENARIO if self.scenarios else BY_ITEM if self.reason else BY_SITE if self.site_reason else OPEN

    @property
    def in_words(self) -> str:
        """The scenarios, or else the reason; empty while the cause is open."""
        return "; ".join(f"{name} ({device})" for device, name in self.scenarios) or self.reason or self.site_reason


def checklists(records: Iterable[Record], profile: Profile | None = None) -> dict[str, list[Answer]]:
    """The checklist of each item among the records, as a run would now find it. Their devices must be among them."""
    linked = [record for record in records if record["kind"] in ("equipment", "device")]
    if not (items := [record for record in linked if record["kind"] == "equipment"]):
        return {}
    profile = profile or make_profile()
    layout, found = Layout(Desk({}, programs_for(profile)), linked), {}
    for item in items:
        reliefs = layout.judged[item["tag"]][0].links["reliefs"]
        scenarios = [(relief["answered_cause"], relief.tag, relief.label) for relief in reliefs]
        found[item["tag"]] = _answers(item, scenarios, profile["values"])
    layout.desk.clear()
    return found


def logged_checklist(result: Result, records: Mapping[str, Record], settings: Mapping[str, Any]) -> list[Answer]:
    """An item's checklist as a run found it."""
    (sheet,) = result["sheets"]
    names = [
        (device, scenario["name"])
        for device in map(str, sheet["links"].get("devices", ()))
        for scenario in records[device].get("scenarios", ())
    ]
    causes = sheet["facts"].get("answered_causes")
    scenarios = [(cause, *name) for cause, name in zip(causes, names, strict=True)] if isinstance(causes, list) else []
    return _answers(records[result["tag"]], scenarios, settings)


def copied_exclusions(answers: Sequence[Answer], like: Record) -> dict[str, str]:
    """The reasons of a like item for the causes that are still open."""
    reasons = like.get("not_credible", {})
    return {each.cause: reasons[each.cause] for each in answers if each.standing == OPEN and each.cause in reasons}


def _answers(item: Record, scenarios: Sequence[tuple[Any, str, str]], settings: Mapping[str, Any]) -> list[Answer]:
    return [
        Answer(
            cause,
            label,
            hint,
            [(device, name) for answered, device, name in scenarios if answered == cause],
            item.get("not_credible", {}).get(cause, ""),
            settings.get(site_setting(cause), ""),
        )
        for cause, (label, hint, _) in CAUSES.items()
    ]
