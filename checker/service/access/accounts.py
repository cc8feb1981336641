"""Accounts. Each change is logged in the write that makes it, and no secret is. None is ever deleted."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any

from checker.ledger import bodies
from checker.service.access.roles import Access, Forbidden, checked_roles
from checker.service.access.secrecy import hash_password, new_secret
from checker.site import Site
from checker.steps import NotFound, Refused, is_same_person
from rules.errors import BadInput

LONGEST_NAME = 80


@dataclass(frozen=True)
class Account:
    """A person. The name is the one that the ledger records."""

    name: str
    roles: list[str]
    disabled: bool = False
    password: str = field(default="", repr=False)
    """The hash; empty until the person has chosen one."""
    stamp: str = field(default_factory=new_secret, repr=False)
    """A session holds only while this stays the same."""

    @property
    def state(self) -> str:
        """`active`, `invited` or `disabled`."""
        return "disabled" if self.disabled else "active" if self.password else "invited"

    def may(self, access: Access) -> bool:
        """Whether it is active and has one of the roles."""
        return self.state == "active" and not access.isdisjoint(self.roles)

    def require(self, access: Access) -> None:
        """Refuses unless it `may`."""
        if not self.may(access):
            raise Forbidden(f"This needs the role {' or '.join(sorted(access))}. An administrator can give it.")

    def as_json(self) -> dict[str, Any]:
        """All but its secrets."""
        return {"name": self.name, "roles": self.roles, "state": self.state}


def list_accounts(site: Site) -> list[Account]:
    """All of them, by name."""
    return sorted(map(_account, site.database.rows("SELECT * FROM accounts")), key=lambda each: each.name.casefold())


def read_account(site: Site, name: str) -> Account:
    """The account of exactly this name."""
    for row in site.database.rows("SELECT * FROM accounts WHERE name = :name", name=name):
        return _account(row)
    raise NotFound(f"There is no account {name}.")


def acting_for(site: Site, name: str, access: Access) -> Site:
    """The site in a person's name. Each write looks at the account again, since it may have waited for its turn."""

    def permit() -> None:
        if (account := read_account(site, name)).disabled:
            raise Forbidden(f"The account {name} has been disabled. Nothing was stored.")
        account.require(access)

    return site.acting_as(name, permit)


def find_account(site: Site, typed: str) -> Account | None:
    """The account that a person means, in any letter case and spacing."""
    return next((each for each in list_accounts(site) if is_same_person(each.name, typed)), None)


def checked_name(name: str) -> str:
    """A name that is fit for an account."""
    tidied = " ".join(name.split())
    if not tidied or not tidied.isprintable() or len(tidied) > LONGEST_NAME:
        raise BadInput(f"Give a name of 1 to {LONGEST_NAME} printable characters.")
    return tidied


def add_account(site: Site, name: str, roles: Iterable[str], password_hash: str = "") -> Account:
    """A new account. Two names that the second-person rule takes for one person cannot both exist."""
    account = Account(checked_name(name), checked_roles(roles), password=password_hash)
    with site.writing():
        if taken := find_account(site, account.name):
            raise Refused(f"There already is an account {taken.name}.")
        return store_account(site, account, f"created as {', '.join(account.roles)}")


def change_account(
    site: Site, name: str, *, roles: Iterable[str] | None = None, disabled: bool | None = None
) -> Account:
    """Gives an account other roles, or disables or enables it. Disabling ends its sessions, tokens and link."""
    with site.writing():
        account = read_account(site, name)
        if roles is not None and (wanted := checked_roles(roles)) != account.roles:
            action = f"roles changed from {', '.join(account.roles)} to {', '.join(wanted)}"
            account = store_account(site, replace(account, roles=wanted), action)
        if disabled not in (None, account.disabled):
            account = replace(shut_out(site, account), disabled=bool(disabled))
            store_account(site, account, "disabled" if disabled else "enabled")
        require_administrator(site)
        return account


def read_again(site: Site, account: Account) -> Account:
    """The account inside a write. A request may wait long for its turn, and be shut out meanwhile."""
    present = read_account(site, account.name)
    if present.stamp != account.stamp:
        raise Forbidden("Your session has ended. Sign in again.")
    return present


def change_password(site: Site, account: Account, password: str) -> Account:
    """Sets a password, which ends all the account's sessions."""
    hashed = hash_password(password, account.name)
    with site.writing():
        changed = replace(read_again(site, account), password=hashed, stamp=new_secret())
        return store_account(site, changed, "password changed")


def shut_out(site: Site, account: Account) -> Account:
    """Ends its tokens and its link. Storing the account that comes back ends its sessions too."""
    for table in ("tokens", "invitations"):
        site.database.rows(f"DELETE FROM {table} WHERE account = :name", name=account.name)
    return replace(account, stamp=new_secret())


def store_account(site: Site, account: Account, action: str) -> Account:
    """Stores it and logs the action. Call it inside `site.writing()`."""
    site.database.rows("DELETE FROM accounts WHERE name = :name", name=account.name)
    row = account.name, " ".join(account.roles), int(account.disabled), account.password, account.stamp
    site.database.insert("accounts", [row])
    site.append(
        bodies.ACCOUNT, account.name, bodies.AccountBody(action=action, roles=account.roles, state=account.state)
    )
    return account


def require_administrator(site: Site) -> None:
    """Undoes a write that would leave nobody to keep the accounts."""
    if not any(each.state == "active" and "administrator" in each.roles for each in list_accounts(site)):
        raise Refused("That would leave the site without an administrator. Make somebody else one first.")


def _account(row: Any) -> Account:
    return Account(row.name, row.roles.split(), bool(row.disabled), row.password, row.stamp)
