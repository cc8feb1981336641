"""The roles, and who may do what. Roles add up: none includes another, and all may read."""

from collections.abc import Iterable

from rules.errors import BadInput

ROLES = {
    "auditor": "Reads everything, downloads reports and verifies them.",
    "engineer": "Also imports records, runs checks, proposes changes and issues reports.",
    "approver": "Also decides on other people's proposals and acceptances, signs off and issues reports.",
    "administrator": "Also keeps the accounts and the site's policy.",
}

Access = frozenset[str]
"""The roles of which a person needs one."""

OPEN: Access = frozenset({"nobody", *ROLES})
READ: Access = frozenset(ROLES)
ENGINEER: Access = frozenset({"engineer"})
APPROVER: Access = frozenset({"approver"})
STAFF: Access = ENGINEER | APPROVER
ADMINISTRATOR: Access = frozenset({"administrator"})


class Forbidden(BadInput):
    """The person is known, and may not do this."""


def checked_roles(roles: Iterable[str]) -> list[str]:
    """At least one known role, in the usual order."""
    given = set(roles)
    if not given or given - ROLES.keys():
        raise BadInput(f"Give one or more of the roles {', '.join(ROLES)}.")
    return [role for role in ROLES if role in given]
