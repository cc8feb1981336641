"""How the site stands: the latest result of each record in service, from whichever run it came."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator
from typing import Any, NamedTuple

from checker.ledger.indexes import INDEXED_KINDS, Placing, gather_changes
from checker.register.revisions import require_tags
from checker.runs.results import UNCHECKED, count_by_rule, count_by_status, verdicts_in
from checker.site import Site
from rules.engine.verdict import OPEN_STATUSES, STATUSES, Verdict
from rules.errors import BadInput
from rules.judging.missing import Wanted, rank_missing

RANKS = (*STATUSES, "unchecked")
"""What a record's `status` may be: that of its worst verdict, or `unchecked` if it has none or was never judged."""
FEW = 2000
"""Beyond this many tags, reading a whole index is quicker than looking each up."""

_JOINED = "records LEFT JOIN standing ON standing.tag = records.tag LEFT JOIN stale ON stale.tag = records.tag"
_RANK = f"coalesce(rank, {UNCHECKED})"
_ORDERS = {"tag": "records.tag", "worst": f"{_RANK}, coalesce(usage, 0) DESC, records.tag"}


class Standing(NamedTuple):
    """A line of the register."""

    tag: str
    kind: str
    plant_unit: str
    description: str
    status: str
    usage: float | None
    counts: dict[str, int]
    """Its verdicts by status."""
    run: int | None
    """The run that last worked it out."""
    stale: bool
    """Whether it, a neighbour or the atmosphere has changed since, so that the status may no longer hold."""


class Listing(NamedTuple):
    """One page of the register, and how many records match in all."""

    rows: list[Standing]
    total: int


class Overview(NamedTuple):
    """Counts for the whole site. Each inner mapping is by status, and reads 0 for one that does not occur."""

    records: Counter[str]
    verdicts: Counter[str]
    records_by_unit: dict[str, Counter[str]]
    verdicts_by_rule: dict[str, Counter[str]]
    stale: int


def read_placings(site: Site, tags: Collection[str] | None = None, *, until: int | None = None) -> dict[str, Placing]:
    """How the judged records in service stand, all or those among `tags`: now, or as of the entry `until`."""
    rows: Iterable[Any]
    if until is not None:
        standing = gather_changes(site.entries(INDEXED_KINDS, until=until))["standing"]
        rows = (row for found in standing.values() for row in found)
    elif tags is None or len(tags) > FEW:
        rows = site.database.rows("SELECT * FROM standing")
    else:
        rows = site.database.rows_among("SELECT * FROM standing WHERE tag IN :keys", tags)
    wanted = None if tags is None else set(tags)
    return {row[0]: Placing._make(row) for row in rows if wanted is None or row[0] in wanted}


def stale_tags(site: Site) -> set[str]:
    """The records that are new or have changed since they were last judged, and their neighbours."""
    return {row[0] for row in site.database.rows("SELECT tag FROM stale")}


def verdicts_at(site: Site, placings: Iterable[Placing]) -> Iterator[Verdict]:
    """The verdicts of these results."""
    for entry in site.ledger.read(placing.result for placing in placings):
        yield from verdicts_in(entry.content)


def open_verdicts(site: Site, placings: Iterable[Placing]) -> Iterator[Verdict]:
    """Those that are `fail`, `review` or `incomplete`. Records that have none are not read."""
    verdicts = verdicts_at(site, (placing for placing in placings if placing.rank < len(OPEN_STATUSES)))
    return (verdict for verdict in verdicts if verdict.status in OPEN_STATUSES)


def worst_verdicts(site: Site, placings: Iterable[Placing], most: int | None = None) -> list[Verdict]:
    """The worst verdicts, worst first. They can only be in as many of the worst records, so no others are read."""
    worst = sorted(placings, key=lambda placing: (placing.rank, -(placing.usage or 0.0)))[:most]
    return sorted(verdicts_at(site, worst), key=lambda verdict: verdict.severity)[:most]


def missing_inputs(site: Site, tags: Collection[str] | None = None) -> list[Wanted]:
    """What to collect next, for all records or some: the inputs that their latest verdicts wait on, ranked."""
    with site.reading():
        require_tags(site, tags or ())
        return rank_missing(open_verdicts(site, read_placings(site, tags).values()))


