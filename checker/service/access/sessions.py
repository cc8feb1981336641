"""Sessions in a browser. Only a session's hash is stored, and its account is read anew for every request."""

from checker.service.access.accounts import Account, read_account
from checker.service.access.secrecy import digest_of, new_secret
from checker.service.workspace import Workspace
from checker.site import Site
from checker.steps import NotFound

HOUR = 3600
LONGEST_IDLE, LONGEST_LIFE = 2 * HOUR, 12 * HOUR
NOTED_EVERY = 300
"""Seconds. Noting every request would make each reader a writer."""


def open_session(workspace: Workspace, account: Account) -> str:
    """The secret of a new session."""
    secret, now = new_secret(), workspace.now()
    with workspace.transaction(writing=True):
        workspace.rows("DELETE FROM service_sessions WHERE created < :old", old=now - LONGEST_LIFE)
        workspace.insert("service_sessions", [(digest_of(secret), account.name, account.stamp, now, now)])
    return secret


def close_session(workspace: Workspace, secret: str) -> None:
    """Ends it for good."""
    workspace.write("DELETE FROM service_sessions WHERE digest = :digest", digest=digest_of(secret))


def holder_of(site: Site, workspace: Workspace, secret: str) -> Account | None:
    """The account that is signed in with this secret."""
    digest, now = digest_of(secret), workspace.now()
    for session in workspace.rows("SELECT * FROM service_sessions WHERE digest = :digest", digest=digest):
        if now - session.created > LONGEST_LIFE or now - session.seen > LONGEST_IDLE:
            return None
        try:
            account = read_account(site, session.account)
        except NotFound:
            # The ledger was restored from before the account was made.
            return None
        if account.stamp == session.stamp and account.state == "active":
            if now - session.seen > NOTED_EVERY:
                workspace.write(
                    "UPDATE service_sessions SET seen = :now WHERE digest = :digest", now=now, digest=digest
                )
            return account
    return None
