"""Every question that is put to the index tables."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from checker.ledger.database import Database
from checker.ledger.indexes import Placing
from rules.engine.verdict import STATUSES

FEW = 2000
"""Beyond this many tags, reading a whole index is quicker than looking each up."""

_JOINED = "records LEFT JOIN standing ON standing.tag = records.tag LEFT JOIN stale ON stale.tag = records.tag"
_RANK = f"coalesce(rank, {len(STATUSES)})"
ORDERS = {"tag": "records.tag", "worst": f"{_RANK}, coalesce(usage, 0) DESC, records.tag"}


class RegisterRow(NamedTuple):
    """A record in service with its `Placing`, whose fields are None if it was never judged."""

    tag: str
    kind: str
    plant_unit: str
    description: str
    rank: int
    usage: float | None
    tally: str | None
    run: int | None
    stale: bool


class Index:
    """The records in service, their ties, and how each last stood."""

    def __init__(self, database: Database) -> None:
        self._database = database

    def size(self) -> int:
        """How many records are in service."""
        return int(self._database.value("SELECT count(*) FROM records"))

    def revision_entries(self, tags: Iterable[str] | None = None) -> dict[str, int]:
        """For all records or those among `tags`, in order, the entry that holds the present revision."""
        return dict(sorted(self._column("entry", tags).items()))

    def kinds(self) -> dict[str, str]:
        """The kind of each record, by tag."""
        return self._column("kind", None)

    def plant_units(self, tags: Iterable[str] | None = None) -> dict[str, str]:
        """The plant unit of each record, or of those among `tags`."""
        return self._column("plant_unit", tags)

    def unit_sizes(self) -> dict[str, int]:
        """How many records each plant unit has. Those that name none are under the empty name."""
        return dict(map(tuple, self._database.rows("SELECT plant_unit, count(*) FROM records GROUP BY plant_unit")))

    def holders(self, ties: Iterable[str]) -> set[str]:
        """The records that have one of the ties."""
        return {row[0] for row in self._database.rows_among("SELECT tag FROM ties WHERE tie IN :keys", ties)}

    def ties(self, tags: Iterable[str]) -> set[str]:
        """The ties of these records."""
        return {row[0] for row in self._database.rows_among("SELECT tie FROM ties WHERE tag IN :keys", tags)}

    def placings(self, tags: Collection[str] | None = None) -> dict[str, Placing]:
        """How the judged records stand, all or those among `tags`."""
        if tags is not None and len(tags) <= FEW:
            rows = self._database.rows_among("SELECT * FROM standing WHERE tag IN :keys", tags)
            return {row[0]: Placing._make(row) for row in rows}
        wanted = None if tags is None else set(tags)
        everything = self._database.rows("SELECT * FROM standing")
        return {row[0]: Placing._make(row) for row in everything if wanted is None or row[0] in wanted}

    def stale_tags(self) -> set[str]:
        """The records that are new or have changed since they were last judged, and their neighbours."""
        return {row[0] for row in self._database.rows("SELECT tag FROM stale")}

    def ranks_by_unit(self) -> list[tuple[str, int, int]]:
        """A plant unit, a rank, and how many of the unit's records have it."""
        return list(self._database.rows(f"SELECT plant_unit, {_RANK}, count(*) FROM {_JOINED} GROUP BY 1, 2"))

    def tallies(self) -> list[tuple[str, int]]:
        """Each tally of verdicts, and how many records have it."""
        return list(self._database.rows("SELECT tally, count(*) FROM standing GROUP BY tally"))

    def page(
        self,
        equal: Mapping[str, str],
        containing: Sequence[tuple[str, str]],
        rank: int | None,
        order: str,
        offset: int,
        limit: int,
    ) -> tuple[list[RegisterRow], int]:
        """Some of the records whose columns are `equal` to values and are `containing` texts, and how many match."""
        parameters: dict[str, Any] = dict(equal)
        conditions = [f"records.{column} = :{column}" for column in equal]
        if rank is not None:
            conditions.append(f"{_RANK} = {rank:d}")
        for position, (column, part) in enumerate(containing):
            conditions.append(f"{column} LIKE :part{position} ESCAPE '!'")
            parameters[f"part{position}"] = "%" + part.replace("!", "!!").replace("%", "!%").replace("_", "!_") + "%"
        matching = f"FROM {_JOINED} WHERE {' AND '.join(conditions) or '1 = 1'}"
        # Only tags are sorted, and the page's other columns are fetched afterwards: that is five times quicker.
        page = f"SELECT records.tag {matching} ORDER BY {ORDERS[order]} LIMIT :limit OFFSET :offset"
        columns = f"records.tag, kind, plant_unit, description, {_RANK}, usage, tally, run, stale.tag"
        database = self._database
        with database.transaction():
            total = database.value(f"SELECT count(*) {matching}", **parameters) if conditions else self.size()
            limit, offset = (min(max(count, 0), total) for count in (limit, offset))
            tags = [row[0] for row in database.rows(page, limit=limit, offset=offset, **parameters)]
            found = database.rows_among(f"SELECT {columns} FROM {_JOINED} WHERE records.tag IN :keys", tags)
            rows = {row[0]: RegisterRow._make((*row[:-1], row[-1] is not None)) for row in found}
        return [rows[tag] for tag in tags], total

    def _column(self, column: str, tags: Iterable[str] | None) -> dict[str, Any]:
        query, database = f"SELECT tag, {column} FROM records", self._database
        rows = database.rows(query) if tags is None else database.rows_among(f"{query} WHERE tag IN :keys", tags)
        return dict(map(tuple, rows))
