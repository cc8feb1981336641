"""How the site stands: the latest result of each record in service, from whichever run it came."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple

from checker.ledger.indexes import INDEXED_KINDS, Placing, gather_changes
from checker.ledger.lookups import ORDERS, RegisterRow
from checker.register.revisions import require_tags
from checker.runs.due_days import outdated_tags
from checker.runs.results import count_by_rule, count_by_status, verdicts_in
from checker.site import Site
from rules.engine.verdict import OPEN_STATUSES, STATUSES, Verdict
from rules.errors import BadInput
from rules.judging.missing import Wanted, rank_missing

RANKS = (*STATUSES, "unchecked")
"""What a record's `status` may be: that of its worst verdict, or `unchecked` if it has none or was never judged."""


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
    """Whether it, a neighbour or the atmosphere has changed since, or its test has fallen due."""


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
    if until is None:
        return site.index.placings(tags)
    standing = gather_changes(site.entries(INDEXED_KINDS, until=until))["standing"]
    wanted = standing.keys() if tags is None else set(tags)
    return {tag: Placing._make(row) for tag, rows in standing.items() if tag in wanted for row in rows}


def stale_tags(site: Site) -> set[str]:
    """The records that are new, changed or due for a test since they were last judged, and their neighbours."""
    return site.index.stale_tags() | outdated_tags(site)


def verdicts_at(site: Site, placings: Iterable[Placing]) -> Iterator[Verdict]:
    """The verdicts of these results."""
    for entry in site.ledger.read(placing.result for placing in placings):
        yield from verdicts_in(entry.content)


def open_verdicts(site: Site, placings: Iterable[Placing]) -> Iterator[Verdict]:
    """Those that are `fail`, `review` or `incomplete`. Records that have none are not read."""
    verdicts = verdicts_at(site, (placing for placing in placings if placing.rank < len(OPEN_STATUSES)))
    return (verdict for verdict in verdicts if verdict.status in OPEN_STATUSES)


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
    if order not in ORDERS or status not in (None, *RANKS):
        raise BadInput(f"The order is one of {', '.join(ORDERS)}, and the status one of {', '.join(RANKS)}.")
    given = {"tag": tag, "plant_unit": plant_unit, "kind": kind}
    equal = {column: value for column, value in given.items() if value is not None}
    containing = [("words", word) for word in search.casefold().split()[:20]]
    if rule is not None:
        containing.append(("tally", f'"{rule} {status}"' if status else f'"{rule} '))
    rank = RANKS.index(status) if status is not None and rule is None else None
    rows, total = site.index.page(equal, containing, rank, order, offset, limit)
    outdated = outdated_tags(site)
    return Listing([_standing(row, row.tag in outdated) for row in rows], total)


def plant_units(site: Site) -> list[str]:
    """The plant units that records name, in order."""
    return sorted(filter(None, site.index.unit_sizes()))


def overview(site: Site) -> Overview:
    """How the site stands, by plant unit (empty for records that name none) and by rule."""
    by_unit: dict[str, Counter[str]] = defaultdict(Counter)
    by_rule: dict[str, Counter[str]] = defaultdict(Counter)
    with site.reading():
        for unit, rank, count in site.index.ranks_by_unit():
            by_unit[unit][RANKS[rank]] = count
        tallies, stale = site.index.tallies(), len(stale_tags(site))
    for (rule, status), count in count_by_rule(tallies).items():
        by_rule[rule][status] = count
    totals = (sum(counts.values(), Counter[str]()) for counts in (by_unit, by_rule))
    return Overview(next(totals), next(totals), dict(sorted(by_unit.items())), dict(sorted(by_rule.items())), stale)


def _standing(row: RegisterRow, is_outdated: bool) -> Standing:
    counts = count_by_status([(row.tally or "{}", 1)])
    return Standing(*row[:4], RANKS[row.rank], row.usage, counts, row.run, row.stale or is_outdated)
