"""How the site stands, its register, and the rules."""

from starlette.responses import Response

from checker import api
from checker.runs.corrected import corrected_runs
from checker.runs.latest_results import RANKS, plant_units
from checker.runs.profile_in_force import profile_in_force
from checker.service import downloads
from checker.service.access.roles import READ
from checker.service.current_record import described_rules
from checker.service.errors import looking_up
from checker.service.pages.concerns import site_concerns
from checker.service.pages.paging import Listing, PageNumber, window
from checker.service.pages.particulars import particulars_of
from checker.service.web.answers import page
from checker.service.web.client import CurrentClient
from checker.service.web.routing import Routes
from reports.calculation import Html
from reports.catalogue import known_rule
from reports.corrections import runs_named
from reports.sentences import concerns_in_words
from reports.working import IN_SI, Working
from rules.catalogue import definitions
from rules.kinds import KINDS

routes = Routes()

WORST_SHOWN = 6


@routes.get("/", READ)
def overview(client: CurrentClient) -> Response:
    """The gravest concerns, and counts by plant unit and by rule."""
    site = client.site
    with site.reading():
        pressing = [concern for concern in site_concerns(client) if concern.state != "accepted"]
        return page(
            client,
            "register/overview",
            name=api.site_settings(site).get("site", ""),
            overview=client.service.until_next_write(api.overview),
            worst=pressing[:WORST_SHOWN],
            tally=concerns_in_words(concern.grouped for concern in pressing),
            run=next(iter(api.list_runs(site, limit=1)), None),
            proposals=len(api.list_proposals(site, states=["open"])),
            skipped=len(api.skipped_rows(site)),
            ranks=RANKS,
        )


@routes.get("/register", READ, brief=True)
def register(
    client: CurrentClient,
    number: PageNumber = 1,
    search: str = "",
    unit: str = "",
    kind: str = "",
    rule: str = "",
    status: str = "",
    order: str = "tag",
) -> Response:
    """The records in service, searched and filtered."""
    chosen = {"plant_unit": unit or None, "kind": kind or None, "rule": rule or None, "status": status or None}
    with client.site.reading():
        found = client.service.until_next_write(
            api.list_standing, search=search, order=order, **chosen, **window(number)
        )
        tags = tuple(row.tag for row in found.rows)
        particulars = client.service.until_next_write(particulars_of, tags=tags, units=client.units)
    return page(
        client,
        "register/register",
        listing=Listing(*found, number),
        particulars=particulars,
        is_filtered=bool(search or any(chosen.values())),
        plant_units=client.service.until_next_write(plant_units),
        kinds=list(KINDS),
        ranks=RANKS,
    )


@routes.get("/register/export", READ)
def export(client: CurrentClient, form: downloads.ExportForm = "xlsx") -> Response:
    """The register as a file."""
    return downloads.register(client, form)


@routes.get("/register/template", READ)
def template(client: CurrentClient) -> Response:
    """An empty workbook in the reader's units."""
    return downloads.template(client.units, all_keys=False)


@routes.get("/rules", READ)
def catalogue(client: CurrentClient) -> Response:
    """Every installed rule."""
    profile = profile_in_force(client.site)
    return page(client, "register/rules", described=described_rules(profile, client.units).values(), profile=profile)


@routes.get("/rules/{rule}", READ)
def one_rule(client: CurrentClient, rule: str) -> Response:
    """A rule and its working, with the limits of the profile in use."""
    profile = profile_in_force(client.site)
    described = described_rules(profile, client.units, Html)
    with looking_up():
        rule = known_rule(rule, described)
    return page(
        client,
        "register/rule",
        rule=described[rule],
        profile=profile,
        working=Working(definitions(), profile["values"], client.units, Html).of_rule(rule),
        in_si=IN_SI,
        older_runs={
            each["used"]: runs_named(each["runs"]) for each in corrected_runs(client.site) if each["rule"] == rule
        },
    )
