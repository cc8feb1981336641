"""The pages' templates, which share the reports' macros, and the static files."""

import hashlib
import re
from collections.abc import Callable, Hashable
from functools import cache, lru_cache
from pathlib import Path
from urllib.parse import quote, urlencode

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from checker.changes.proposals import CONSIDERATIONS
from checker.documents.attachments import list_documents
from checker.findings.finding import finding_id
from checker.service.access import roles
from checker.service.web.client import Client
from checker.service.web.tables import labelled
from reports import markup, moves, units
from reports.sentences import topic_title
from rules.catalogue import definitions
from rules.records.labels import in_labels

FOLDER = Path(__file__).parent.parent
_FOR_A_BROWSER = {
    r" ?`reliefcheck [^`]*` (lists|shows|still shows) [^.]*\.": "",
    r"(Run|Start with|Judge them together with) `reliefcheck check[^`]*`": "Run a check",
    r" with `reliefcheck (moc|propose|proposals)[^`]*`": "",
    r"`reliefcheck remedy [^`]*` searches further": "Search for this rule alone to get further",
    r"in a mapping file \(--mapping\), under `columns:`, write `.*`": "say so under “Columns”",
    r"otherwise give its key there": "otherwise choose its meaning there",
    r" In a mapping file \(--mapping\), under `cells:`, write .*": "",
    r"under `cells:` in a mapping file \(--mapping\)": "under “Your own words”",
    r"list the names in a mapping file \(--mapping\), as in `.*`": "tick the names in the upload's preview",
    r"write `decimal_mark: .* in a mapping file \(--mapping\)": "choose the decimal mark in the upload's preview",
    r" \(--mapping\)": "",
    r"\bFor a workbook to fill in, see `template`\.": "Upload has a template to fill in.",
    r"`check --skip-bad` takes": "An upload's preview can take",
    r"(with|in) --trust\b": "under “Certificates to trust”",
}
"""Messages are shared with the command line, and some of them name a command."""


def address(path: str, /, **query: object) -> str:
    """A path with a query. Values that are None or empty are left out."""
    given = {name: value for name, value in query.items() if value not in (None, "", [])}
    return f"{path}?{urlencode(given, doseq=True)}" if given else path


def here(client: Client, /, **changes: object) -> str:
    """The address of the page that is shown, with some of its query changed. A form's target is no page."""
    if client.request.method != "GET":
        return "/"
    return address(quote(client.path), **(dict(client.request.query_params) | changes))


def for_a_browser(message: str) -> str:
    """A message without its advice on commands, and with labels for keys."""
    for pattern, words in _FOR_A_BROWSER.items():
        message = re.sub(pattern, words, message)
    return in_labels(message)


@lru_cache(maxsize=4096)
def _remembered(macro: Callable[..., str], *arguments: Hashable) -> str:
    """What a macro makes of the arguments. A page of the register asks for the same few marks again and again."""
    return macro(*arguments)


@cache
def static_files() -> dict[str, bytes]:
    """By name. The reports' style sheet is among them."""
    return {path.name: path.read_bytes() for path in (*(FOLDER / "static").iterdir(), markup.FOLDER / "report.css")}


@cache
def _static(name: str) -> str:
    """The address changes with the content, so a browser may keep the file."""
    return f"/static/{name}?v={hashlib.sha256(static_files()[name]).hexdigest()[:10]}"


@cache
def templates() -> Environment:
    """Every value is shown as text unless it is `Markup`."""
    environment = Environment(
        loader=FileSystemLoader([FOLDER / "templates", markup.FOLDER]),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    environment.globals |= {"address": address, "here": here, "static": _static, "finding_id": finding_id}
    environment.globals |= {"roles": roles, "moves": moves, "units": units, "considerations": CONSIDERATIONS}
    environment.globals |= {"remembered": _remembered, "topic_title": topic_title, "list_documents": list_documents}
    environment.globals["titles"] = {name: rule["title"] for name, rule in definitions()["rules"].items()}
    environment.filters |= {"for_a_browser": for_a_browser, "thousands": "{:,}".format, "labelled": labelled}
    return markup.equip(environment)
