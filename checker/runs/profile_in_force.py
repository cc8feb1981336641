"""The one profile that a site is judged under. A whole check under another profile changes it, and logs that."""

import os

from checker.ledger import bodies
from checker.runs.basis import logged_definitions
from checker.site import Site
from rules.catalogue import definitions
from rules.profiles import BUILT_IN, Profile, make_profile

ProfileChoice = Profile | str | os.PathLike[str] | None
"""A profile, its name or its file; None leaves the choice to the site."""


def named_profile(choice: ProfileChoice) -> Profile | None:
    """The profile that was chosen, if any was."""
    from rules.profiles.company import load_profile

    return choice if choice is None or isinstance(choice, dict) else load_profile(os.fspath(choice))


def log_profile(site: Site, basis: int, name: str, reason: str, *, pinned: bool = False) -> None:
    """Logs that the profile of a basis is in force."""
    site.append(bodies.SITE_PROFILE, "", bodies.SiteProfileBody(basis=basis, name=name, pinned=pinned, reason=reason))


def profile_in_force(site: Site) -> Profile:
    """That of the last step that changed it; before any, that of the latest whole run, or else `standard`."""
    if step := site.latest(bodies.SITE_PROFILE):
        return _profile_of(site, step.body["basis"])
    for number in reversed(site.ledger.numbers(bodies.RUN)):
        if (run := site.ledger.body(bodies.RUN, number))["whole"] and not run["tags"]:
            return _profile_of(site, run["basis"])
    return make_profile()


def is_profile_pinned(site: Site) -> bool:
    """Whether the site has chosen its profile by policy, so that a check which names none uses it."""
    return any(entry.body["pinned"] for entry in site.entries(bodies.SITE_PROFILE))


def default_profile(site: Site) -> Profile:
    """The profile of a check that names none."""
    return profile_in_force(site) if is_profile_pinned(site) else make_profile()


def brought_up_to_date(logged: Profile) -> Profile:
    """A logged profile with a value for each setting of the installed rules, and for no other."""
    known = definitions()["settings"]
    return make_profile(logged["name"], {name: value for name, value in logged["values"].items() if name in known})


def _profile_of(site: Site, basis: int) -> Profile:
    """A built-in profile follows the release, so only its departures from the standard values of the time are kept."""
    logged = site.ledger.body(bodies.BASIS, basis)
    profile = site.ledger.body(bodies.PROFILE, logged["profile"])
    if profile["name"] in BUILT_IN and profile != make_profile(profile["name"]):
        then = logged_definitions(site, logged["definitions"])["settings"]
        profile["values"] = {name: each for name, each in profile["values"].items() if each != then[name]["standard"]}
    return brought_up_to_date(profile)
