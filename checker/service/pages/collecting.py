"""What to collect next: a grid in which missing values are typed, judged and logged as a data entry."""

from collections import Counter, defaultdict
from typing import Annotated, Any

from fastapi import Depends, Query
from starlette.responses import Response

from checker import api
from checker.changes.data_entry import filled_records
from checker.intake import IntakeError
from checker.register.skipping import dismiss_skipped_rows
from checker.register.unknown_cells import unknown_cells
from checker.runs.latest_results import plant_units, read_placings, verdicts_at
from checker.service.access.roles import ENGINEER, READ
from checker.service.pages.blanks import Lack, list_lacks, row_of
from checker.service.pages.concerns import site_concerns
from checker.service.pages.paging import PageNumber, listing
from checker.service.web.answers import attempt, page, redirect
from checker.service.web.client import Client, CurrentClient
from checker.service.web.long_routes import Long
from checker.service.web.routing import Routes
from checker.service.web.templating import address
from checker.site import Site
from reports.wording import counted
from rules.engine.verdict import STATUSES, Verdict
from rules.errors import BadInput
from rules.judging.asking import wanted_label
from rules.judging.missing import pattern_of
from rules.records.spelling import is_nothing

routes = Routes("/missing")

MOST_JUDGED = 50
"""Records whose concerns are shown after an entry."""


def _tags_in(site: Site, unit: str) -> set[str]:
    return {row.tag for row in api.list_standing(site, plant_unit=unit, limit=site.index.size()).rows}


class Grid:
    """One page of the grid. A field is named `value TAG: path`, `source TAG` or `revision TAG`."""

    def __init__(
        self, client: CurrentClient, number: PageNumber = 1, unit: str = "", input: str = "", tag: str = ""
    ) -> None:
        self.client, self.number, self.chosen = client, number, {"unit": unit, "input": input, "tag": tag}
        self.values: dict[str, dict[str, str]] = defaultdict(dict)
        for name, text in _fields(client, "value").items():
            owner, _, path = name.rpartition(": ")
            self.values[owner][path] = text
        self.faults: dict[str, list[tuple[str, str]]] = defaultdict(list)
        self.assessment: api.Assessment | None = None

    def lacks(self) -> list[Lack]:
        """Those that the filters leave."""
        service, (unit, wanted, tag) = self.client.service, self.chosen.values()
        in_unit = service.until_next_write(_tags_in, unit=unit) if unit else None
        return [
            lack
            for lack in service.until_next_write(list_lacks)
            if tag in ("", lack.tag)
            and (in_unit is None or lack.tag in in_unit)
            and (not wanted or wanted in map(pattern_of, lack.paths))
        ]

    def show(self, **context: Any) -> Response:
        """With what was typed, and its faults."""
        site, service = self.client.site, self.client.service
        with site.reading():
            every = {lack.tag: lack for lack in service.until_next_write(list_lacks)}
            shown = listing(self.lacks(), self.number)
            tags = list(dict.fromkeys([*(lack.tag for lack in shown.rows), *self.values]))
            revisions, wanted = api.read_revisions(site, tags), service.until_next_write(api.missing_inputs)
            rows = [row_of(every.get(t) or Lack(t, [], []), revisions.get(t), self.values.get(t, ())) for t in tags]
            return page(
                self.client,
                "register/missing",
                grid=self,
                listing=shown._replace(rows=rows),
                wanted=wanted,
                labels={each.path: wanted_label(each.path) for each in wanted},
                plant_units=service.until_next_write(plant_units),
                skipped=api.skipped_rows(site),
                unknown=service.until_next_write(unknown_cells),
                **context,
            )

    def act(self) -> Response:
        """Previews the values, or stores them all and says how the verdicts that waited came out."""
        client, site = self.client, self.client.site
        if not self.values:
            raise BadInput("Type at least one value.")
        if client.text("step") != "save":
            self.assessment = api.assess_change(site, api.Change(self.records()), progress=client.progress)
            return self.show()
        with site.writing():
            sources = _fields(client, "source")
            if not client.text("source").strip():
                for tag in self.values.keys() - sources.keys():
                    self.faults[tag].append(("source", "say where these values come from"))
            records = self.records()
            waited = [verdict for lack in list_lacks(site) if lack.tag in self.values for verdict in lack.waiting]
            api.enter_records(site, records, client.text("source"), sources=sources, progress=client.progress)
            done = f"{counted(sum(map(len, self.values.values())), 'value')} logged. {_outcome(site, waited)}"
        judged = list(dict.fromkeys([*self.values, *(verdict.tag for verdict in waited)]))[:MOST_JUDGED]
        return redirect(client, address("/missing", **self.chosen, judged=judged), done)

    def records(self) -> list[dict[str, Any]]:
        """The records with the values. Raises BadInput, and keeps the faults, if they cannot be stored."""
        site, seen, records = self.client.site, _fields(self.client, "revision"), []
        for tag, revision in api.read_revisions(site, self.values).items():
            if seen.get(tag) != str(revision.entry):
                self.faults[tag].append(
                    ("", f"{revision.by} has just changed {tag}. Check that your values still fit.")
                )
            empty = [
                (path, text) for path, text in self.values[tag].items() if is_nothing(text) and text.lower() != "none"
            ]
            self.faults[tag] += [(path, f"“{text}” is no value; leave the cell empty") for path, text in empty]
        try:
            records = filled_records(site, self.values)
        except IntakeError as error:
            for fault in error.faults:
                self.faults[fault.tag].append((fault.path, fault.message))
        if any(self.faults.values()):
            raise BadInput("Nothing was saved. Correct what is marked below. All that you typed is kept.")
        return records


def _fields(client: Client, word: str) -> dict[str, str]:
    """Those that are filled in, by the rest of their names."""
    given = (
        (name, text) for name, text in client.form.items() if name.startswith(f"{word} ") and isinstance(text, str)
    )
    return {name.partition(" ")[2]: text.strip() for name, text in given if text.strip()}


def _outcome(site: Site, waited: list[Verdict]) -> str:
    keys = {verdict.key for verdict in waited}
    placings = read_placings(site, {verdict.tag for verdict in waited}).values()
    now = Counter(verdict.status for verdict in verdicts_at(site, placings) if verdict.key in keys)
    said = ", ".join(
        f"{now[status]} {'still ' * (status == 'incomplete')}{status}" for status in STATUSES if now[status]
    )
    return f"The checks that waited for them: {said}." if said else "The records are checked."


@routes.get("", READ)
def missing(
    client: CurrentClient, grid: Annotated[Grid, Depends()], judged: Annotated[list[str] | None, Query()] = None
) -> Response:
    """The grid, and the rows that imports left out. After an entry, the concerns of the records that it `judged`."""
    concerns = [each for each in site_concerns(client) if each.tag in judged and each.topic != "data"] if judged else []
    return grid.show(concerns=concerns)


@routes.post("", ENGINEER, long=Long("change", "Data entry"))
def enter(client: CurrentClient, grid: Annotated[Grid, Depends()]) -> Response:
    """Previews or saves what was typed."""
    return attempt(client, grid.act, grid.show)


@routes.post("/clear", ENGINEER)
def clear_skipped(client: CurrentClient) -> Response:
    """Logs that the skipped rows need no import."""
    dismiss_skipped_rows(client.site, ())
    return redirect(client, "/missing", "The rows are dismissed.")
