"""Whether a proposal's assessment still holds: it does not once anything that it read has moved."""

from collections.abc import Iterator, Mapping

from checker.changes.assessment import Assessment
from checker.changes.proposals import UNAPPLIED, Proposal, read_assessment
from checker.ledger import bodies
from checker.register.amending import plan_amendment
from checker.register.revisions import revision_entries
from checker.register.skipping import judging_settings
from checker.runs.profile_in_force import profile_in_force
from checker.site import Site
from reports.wording import listed
from rules.catalogue import definitions
from rules.engine.definitions import Definitions

NEW_LOOK = "needs a new look"
"""The step that follows an automatic judgement in which a verdict moves differently."""
_ANY_DAY = {"day": None}
"""No proposal goes stale overnight."""


def why_stale(site: Site, proposal: Proposal) -> list[str]:
    """A sentence for each thing that has moved under a proposal since somebody had it judged; none if it is current."""
    if proposal.state not in UNAPPLIED:
        return []
    if (last := proposal.history[-1]).action == NEW_LOOK:
        return [last.reason]
    with site.reading():
        assessment = read_assessment(site, proposal)
        reasons = list(_moved_records(site, assessment))
        if judging_settings(site) | _ANY_DAY != assessment.site_before | _ANY_DAY:
            reasons.append("The site's name or atmosphere has changed, or the rows that imports skipped.")
        if has_profile_moved(site, proposal, assessment):
            reasons.append("The site's profile now has other limits or assumptions.")
    if rules := changed_rules(assessment.definitions, definitions()):
        reasons.append(f"The rules have changed: {listed(rules)}.")
    return reasons


def has_profile_moved(site: Site, proposal: Proposal, assessment: Assessment) -> bool:
    """Whether the profile in use is neither the one that was in use then, nor the one that it was judged under."""
    in_use = site.ledger.body(bodies.ASSESSMENT, proposal.judgement)["profile_in_use"]
    then = site.ledger.body(bodies.PROFILE, in_use)["values"]
    now = profile_in_force(site)["values"]
    return all(
        any(now.get(name, old) != old for name, old in each.items()) for each in (then, assessment.profile["values"])
    )


def changed_rules(before: Definitions, after: Definitions) -> list[str]:
    """The rules that are new, gone, or of another version or formula."""
    old, new = (
        {(name, r["version"], r["fingerprint"]) for name, r in each["rules"].items()} for each in (before, after)
    )
    return sorted({name for name, *_ in old ^ new})


def _moved_records(site: Site, assessment: Assessment) -> Iterator[str]:
    change, read = assessment.change, assessment.revisions
    still_there = revision_entries(site, change.retired)
    reached = plan_amendment(site, change.records, still_there, change.settings).before
    present: Mapping[str, int] = revision_entries(site, reached.keys() | read.keys())
    moved = {
        "Changed since": [tag for tag in read if present.get(tag, read[tag]) != read[tag]],
        "Retired since": [tag for tag in read if tag not in present],
        "New among the records concerned": [tag for tag in present if tag not in read],
    }
    return (f"{what}: {listed(tags)}." for what, tags in moved.items() if tags)
