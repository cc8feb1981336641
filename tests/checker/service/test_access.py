"""Links, passwords, sessions, tokens and accounts."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from checker import api
from checker.service.access import accounts, invitations, tokens
from checker.service.access.attempts import Throttled, WrongPassword, try_password
from checker.service.app import create_app
from checker.service.workspace import Workspace
from checker.site import Site
from rules.errors import BadInput
from tests.checker.service.visiting import PASSWORD, Browser, Program, words

ANOTHER = "another long password"
SESSION = "reliefcheck-session"


def welcome(browser, secret, name="first", password=PASSWORD, again=None):
    return browser.send_form("/welcome", token=secret, name=name, password=password, again=again or password)


def outcomes(attempt, count):
    """Of so many attempts at once, the type of what each gave or raised."""

    def outcome(number):
        try:
            return type(attempt(number))
        except BadInput as error:
            return type(error)

    with ThreadPoolExecutor(count) as pool:
        return list(pool.map(outcome, range(count)))


def test_the_first_link_makes_one_administrator(site):
    old, secret, app = invitations.invite_first(site), invitations.invite_first(site), create_app(site)
    browser = Browser(app)
    assert browser.get(invitations.link("", old)).status_code == 404
    assert "first administrator" in words(browser.get(invitations.link("", secret)))
    for refused in ({"password": "short"}, {"password": "a" * 20}, {"again": ANOTHER}, {"name": " "}):
        assert welcome(browser, secret, **refused).status_code == 422
    assert "Welcome, first" in words(welcome(browser, secret))
    assert browser.get("/accounts").status_code == 200
    assert welcome(Browser(app), secret, "second").status_code == 404
    assert invitations.invite_first(site) is None


def test_of_many_who_use_one_link_at_once_one_succeeds(either_site, db):
    secret = invitations.invite_first(either_site)

    def use(number):
        with Site(either_site.home, db) as worker:
            return invitations.accept_invitation(worker, secret, PASSWORD, f"person {number}")

    assert outcomes(use, 6).count(accounts.Account) == len(accounts.list_accounts(either_site)) == 1


def test_an_invitation_expires_and_names_its_own_account(team, clock):
    late = invitations.invite(team.site, "late", ["auditor"])[1]
    clock.pass_(days=3, minutes=1)
    assert welcome(team.browser(), late).status_code == 404
    secret = invitations.invite(team.site, "guest", ["auditor"])[1]
    assert team.browser().sign_in("guest", "").status_code == 401
    assert "Welcome, guest" in words(welcome(team.browser(), secret, name="administrator"))


def test_a_refusal_does_not_tell_which_names_exist(team):
    accounts.change_account(team.site, "approver", disabled=True)
    said = []
    for name, password in (("engineer", ANOTHER), ("stranger", ANOTHER), ("approver", PASSWORD)):
        answers = [team.browser().sign_in(name, password) for _ in range(6)]
        said.append([(each.status_code, words(each)) for each in answers])
    assert said[0] == said[1] == said[2]
    assert [status for status, _ in said[0]] == [401] * 5 + [429]


def test_throttling_holds_across_workers_and_ends(either_team, clock):
    site = either_team.site
    tried = outcomes(lambda n: try_password(site, Workspace(site), ["Engineer", "engineer "][n % 2], "wrong", "a"), 8)
    assert (tried.count(WrongPassword), tried.count(Throttled)) == (5, 3)
    with pytest.raises(Throttled):
        try_password(site, Workspace(site), "engineer", PASSWORD, "a")
    assert try_password(site, Workspace(site), "ENGINEER", PASSWORD, "b").name == "engineer"
    clock.pass_(minutes=15)
    assert try_password(site, Workspace(site), "engineer", PASSWORD, "a").name == "engineer"


@pytest.mark.parametrize(("name", "address", "most"), [("engineer", "{}", 25), ("name {}", "a", 50)])
def test_changing_the_address_or_the_name_does_not_go_on_for_ever(team, name, address, most):
    workspace = Workspace(team.site)
    for number in range(most + 1):
        with pytest.raises(WrongPassword if number < most else Throttled):
            try_password(team.site, workspace, name.format(number), "wrong", address.format(number))


def test_signing_in_and_out_leaves_earlier_secrets_worthless(team):
    browser = team.browser()
    browser.get("/")
    before = browser.cookies[SESSION]
    browser.sign_in("engineer")
    during = browser.cookies[SESSION]
    assert team.browser(cookies={SESSION: during}).is_signed_in
    assert not team.browser(cookies={SESSION: before}).is_signed_in
    assert "signed out" in words(browser.send_form("/sign-out"))
    assert not team.browser(cookies={SESSION: during}).is_signed_in


def test_a_session_ends_when_idle_and_when_old(either_team, clock):
    idle, busy = either_team.browser("engineer"), either_team.browser("engineer")
    for hours in range(1, 12):
        clock.pass_(hours=1, seconds=1)
        assert busy.is_signed_in
        assert hours < 2 or not idle.is_signed_in
    clock.pass_(hours=1)
    assert not busy.is_signed_in


def test_a_form_that_is_sent_after_the_session_ended_says_that_nothing_was_saved(team, clock):
    browser = team.browser("engineer")
    clock.pass_(hours=3)
    assert "nothing was saved" in words(browser.send_form("/account/tokens", label="late", days="1"))
    assert not any("nothing was saved" in words(each) for each in (browser.get("/"), browser.send_form("/sign-out")))


def test_a_new_password_needs_the_old_and_ends_other_sessions(team):
    own, other = team.browser("engineer"), team.browser("engineer")
    assert own.send_form("/account/password", present="wrong", password=ANOTHER, again=ANOTHER).status_code == 401
    assert other.is_signed_in
    assert own.send_form("/account/password", present=PASSWORD, password=ANOTHER, again=ANOTHER).status_code == 200
    assert own.is_signed_in and not other.is_signed_in
    assert [other.sign_in("engineer", each).status_code for each in (PASSWORD, ANOTHER)] == [401, 200]


@pytest.mark.parametrize("steps", [["disable"], ["disable", "enable"], ["reset"]])
def test_disabling_or_resetting_ends_sessions_and_tokens_for_good(team, steps):
    browser, program = team.browser("engineer"), team.program("engineer")
    for step in steps:
        assert team.browser("administrator").send_form("/accounts/change", account="engineer", step=step).is_success
    assert not browser.is_signed_in
    program.ok("GET", "/me", 401)


def test_a_request_that_waited_cannot_outlive_a_reset(team):
    signed_in = accounts.read_account(team.site, "engineer")
    invitations.reset_password(team.site, "engineer")
    for late in (accounts.change_password, tokens.issue_token):
        with pytest.raises(BadInput, match="session has ended"):
            late(team.site, signed_in, ANOTHER)


def test_other_roles_hold_from_the_next_request(either_team):
    browser, program = either_team.browser("engineer"), either_team.program("engineer")
    either_team.program("administrator").ok("PATCH", "/accounts/engineer", json={"roles": ["auditor"]})
    assert browser.get("/uploads").status_code == 403
    program.ok("POST", "/checks", 403)


def test_the_last_administrator_stays(team):
    browser = team.browser("administrator")
    invitations.invite(team.site, "never came", ["administrator"])
    size = team.site.ledger.size
    for change in ({"step": "disable"}, {"step": "reset"}, {"step": "roles", "held": "engineer"}):
        assert browser.send_form("/accounts/change", account="administrator", **change).status_code == 409
    assert team.site.ledger.size == size and browser.is_signed_in


def test_two_administrators_cannot_remove_each_other_at_once(either_team):
    site = either_team.site
    accounts.change_account(site, "approver", roles=["administrator"])
    tried = outcomes(lambda n: accounts.change_account(site, ["approver", "administrator"][n], disabled=True), 2)
    assert set(tried) == {accounts.Account, api.Refused}


def test_the_shell_resets_even_the_last_administrator(team, cli):
    link = cli("serve", "--reset-password", "Administrator").stdout.split()[-1]
    assert team.browser().sign_in("administrator").status_code == 401
    assert "Welcome, administrator" in words(welcome(team.browser(), link.partition("=")[2], password=ANOTHER))
    assert "no account" in cli("serve", "--reset-password", "stranger", code=2).stderr


@pytest.mark.parametrize("name", ["Engineer", "engi neer", "ｅngineer"])
def test_one_person_cannot_have_two_accounts_by_spelling(team, name):
    team.program("administrator").ok("POST", "/accounts", 409, json={"name": name, "roles": ["approver"]})


def test_a_token_is_shown_once_expires_and_is_revoked_by_its_owner_or_an_administrator(team, clock):
    browser = team.browser("engineer")
    shown = words(browser.send_form("/account/tokens", label="nightly", days="1")).split()
    (secret,) = (word for word in shown if word.startswith(tokens.PREFIX))
    program = Program(team.app, headers={"Authorization": f"bearer {secret}"})
    assert program.ok("GET", "/me")["name"] == "engineer" and secret not in browser.get("/account").text
    clock.pass_(days=1, seconds=1)
    program.ok("GET", "/me", 401)
    for revoker in ("engineer", "administrator"):
        program = team.program("engineer")
        (token,) = program.ok("GET", "/tokens")["items"]
        team.program("auditor").ok("DELETE", f"/tokens/{token['id']}", 404)
        (program if revoker == "engineer" else team.program(revoker)).ok("DELETE", f"/tokens/{token['id']}", 204)
        program.ok("GET", "/me", 401)


def test_accounts_are_logged_and_no_secret_is_stored(team):
    administrator = team.program("administrator")
    secret = administrator.ok("POST", "/accounts", 201, json={"name": "new", "roles": ["auditor"]})["link"].split("=")[
        1
    ]
    browser = team.browser()
    browser.sign_in(ANOTHER, "typed into the wrong field")
    welcome(browser, secret)
    administrator.ok("PATCH", "/accounts/new", json={"roles": ["approver"]})
    logged = [(entry.by, entry.body["action"]) for entry in team.site.entries("account", "new")]
    assert logged == [
        ("administrator", "created as auditor"),
        ("new", "password chosen"),
        ("administrator", "roles changed from auditor to approver"),
    ]
    secrets = [PASSWORD, ANOTHER, secret, browser.cookies[SESSION], administrator.headers["Authorization"].split()[1]]
    entries = b"".join(entry.content for entry in team.site.entries())
    stored = entries + b"".join(path.read_bytes() for path in team.site.home.glob("*.db*"))
    assert not [each for each in secrets if each.encode() in stored]
    assert b"argon2" not in entries and api.verify_site(team.site).status == "verified"


def test_a_backup_keeps_the_accounts(team, tmp_path):
    api.back_up(team.site, tmp_path / "backup")
    with Site(tmp_path / "backup") as restored:
        assert Browser(create_app(restored)).sign_in("approver").status_code == 200


@pytest.mark.parametrize(("scheme", "name"), [("http", SESSION), ("https", f"__Host-{SESSION}")])
def test_cookies_are_guarded_and_over_tls_secure(team, scheme, name):
    response = team.browser(base_url=f"{scheme}://testserver").sign_in("engineer", follow=False)
    cookie = response.headers["Set-Cookie"]
    assert cookie.startswith(f"{name}=") and "HttpOnly" in cookie and "SameSite=lax" in cookie
    assert ("Secure" in cookie) == ("Strict-Transport-Security" in response.headers) == (scheme == "https")


@pytest.mark.parametrize(
    "place", ["//a.invalid", "/\\a.invalid", "https://a.invalid", "/\t/a.invalid", "/\r\nX: y", ""]
)
def test_signing_in_leads_nowhere_else(team, place):
    assert team.browser().sign_in("engineer", next=place, follow=False).headers["Location"] == "/"


def test_signing_in_leads_to_the_page_that_was_wanted(team):
    browser = team.browser()
    wanted = browser.get("/register?search=a+b&status=fail").url.params["next"]
    assert browser.sign_in("auditor", next=wanted).url.params["search"] == "a b"
