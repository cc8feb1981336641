"""How the site stands, its register, what that lacks, and the rules."""

from starlette.responses import Response

from checker import api
from checker.changes.assessment import profile_in_use
from checker.register.skipping import dismiss_skipped_rows
from checker.runs.standing import RANKS, plant_units
from checker.service import downloads
from checker.service.access.roles import ENGINEER, READ
from checker.service.pages.paging import Listing, PageNumber, window
from checker.service.standing import described_rules
from checker.service.web.answers import page, redirect
from checker.service.web.errors import looking_up
from checker.service.web.routing import Routes
from checker.service.web.visit import Visiting
from reports.calculation import Html
from reports.catalogue import known_rule
from rules.records.kinds import LISTS

routes = Routes()

WORST_SHOWN = 6


@routes.get("/", READ)
def overview(visit: Visiting) -> Response:
    """By plant unit and by rule."""
    site = visit.site
    with site.reading():
        worst = visit.service.until_next_write(api.list_standing, order="worst", limit=WORST_SHOWN).rows
        return page(
            visit,
            "register/overview",
            name=api.site_settings(site).get("site", ""),
            overview=visit.service.until_next_write(api.overview),
            worst=[row for row in worst if row.status not in ("pass", "exempt")],
            run=next(iter(api.list_runs(site, limit=1)), None),
            proposals=len(api.list_proposals(site, states=["open"])),
            skipped=len(api.skipped_rows(site)),
            ranks=RANKS,
        )


@routes.get("/register", READ, brief=True)
def register(
    visit: Visiting,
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
    found = visit.service.until_next_write(api.list_standing, search=search, order=order, **chosen, **window(number))
    return page(
        visit,
        "register/register",
        listing=Listing(*found, number),
        is_filtered=bool(search or any(chosen.values())),
        plant_units=visit.service.until_next_write(plant_units),
        kinds=LISTS.values(),
        ranks=RANKS,
    )


@routes.get("/register/export", READ)
def export(visit: Visiting, form: downloads.ExportForm = "xlsx") -> Response:
    """The register as a file."""
    return downloads.register(visit, form)


@routes.get("/register/template", READ)
def template(visit: Visiting) -> Response:
    """An empty workbook in the reader's units."""
    return downloads.template(visit.units, all_keys=False)


@routes.get("/missing", READ)
def missing(visit: Visiting) -> Response:
    """The inputs to collect next, and the rows that imports left out."""
    wanted = visit.service.until_next_write(api.missing_inputs)
    return page(visit, "register/missing", wanted=wanted, skipped=api.skipped_rows(visit.site))


@routes.post("/missing/clear", ENGINEER)
def clear_skipped(visit: Visiting) -> Response:
    """Logs that the skipped rows are no longer owed."""
    dismiss_skipped_rows(visit.site, ())
    return redirect(visit, "/missing", "The skipped rows are no longer owed.")


@routes.get("/rules", READ)
def catalogue(visit: Visiting) -> Response:
    """Every installed rule."""
    profile = profile_in_use(visit.site)
    return page(visit, "register/rules", described=described_rules(profile, visit.units).values(), profile=profile)


@routes.get("/rules/{rule}", READ)
def one_rule(visit: Visiting, rule: str) -> Response:
    """A rule, with the limits of the profile in use."""
    profile = profile_in_use(visit.site)
    described = described_rules(profile, visit.units, Html)
    with looking_up():
        return page(visit, "register/rule", rule=described[known_rule(rule, described)], profile=profile)
