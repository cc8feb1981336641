"""One request: who makes it, on which site, and what its form holds."""

import asyncio
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property, lru_cache
from pathlib import PureWindowsPath
from typing import Annotated, Any, TypeVar

from fastapi import Depends, Request
from starlette.datastructures import FormData, UploadFile

from checker.progress import Progress, silent
from checker.service.access.accounts import Account, acting_for
from checker.service.access.roles import READ, Access
from checker.service.access.secrecy import digest_of, new_secret
from checker.service.jobs.files import File
from checker.service.jobs.queue import Job
from checker.service.jobs.runner import Runner
from checker.service.workspace import Workspace
from checker.site import Site
from checker.steps import moment_of
from reports.units import SYSTEMS
from reports.wording import printable
from rules.errors import BadInput

API = "/api/v1"
LONGEST_FILE_NAME = 200
MOST_READINGS = 500
BRIEF_AT_ONCE = 2


Reading = TypeVar("Reading")


class Service:
    """What all the requests to one worker share."""

    def __init__(self, site: Site) -> None:
        self.site, self.workspace = site, Workspace(site)
        self.runner = Runner(site, self.workspace)
        self.shared_entry: Callable[[int], Any] = lru_cache(32)(lambda number: site.ledger.entry(number).body)
        """The body of an entry that every record's page needs, such as the rules. An entry never changes."""
        self.turns = asyncio.Semaphore(BRIEF_AT_ONCE)
        """Many threads at once would share one interpreter unfairly, and leave a few readers waiting long."""
        self._readings: tuple[object, dict[object, Any]] = None, {}

    def until_next_write(self, read: Callable[..., Reading], **options: Hashable) -> Reading:
        """What a function reads from the whole site. It is read again after any write, and on a new day."""
        with self.site.reading():
            state = self.site.ledger.size, moment_of(self.site).day
            key, (known_state, known) = (read, *options.items()), self._readings
            if state != known_state or len(known) > MOST_READINGS:
                known = {}
                self._readings = state, known
            if key not in known:
                known[key] = read(self.site, **options)
        reading: Reading = known[key]
        return reading


@dataclass
class Client:
    """The gate makes one for each request. `account` is None for nobody."""

    request: Request
    service: Service
    account: Account | None = None
    access: Access = READ
    """Who may use the route."""
    form: FormData = field(default_factory=FormData)
    error: dict[str, Any] | None = None
    """Why the form was refused, when its page is shown again."""
    progress: Progress = silent
    """Hears how a long route gets on."""

    @property
    def person(self) -> Account:
        """The account, on a route that is not open."""
        assert self.account
        return self.account

    @cached_property
    def site(self) -> Site:
        """The site, with this person as the ledger's actor."""
        return acting_for(self.service.site, self.person.name, self.access)

    @property
    def workspace(self) -> Workspace:
        """Where sessions, jobs and their files are."""
        return self.service.workspace

    @property
    def path(self) -> str:
        """The path that the router sees."""
        return str(self.request.scope["path"])

    @property
    def is_api(self) -> bool:
        """Whether it is made with a token and answered in JSON."""
        return f"{self.path}/".startswith(f"{API}/")

    @property
    def is_secure(self) -> bool:
        """Whether it came over TLS, to this server or to a proxy that it trusts."""
        return bool(self.request.scope["scheme"] == "https")

    @property
    def address(self) -> str:
        """Its network address."""
        return self.request.client.host if self.request.client else ""

    @property
    def units(self) -> str:
        """The reader's."""
        return chosen if (chosen := self.cookie("units")) in SYSTEMS else "si"

    def cookie_name(self, name: str) -> str:
        """Over TLS it has the prefix that keeps neighbouring hosts from setting it."""
        return "__Host-" * self.is_secure + f"reliefcheck-{name}"

    def cookie(self, name: str) -> str:
        """Its value; empty if it was not sent."""
        return self.request.cookies.get(self.cookie_name(name), "")

    @cached_property
    def secret(self) -> str:
        """The browser's own secret. Before sign-in it opens no session, and only protects the forms."""
        return self.cookie("session") or new_secret()

    @property
    def csrf(self) -> str:
        """What a form must send back. Another site can neither read it nor work it out."""
        return digest_of(f"form {self.secret}")

    def text(self, name: str) -> str:
        """A field of the form; empty if it was not sent."""
        return next(iter(self.texts(name)), "")

    def texts(self, name: str) -> list[str]:
        """A field that may be repeated."""
        return [value.replace("\r\n", "\n") for value in self.form.getlist(name) if isinstance(value, str)]

    def number(self, name: str) -> int:
        """A field that holds a whole number."""
        text = self.text(name).strip()
        if not (text.isascii() and text.isdecimal() and len(text) < 10):
            raise BadInput(f"Give a whole number for “{name}”.")
        return int(text)

    def day(self, name: str, what: str) -> date:
        """A field that holds a date. `what` names it in a refusal."""
        try:
            return date.fromisoformat(self.text(name).strip())
        except ValueError:
            raise BadInput(f"Give {what} as year, month and day, such as 2031-03-28.") from None

    def files(self, *parts: str) -> dict[str, list[File]]:
        """The files that were uploaded in these fields."""
        return {part: self.uploads.get(part, []) for part in parts}

    @cached_property
    def uploads(self) -> dict[str, list[File]]:
        """All of them. Once read, they outlast the request."""
        fields = {name for name, value in self.form.multi_items() if isinstance(value, UploadFile)}
        return read_uploads(**{name: self.form.getlist(name) for name in fields})

    def submit(self, kind: str, files: dict[str, list[File]] | None = None, **arguments: Any) -> Job:
        """Starts a job in this person's name."""
        return self.service.runner.submit(self.person.name, kind, files, **arguments)


def read_uploads(**parts: Iterable[object]) -> dict[str, list[File]]:
    """The name and content of each file. A field in which none was chosen has none, and a name is never a path."""
    chosen = {part: [each for each in some if isinstance(each, UploadFile)] for part, some in parts.items()}
    return {part: [_read(each) for each in some if each.filename or each.size] for part, some in chosen.items()}


def _read(upload: UploadFile) -> File:
    name = printable(PureWindowsPath(upload.filename or "").name)[-LONGEST_FILE_NAME:]
    return name or "upload", upload.file.read()


async def _client(request: Request) -> Client:
    client: Client = request.scope["reliefcheck.client"]
    return client


CurrentClient = Annotated[Client, Depends(_client)]
"""The type of a route's first parameter."""
