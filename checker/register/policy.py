"""The gates that a site can turn on. Each is off until a logged step sets it."""

from dataclasses import dataclass

from checker.ledger import bodies
from checker.site import Site


@dataclass(frozen=True)
class Policy:
    """What a site asks of changes and sign-offs."""

    direct_changes: bool = True
    """A record in service may be changed or retired without an approved proposal."""
    confirm_installation: bool = False
    """An approved change reaches the register only when somebody confirms that it is in the field."""
    finding_owners: bool = False
    """A sign-off needs an owner and a due date for each open finding."""
    independent_signer: bool = False
    """Nobody signs off data that they entered."""

    def in_words(self) -> list[str]:
        """A sentence for each setting."""
        return [_SENTENCES[name][is_on] for name, is_on in vars(self).items()]


_SENTENCES = {
    "direct_changes": (
        "Direct changes are forbidden. A record in service changes only by an approved proposal.",
        "Direct changes are allowed. Reports show each as a change made without a proposal.",
    ),
    "confirm_installation": (
        "An approved change reaches the register at once.",
        "An approved change waits until somebody confirms that it is installed.",
    ),
    "finding_owners": (
        "A sign-off may leave findings without an owner.",
        "A sign-off needs an owner and a due date for each open finding.",
    ),
    "independent_signer": ("A signer may have entered the data.", "A signer must not have entered the data."),
}
_SUBJECTS = {
    "direct_changes": "direct changes",
    "confirm_installation": "applying a change before it is installed",
    "finding_owners": "signing off findings that have no owner or date",
    "independent_signer": "signing off one's own data",
}
"""What each setting allows or forbids, as the ledger names it. All of it is allowed at first."""


def site_policy(site: Site, *, until: int | None = None) -> Policy:
    """The policy now, or as of the entry `until`."""
    allowed = {entry.subject: entry.body["allowed"] for entry in site.entries(bodies.POLICY, until=until)}
    forbidden = (name for name, subject in _SUBJECTS.items() if not allowed.get(subject, True))
    return Policy(**{name: not getattr(Policy, name) for name in forbidden})


def set_policy(site: Site, reason: str, **settings: bool | None) -> Policy:
    """Logs the settings of `Policy` that are given and differ, and returns the policy as it then is."""
    with site.writing():
        present = site_policy(site)
        for name, value in settings.items():
            if value not in (None, getattr(present, name)):
                body = bodies.PolicyBody(allowed=value == getattr(Policy, name), reason=reason)
                site.append(bodies.POLICY, _SUBJECTS[name], body)
        return site_policy(site)


def allow_direct_changes(site: Site, allowed: bool, reason: str = "") -> None:
    """Logs the site's policy on changes without a proposal."""
    set_policy(site, reason, direct_changes=allowed)
