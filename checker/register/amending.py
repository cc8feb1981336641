"""Changing the register. An import and an approved proposal both come down to an `Amendment`."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from checker.ledger import bodies
from checker.ledger.entry import to_json
from checker.register.policy import site_policy
from checker.register.revisions import group_tags, read_records, require_tags, revision_entries
from checker.register.settings import atmosphere_in, site_settings
from checker.site import Site
from reports.wording import listed
from rules.errors import BadInput
from rules.judging import LinkFault, Record, link_faults, ties


@dataclass
class Amendment:
    """What records, retirements and settings would do to the register. Each list of tags is in order."""

    added: list[str]
    changed: list[str]
    unchanged: list[str]
    retired: list[str]
    before: dict[str, Record]
    """The whole groups of all the records given, as they are; the whole register if the atmosphere changes."""
    after: dict[str, Record]
    """The same as they would be."""
    site_before: dict[str, Any]
    site_after: dict[str, Any]
    faults: list[LinkFault]
    """References that could no longer be followed. An amendment that has any cannot be applied."""
    affected: list[str] = field(default_factory=list)
    """The records whose verdicts may move: the added, the changed, and their neighbours before and after."""
    read_anew: set[str] = field(default_factory=set)
    """The changed records that need no proposal; see `checker.register.rereading`."""

    @property
    def moves_atmosphere(self) -> bool:
        """Whether every pressure level gets another meaning."""
        return atmosphere_in(self.site_before) != atmosphere_in(self.site_after)

    @property
    def is_empty(self) -> bool:
        """Whether applying it would store nothing."""
        return not (self.added or self.changed or self.retired) and self.site_before == self.site_after


def plan_amendment(
    site: Site, records: Iterable[Record] = (), retired: Iterable[str] = (), settings: Mapping[str, Any] | None = None
) -> Amendment:
    """Works out an amendment and stores nothing. Only the groups that it touches are read."""
    given, leaving = {record["tag"]: record for record in records}, sorted(set(retired))
    if both := given.keys() & leaving:
        raise BadInput(f"{listed(sorted(both))} cannot be both given and retired. Leave out one of the two.")
    with site.reading():
        require_tags(site, leaving)
        site_before = site_settings(site)
        site_after = site_before | dict(settings or {})
        everything = atmosphere_in(site_before) != atmosphere_in(site_after)
        before = read_records(site, None if everything else _reach(site, given, given.keys() | leaving))
        after = {tag: record for tag, record in sorted((before | given).items()) if tag not in leaving}
        added = sorted(given.keys() - before.keys())
        changed = sorted(tag for tag in given.keys() & before.keys() if given[tag] != before[tag])
        unchanged = sorted(given.keys() - {*added, *changed})
        moved = {*added, *changed, *leaving}
        reached = _reach(site, given, moved) if unchanged and not everything else before.keys()
    affected = sorted((moved | reached) & after.keys())
    # A header that has a history is retired, or about to be, and so will not arrive.
    faults = link_faults(after, is_awaited=lambda tag: not site.ledger.numbers(bodies.RECORD, tag))
    return Amendment(added, changed, unchanged, leaving, before, after, site_before, site_after, faults, affected)


def apply_amendment(
    site: Site,
    amendment: Amendment,
    *,
    sources: Mapping[str, Any] | None = None,
    proposal: int | None = None,
    reason: str = "",
    files: Iterable[Any] = (),
    entered: bool = False,
) -> None:
    """Stores it. Plan it inside the same `site.writing()`, so that the register cannot move in between.

    One that is `entered` only fills in blanks, and so needs no proposal.
    """
    with site.writing():
        require_applicable(site, amendment, is_direct=proposal is None and not entered)
        if amendment.is_empty:
            return
        tags = [*amendment.added, *amendment.changed, *amendment.retired]
        earlier = site.ledger.counts(bodies.RECORD, tags)

        def revision(tag: str) -> bytes:
            is_retired = tag not in amendment.after
            body = bodies.RevisionBody(
                number=earlier.get(tag, 0) + 1,
                record=(amendment.before if is_retired else amendment.after)[tag],
                source=(sources or {}).get(tag, {}),
                proposal=proposal,
                direct=proposal is None and not entered and tag in earlier and tag not in amendment.read_anew,
                retired=is_retired,
                reason=reason,
            )
            return to_json(body | {"entered": True} if entered else body)

        site.append_all(bodies.RECORD, [(tag, revision(tag)) for tag in tags])
        if amendment.site_after != amendment.site_before:
            site.append(bodies.SITE, "", amendment.site_after)
        summary = bodies.AmendmentBody(
            files=list(files),
            proposal=proposal,
            reason=reason,
            added=amendment.added,
            changed=amendment.changed,
            retired=amendment.retired,
            affected=amendment.affected,
        )
        if entered:
            summary["entered"] = True
        site.append(bodies.AMENDMENT, "", summary)


def require_applicable(site: Site, amendment: Amendment, *, is_direct: bool = True) -> None:
    """Refuses an amendment that breaks a reference, or that the site's policy forbids."""
    if amendment.faults:
        raise BadInput("\n".join(f"{tag}: {path}: {message}" for tag, path, message in amendment.faults))
    if not is_direct or site_policy(site).direct_changes:
        return
    touched = [*(tag for tag in amendment.changed if tag not in amendment.read_anew), *amendment.retired]
    if amendment.moves_atmosphere and revision_entries(site):
        touched.insert(0, "the atmosphere")
    deeds = {"change": touched, "bring back the retired": sorted(site.ledger.counts(bodies.RECORD, amendment.added))}
    if said := " and ".join(f"{verb} {listed(tags)}" for verb, tags in deeds.items() if tags):
        raise BadInput(
            f"This would {said}, and the site forbids changes without an approved proposal. "
            "Nothing was stored. Propose the change with `reliefcheck propose`."
        )


def retire(site: Site, tags: Iterable[str], reason: str = "") -> Amendment:
    """Takes records out of service without a proposal. Their history stays, and a later import brings them back."""
    with site.writing():
        amendment = plan_amendment(site, retired=tags)
        apply_amendment(site, amendment, reason=reason)
    return amendment


def _reach(site: Site, given: Mapping[str, Record], tags: Iterable[str]) -> set[str]:
    """The records in service that are tied to these tags now, or would be."""
    return group_tags(site, [tie for tag in tags for tie in ties(given.get(tag) or {"tag": tag})])
