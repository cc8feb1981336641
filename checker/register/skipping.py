"""The rows that imports left out, and the records whose verdicts wait on them.

A row has its `file`, `place`, `tag` and `message`, and its `ties`: `tag:X` if it may change the record X, `load:X` if
it may flow into the header X, `item:X` if it may share the load of the devices that protect X, and `equipment:X` if it
is the record of X itself.
"""

from collections.abc import Collection, Iterable, Mapping
from typing import TYPE_CHECKING, Any

from checker.ledger import bodies
from checker.ledger.bodies import SkippedRow
from checker.register.revisions import group_tags
from checker.register.settings import site_settings
from checker.site import Site
from checker.steps import moment_of
from rules.engine.entered import ATMOSPHERE
from rules.engine.sheet import DAY
from rules.judging.groups import protected_item

if TYPE_CHECKING:
    from checker.intake import Skipped


def skipped_rows(site: Site, *, until: int | None = None) -> list[SkippedRow]:
    """The rows that are still owed."""
    entry = site.latest(bodies.SKIPPED, until=until)
    return list(entry.body) if entry else []


def log_skipped_rows(site: Site, rows: list[SkippedRow]) -> set[str]:
    """Makes these the rows that are still owed. Returns the records that must therefore be judged again."""
    with site.writing():
        before = skipped_rows(site)
        if rows == before:
            return set()
        site.append(bodies.SKIPPED, "", rows)
        was, now = ({(row_name(row), *row["ties"]): row for row in side} for side in (before, rows))
        affected = waiting_tags(site, [(was | now)[key] for key in was.keys() ^ now.keys()])
        if affected:
            body = bodies.AmendmentBody(
                files=[], proposal=None, reason="", added=[], changed=[], retired=[], affected=sorted(affected)
            )
            site.append(bodies.AMENDMENT, "", body)
        return affected


def dismiss_skipped_rows(site: Site, tags: Collection[str] = ()) -> list[SkippedRow]:
    """Logs that the rows with these tags, or else all, are dismissed. Returns them."""
    with site.writing():
        rows = skipped_rows(site)
        log_skipped_rows(site, [row for row in rows if tags and row["tag"] not in tags])
    return [row for row in rows if not tags or row["tag"] in tags]


def row_name(row: SkippedRow) -> str:
    """Its tag, or without one its place."""
    return str(row["tag"] or f"{row['file']}, {row['place']}")


def may_bear_on(row: SkippedRow, tags: Collection[str]) -> bool:
    """Whether it names one of the tags. A row without ties may be anybody's."""
    return not row["ties"] or any(tie.partition(":")[2] in tags for tie in row["ties"])


def waiting_tags(site: Site, rows: Iterable[SkippedRow]) -> set[str]:
    """The whole groups of the records that the rows bear on."""
    ties = (tie.partition(":") for row in rows for tie in row["ties"])
    return group_tags(site, [f"{'tag' if way == 'load' else way}:{name}" for way, _, name in ties])


def judging_settings(site: Site) -> dict[str, Any]:
    """The site as the rules need it: its settings, the `day`, and as `skipped` the rows that passes may wait on."""
    rows = [{"name": row_name(row), "ties": row["ties"]} for row in skipped_rows(site) if row["ties"]]
    return site_settings(site) | {DAY: moment_of(site).day.isoformat()} | ({"skipped": rows} if rows else {})


def once_settled(settings: Mapping[str, Any], tags: Collection[str]) -> dict[str, Any]:
    """The `judging_settings` as they will be when the records with these tags have been taken in."""
    rows = [row for row in settings.get("skipped", ()) if row["name"] not in tags]
    return {name: value for name, value in settings.items() if name != "skipped"} | ({"skipped": rows} if rows else {})


def as_rows(skipped: Iterable["Skipped"], tags: Collection[str]) -> list[SkippedRow]:
    """What an import skipped, tied to the records that it names or, by a slip of the hand, nearly names."""
    from rules.records.spelling import Slips

    slips = Slips(tags)
    rows = []
    for row in skipped:
        owners = slips.of(row.tag) if row.is_stray and row.tag not in tags else [row.tag]
        ties = [f"tag:{tag}" for tag in owners if tag]
        if (header := row.record.get("discharges_to", ATMOSPHERE)) != ATMOSPHERE:
            ties += [f"load:{tag}" for tag in (header, *(() if header in tags else slips.of(header)))]
        if item := protected_item(row.record):
            ties.append(f"item:{item}")
        if row.record.get("kind") == "equipment":
            ties += [f"equipment:{item}", *(f"tag:{device}" for device in row.record.get("relieved_by", ()))]
        rows.append({"file": row.file, "place": row.place, "tag": row.tag, "message": row.message, "ties": ties})
    return rows
