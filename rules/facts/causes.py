"""How each cause of overpressure is answered for an item of equipment: by a scenario, or by a reason to exclude it."""

from rules.engine import Fact, Formula, Limit, each, given, known, solver, total, when
from rules.errors import NeedsEntry
from rules.facts.device import cause as stated_cause
from rules.facts.device import is_fire, role
from rules.facts.equipment import item_mawp
from rules.facts.site import scenario_name
from rules.physics import causes
from rules.physics.causes import BY_ITEM, BY_SCENARIO, BY_SITE, CAUSES, OPEN

API_521 = "API 521"


class SiteExclusion(Limit):
    """The reason why a cause is credible nowhere on a site. It is empty unless a profile gives one."""

    section = "not_credible"


@solver(version=1)
def cause_in_name(name: str) -> str:
    """The one cause that the scenario's name plainly says; empty if it says none or several."""
    return causes.cause_in_name(name)


@solver(version=1)
def has_cause(cause: str, answered: list[str]) -> bool:
    """Whether one of the scenarios answers the cause."""
    return cause in answered


@solver(version=1)
def by_cause(*answers: str) -> dict[str, str]:
    """Gathers the answers to all the causes."""
    return dict(zip(CAUSES, answers, strict=True))


@solver(version=1)
def open_labels(answers: dict[str, str]) -> list[str]:
    """The causes of the checklist that are open."""
    return [cause.label for name, cause in CAUSES.items() if answers[name] == OPEN]


@solver(version=1)
def number_open(answers: dict[str, str]) -> int:
    """How many causes are open."""
    return list(answers.values()).count(OPEN)


@solver(version=1)
def none_open(answers: dict[str, str]) -> int:
    """Zero once every cause is answered. Until then it waits for each open one."""
    if wanted := [f"not_credible.{cause}" for cause in CAUSES if answers[cause] == OPEN]:
        raise NeedsEntry(*wanted)
    return 0


in_service = Fact(
    "in_service", "n_service", "1", "The device is in service (1), or a spare (0)", when(role == "spare", 0, 1)
)
answered_cause = Fact(
    "answered_cause",
    "answers cause",
    "",
    "The cause that the scenario answers; none on a spare",
    when(in_service == 0, "", known(stated_cause), stated_cause, is_fire, "fire", cause_in_name(scenario_name)),
)
answered_causes = Fact(
    "answered_causes", "causes", "", "Causes of the scenarios on the item's devices", each("reliefs", answered_cause)
)
devices_in_service = Fact(
    "devices_in_service", "n_devices", "1", "Devices in service on the item", total(each("devices", in_service))
)

reasons: dict[str, Formula] = {}
site_reasons: dict[str, Formula] = {}
answers: dict[str, Formula] = {}
for _place, (_cause, (_label, *_)) in enumerate(CAUSES.items(), 1):
    _name = _cause.replace("-", "_")
    reasons[_cause] = Fact(
        f"reason_{_name}",
        f"why_{_place}",
        "",
        f"Reason to exclude {_label}",
        key=f"not_credible.{_cause}",
        default="",
    )
    site_reasons[_cause] = SiteExclusion(
        causes.site_setting(_cause), f"why_site,{_place}", "", f"The site's reason to exclude {_label}", ""
    )
    answers[_cause] = Fact(
        causes.answer_fact(_cause),
        f"ans_{_place}",
        "",
        f"How {_label} is answered",
        when(
            has_cause(_cause, answered_causes),
            BY_SCENARIO,
            reasons[_cause] != "",
            BY_ITEM,
            site_reasons[_cause] != "",
            BY_SITE,
            OPEN,
        ),
        source=API_521,
    )


def _is_excluded(cause: str) -> Formula:
    """The item's own reason counts even beside a scenario, which may be that of another item on the same device."""
    return (reasons[cause] != "") | (answers[cause] == BY_SITE)


checklist = Fact("checklist", "answers", "", "How each cause is answered", by_cause(*answers.values()))
open_causes = Fact("open_causes", "causes_open", "", "Causes that are not answered", open_labels(checklist))
open_count = Fact("open_count", "n_unanswered", "1", "Number of causes that are not answered", number_open(checklist))

highest_source_pressure = Fact(
    "highest_source_pressure", "P_source,max", "Pa(g)", "Highest pressure of any source", key="highest_source_pressure"
)
in_fire_zone = Fact("in_fire_zone", "in zone", "", "The item stands in a fire zone", given("fire_zone"))
source_contradicts = Fact(
    "source_contradicts",
    "source above MAWP",
    "",
    "A blocked outlet is excluded, but a source can exceed the MAWP",
    _is_excluded("blocked-outlet") & known(highest_source_pressure) & (highest_source_pressure > item_mawp),
)
zone_contradicts = Fact(
    "zone_contradicts",
    "fire in zone",
    "",
    "A fire is excluded, but the item stands in a fire zone",
    _is_excluded("fire") & in_fire_zone,
)
contradicted_count = Fact(
    "contradicted_count",
    "n_doubt",
    "1",
    "Number of exclusions that the record contradicts",
    when(source_contradicts, 1, 0) + when(zone_contradicts, 1, 0),
)
_SOURCE = "A blocked outlet is excluded, but the highest source pressure is above the MAWP."
_ZONE = "A fire is excluded, but the item stands in a fire zone."
contradiction = when(source_contradicts & zone_contradicts, f"{_SOURCE} {_ZONE}", source_contradicts, _SOURCE, _ZONE)
