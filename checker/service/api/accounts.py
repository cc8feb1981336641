"""Accounts and tokens. A token is made only in a browser, so that one that leaks cannot make itself a successor."""

from typing import Any, Literal

from checker.service.access import accounts, invitations, tokens
from checker.service.access.roles import ADMINISTRATOR, READ
from checker.service.api.conventions import Answer, Order, Page, Paging, api_routes
from checker.service.web.client import CurrentClient

routes = api_routes("Accounts")

Role = Literal["auditor", "engineer", "approver", "administrator"]


class Account(Answer):
    """A person."""

    name: str
    roles: list[Role]
    state: Literal["active", "invited", "disabled"]


class Invited(Account):
    """A new account."""

    link: str
    """Works once, and lets the person choose a password."""


class NewAccount(Order):
    """The name is the one that the ledger will record."""

    name: str
    roles: list[Role]


class AccountChange(Order):
    """What is left out stays as it is."""

    roles: list[Role] | None = None
    disabled: bool | None = None


@routes.get("/me", READ, response_model=Account)
def own_account(client: CurrentClient) -> Any:
    """The account that the token acts as."""
    return client.person.as_json()


@routes.get("/accounts", ADMINISTRATOR, response_model=Page[Account])
def list_accounts(client: CurrentClient, window: Paging) -> Any:
    """All accounts, by name."""
    return window.of(accounts.list_accounts(client.site), lambda account: account.as_json())


@routes.post("/accounts", ADMINISTRATOR, status_code=201, response_model=Invited)
def invite(client: CurrentClient, order: NewAccount) -> Any:
    """Makes an account."""
    account, secret = invitations.invite(client.site, order.name, order.roles)
    return account.as_json() | {"link": invitations.link(str(client.request.base_url), secret)}


@routes.on(["PATCH"], "/accounts/{name:path}", ADMINISTRATOR, response_model=Account)
def change_account(client: CurrentClient, name: str, order: AccountChange) -> Any:
    """Changes an account's roles, or disables it. That holds from its next request."""
    return accounts.change_account(client.site, name, **order.model_dump()).as_json()


@routes.get("/tokens", READ, response_model=Page[tokens.Token])
def list_tokens(client: CurrentClient, window: Paging) -> Any:
    """One's own tokens; for an administrator, everybody's."""
    return window.of(tokens.revocable_tokens(client.site, client.person))


@routes.on(["DELETE"], "/tokens/{token}", READ, status_code=204)
def revoke_token(client: CurrentClient, token: str) -> None:
    """Ends one of those tokens, by its id."""
    tokens.revoke_token(client.site, client.person, token)
