"""API tokens. One acts as its account, with the roles that the account has at that moment."""

import secrets
from dataclasses import dataclass
from datetime import timedelta

from checker.ledger import bodies
from checker.ledger.chain import timestamp
from checker.service.access.accounts import Account, read_account, read_again
from checker.service.access.roles import ADMINISTRATOR
from checker.service.access.secrecy import digest_of, new_secret
from checker.site import Site
from checker.steps import NotFound
from rules.errors import BadInput

PREFIX = "rck_"
"""Lets a scanner for leaked secrets know one."""
MOST_DAYS = 365
LONGEST_LABEL = 80


@dataclass(frozen=True)
class Token:
    """All that is known of a token once it has been shown."""

    id: str
    account: str
    label: str
    created: str
    expires: str


def issue_token(site: Site, person: Account, label: str, days: int = 90) -> str:
    """The secret of a new token for a person. It cannot be shown again."""
    label = " ".join(label.split())
    if not (label and label.isprintable() and len(label) <= LONGEST_LABEL):
        raise BadInput(f"Say in 1 to {LONGEST_LABEL} characters what the token is for.")
    if not 1 <= days <= MOST_DAYS:
        raise BadInput(f"A token lasts from 1 to {MOST_DAYS} days.")
    secret, name, now = PREFIX + new_secret(), secrets.token_hex(4), site.now()
    with site.writing():
        read_again(site, person)
        row = digest_of(secret), name, person.name, label, timestamp(now), timestamp(now + timedelta(days))
        site.database.insert("tokens", [row])
        site.append(bodies.ACCOUNT, person.name, bodies.AccountBody(action=f"token {name} issued for {days} days"))
    return secret


def list_tokens(site: Site, account: str | None = None) -> list[Token]:
    """The tokens that hold, of one account or of all."""
    live = "SELECT id, account, label, created, expires FROM tokens WHERE expires > :now ORDER BY created, id"
    tokens = (Token(*row) for row in site.database.rows(live, now=timestamp(site.now())))
    return [token for token in tokens if account in (None, token.account)]


def revocable_tokens(site: Site, person: Account) -> list[Token]:
    """A person's own; for an administrator, everybody's."""
    return list_tokens(site, None if person.may(ADMINISTRATOR) else person.name)


def revoke_token(site: Site, person: Account, name: str) -> Token:
    """Ends one of those, by its id."""
    with site.writing():
        for token in revocable_tokens(site, person):
            if token.id == name:
                site.database.rows("DELETE FROM tokens WHERE id = :id AND account = :own", id=name, own=token.account)
                site.append(bodies.ACCOUNT, token.account, bodies.AccountBody(action=f"token {name} revoked"))
                return token
    raise NotFound(f"You have no token {name}.")


def bearer_of(site: Site, secret: str) -> Account | None:
    """The account that a token acts as."""
    live = "SELECT account FROM tokens WHERE digest = :digest AND expires > :now"
    with site.reading():
        name = site.database.value(live, digest=digest_of(secret), now=timestamp(site.now()))
        account = read_account(site, name) if name else None
    return account if account and account.state == "active" else None