def list_standing(
    site: Site,
    *,
    search: str = "",
    tag: str | None = None,
    plant_unit: str | None = None,
    kind: str | None = None,
    rule: str | None = None,
    status: str | None = None,
    order: str = "tag",
    offset: int = 0,
    limit: int = 50,
) -> Listing:
    """A page of the records in service, in `order` of `tag` or `worst` first.

    Each word of `search` must occur. `status` is the record's own or, with `rule`, that of a verdict by the rule.
    """
    if order not in _ORDERS or status not in (None, *RANKS):
        raise BadInput(f"The order is one of {', '.join(_ORDERS)}, and the status one of {', '.join(RANKS)}.")
    equal = {"tag": tag, "plant_unit": plant_unit, "kind": kind}
    parameters: dict[str, Any] = {column: value for column, value in equal.items() if value is not None}
    conditions = [f"records.{column} = :{column}" for column in parameters]
    contained = [("words", word) for word in search.casefold().split()[:20]]
    if rule is not None:
        contained.append(("tally", f'"{rule} {status}"' if status else f'"{rule} '))
    elif status is not None:
        conditions.append(f"{_RANK} = {RANKS.index(status)}")
    for position, (column, part) in enumerate(contained):
        conditions.append(f"{column} LIKE :part{position} ESCAPE '!'")
        parameters[f"part{position}"] = "%" + part.replace("!", "!!").replace("%", "!%").replace("_", "!_") + "%"
    where = " AND ".join(conditions) or "1 = 1"
    matching = f"FROM {_JOINED} WHERE {where}"
    # Only tags are sorted, and the page's other columns are fetched afterwards: that is five times quicker.
    page = f"SELECT records.tag {matching} ORDER BY {_ORDERS[order]} LIMIT :limit OFFSET :offset"
    columns = f"records.tag, kind, plant_unit, description, {_RANK}, usage, tally, run, stale.tag"
    with site.reading():
        total = site.database.value(f"SELECT count(*) {matching if conditions else 'FROM records'}", **parameters)
        limit, offset = (min(max(count, 0), total) for count in (limit, offset))
        tags = [row[0] for row in site.database.rows(page, limit=limit, offset=offset, **parameters)]
        found = site.database.rows_among(f"SELECT {columns} FROM {_JOINED} WHERE records.tag IN :keys", tags)
        rows = {row[0]: _standing(*row) for row in found}
    return Listing([rows[tag] for tag in tags], total)


def plant_units(site: Site) -> list[str]:
    """The plant units that records name, in order."""
    return sorted(row[0] for row in site.database.rows("SELECT DISTINCT plant_unit FROM records") if row[0])


def overview(site: Site) -> Overview:
    """How the site stands, by plant unit (empty for records that name none) and by rule."""
    by_unit: dict[str, Counter[str]] = defaultdict(Counter)
    by_rule: dict[str, Counter[str]] = defaultdict(Counter)
    with site.reading():
        for unit, rank, count in site.database.rows(
            f"SELECT plant_unit, {_RANK}, count(*) FROM {_JOINED} GROUP BY 1, 2"
        ):
            by_unit[unit][RANKS[rank]] = count
        tallies = site.database.rows("SELECT tally, count(*) FROM standing GROUP BY tally")
        stale = site.database.value("SELECT count(*) FROM stale")
    for (rule, status), count in count_by_rule(tallies).items():
        by_rule[rule][status] = count
    totals = (sum(counts.values(), Counter[str]()) for counts in (by_unit, by_rule))
    return Overview(next(totals), next(totals), dict(sorted(by_unit.items())), dict(sorted(by_rule.items())), stale)


def _standing(
    tag: str, kind: str, unit: str, description: str, rank: int, usage: float | None, tally: str | None, *last: Any
) -> Standing:
    run, stale = last
    counts = count_by_status([(tally or "{}", 1)])
    return Standing(tag, kind, unit, description, RANKS[rank], usage, counts, run, stale is not None)
