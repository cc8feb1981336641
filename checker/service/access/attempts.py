"""Trying a password. Attempts are counted for all workers together, and alike whether the name exists or not."""

from checker.service.access.accounts import Account, find_account
from checker.service.access.secrecy import digest_of, is_password
from checker.service.workspace import Workspace
from checker.site import Site
from checker.steps import person_in
from rules.errors import BadInput

WINDOW = 15 * 60
MOST_FAILURES = {"name = :name AND address = :address": 5, "name = :name": 25, "address = :address": 50}
"""Within the window. One address cannot lock a person out everywhere, nor try one password on every name."""


class WrongPassword(BadInput):
    """The message is the same for an unknown name and for a disabled account."""


class Throttled(BadInput):
    """Too many attempts have failed."""


def try_password(site: Site, workspace: Workspace, name: str, password: str, address: str) -> Account:
    """The account, if the password is its own and it is active."""
    # People type their password into the wrong field, so the name is not stored either.
    attempt = {"name": digest_of(person_in(name)), "address": address}
    _count(workspace, attempt)
    account = find_account(site, name)
    if not (is_password(password, account.password if account else "") and account and account.state == "active"):
        raise WrongPassword("The name or the password is wrong.")
    workspace.write("DELETE FROM service_attempts WHERE name = :name AND address = :address", **attempt)
    return account


def _count(workspace: Workspace, attempt: dict[str, str]) -> None:
    """An attempt counts as failed from before it is made, so that many at once gain nothing."""
    now = workspace.now()
    with workspace.transaction(writing=True):
        workspace.rows("DELETE FROM service_attempts WHERE created <= :old", old=now - WINDOW)
        for condition, most in MOST_FAILURES.items():
            if workspace.value(f"SELECT count(*) FROM service_attempts WHERE {condition}", **attempt) >= most:
                raise Throttled(f"Too many attempts have failed. Try again in {WINDOW // 60} minutes.")
        workspace.insert("service_attempts", [(attempt["name"], attempt["address"], now)])
