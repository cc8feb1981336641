"""The names by which a list is filtered. After a slip in one, an empty list would read as a clean site."""

from collections.abc import Iterable

from checker.ledger import bodies
from checker.register.revisions import require_tags
from checker.revalidation.signoffs import known_unit
from checker.runs.logged_run import latest_run_number, read_run
from checker.service.errors import looking_up
from checker.site import Site
from reports.catalogue import known_rule
from rules.catalogue import definitions


def meant_rule(site: Site, rule: str | None) -> str | None:
    """The id of a rule that is installed, or was at the latest run."""
    if rule is None:
        return None
    logged = read_run(site).definitions["rules"] if latest_run_number(site) else {}
    with looking_up():
        return known_rule(rule, definitions()["rules"].keys() | logged.keys())


def meant_unit(site: Site, plant_unit: str | None) -> str | None:
    """A plant unit as the records spell it. An empty one stands for the records that name none."""
    return plant_unit and known_unit(site, plant_unit)


def require_ever_stored(site: Site, tags: Iterable[str]) -> None:
    """Refuses a tag that is neither in service nor retired."""
    with looking_up():
        require_tags(site, [tag for tag in tags if not site.latest(bodies.RECORD, tag)])
