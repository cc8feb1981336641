"""One-time links, by which people choose their own passwords. Only a link's hash is stored."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import timedelta

from checker.ledger.chain import timestamp
from checker.service.access.accounts import (
    Account,
    add_account,
    checked_name,
    find_account,
    list_accounts,
    read_account,
    require_administrator,
    shut_out,
    store_account,
)
from checker.service.access.secrecy import digest_of, hash_password, new_secret
from checker.site import Site
from checker.steps import NotFound, Refused

PATH = "/welcome"
LIFE = timedelta(days=3)
FIRST = ""
"""Stands for the account of the first administrator, who has no name yet."""
FIRST_ROLES = ("engineer", "approver", "administrator")


def link(address: str, secret: str) -> str:
    """The link under the service's address."""
    return f"{address.rstrip('/')}{PATH}?token={secret}"


def invite_first(site: Site) -> str | None:
    """The secret of a link that creates the first administrator; None once there is an account."""
    if list_accounts(site):
        return None
    with site.writing():
        return _new_link(site, FIRST)


def invite(site: Site, name: str, roles: Iterable[str]) -> tuple[Account, str]:
    """A new account, and the secret of its link."""
    with site.writing():
        account = add_account(site, name, roles)
        return account, _new_link(site, account.name)


def reset_password(site: Site, name: str, *, from_shell: bool = False) -> tuple[Account, str]:
    """Ends an account's password, sessions and tokens, and gives the secret of a new link.

    Only from the server's own shell may that be done to the last administrator.
    """
    with site.writing():
        account = find_account(site, name) or read_account(site, name)
        if account.disabled:
            raise Refused(f"The account {account.name} is disabled. Enable it first.")
        account = store_account(site, replace(shut_out(site, account), password=""), "password reset")
        if not from_shell:
            require_administrator(site)
        return account, _new_link(site, account.name)


def invited_name(site: Site, secret: str) -> str:
    """The account that a link is for, or `FIRST`."""
    live = "SELECT account FROM invitations WHERE digest = :digest AND expires > :now"
    name: str | None = site.database.value(live, digest=digest_of(secret), now=timestamp(site.now()))
    if name is None or (name == FIRST and list_accounts(site)):
        raise NotFound("This link is used up or has expired. Sign in, or ask an administrator for another.")
    return name


def accept_invitation(site: Site, secret: str, password: str, name: str = "") -> Account:
    """Uses a link up. `name` is that of the first administrator."""
    name = invited_name(site, secret) or checked_name(name)
    hashed, own = hash_password(password, name), site.acting_as(name)
    with site.writing():
        # Asked again now that nobody else writes: two requests may have come with the one link.
        invited = invited_name(site, secret)
        site.database.rows("DELETE FROM invitations WHERE account = :name", name=invited)
        if invited == FIRST:
            return add_account(own, name, FIRST_ROLES, hashed)
        return store_account(own, replace(read_account(site, name), password=hashed), "password chosen")


def _new_link(site: Site, name: str) -> str:
    secret = new_secret()
    site.database.rows("DELETE FROM invitations WHERE account = :name", name=name)
    site.database.insert("invitations", [(name, digest_of(secret), timestamp(site.now() + LIFE))])
    return secret
