"""Which documents are attached to which record, test, proposal or acceptance."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date
from pathlib import PureWindowsPath
from typing import Any

from checker.changes.proposals import read_proposal
from checker.documents.contents import LARGEST_DOCUMENT, read_content, store_content
from checker.findings.tracking import read_finding
from checker.ledger import bodies
from checker.register.revisions import read_records, require_tags
from checker.site import Site
from checker.steps import NotFound, Refused, Step, required_text
from reports.wording import listed, printable
from rules.errors import BadInput

LONGEST_NAME = 200


@dataclass
class Attachment:
    """A document, and what it belongs to. Its `number` is that of the ledger entry which attached it."""

    number: int
    name: str
    title: str
    sha256: str
    size: int
    tags: list[str]
    """The records that it concerns. For a proposal, those that the proposal changes."""
    test: str | None
    """The date of the test that it records."""
    proposal: int | None
    finding: str | None
    """The finding whose acceptance it supports."""
    by: str
    at: str
    withdrawn: Step | None = None

    @property
    def belongs_to(self) -> str:
        """What it is attached to, in words."""
        if self.proposal:
            return f"Proposal {self.proposal}"
        if self.finding:
            return f"{self.tags[0]}, acceptance of {self.finding}"
        return f"{self.tags[0]}, test of {self.test}" if self.test else self.tags[0]

    def as_json(self) -> dict[str, Any]:
        """The form that `documents --json` prints, and that reports carry."""
        return vars(self) | {"belongs_to": self.belongs_to, "withdrawn": self.withdrawn and vars(self.withdrawn)}


def attach_document(
    site: Site,
    name: str,
    content: bytes,
    *,
    tag: str | None = None,
    test: date | None = None,
    proposal: int | None = None,
    acceptance: str | None = None,
    title: str = "",
) -> Attachment:
    """Attaches a file to the record `tag`, or to its `test` of that day; to a `proposal`; or to an `acceptance`.

    An acceptance is named by its finding. Attaching the same file to the same thing again stores nothing.
    """
    name = required_text(printable(PureWindowsPath(name).name)[-LONGEST_NAME:], "the file's name")
    if not content:
        raise BadInput(f"{name} is empty. Nothing was attached.")
    if len(content) > LARGEST_DOCUMENT:
        raise BadInput(f"{name} is larger than the limit of {LARGEST_DOCUMENT // 10**6} MB. Attach it in parts.")
    title = " ".join(required_text(title, "the title").split()) if title.strip() else ""
    with site.writing():
        owner = _owner(site, tag, test, proposal, acceptance)
        described = bodies.AttachmentBody(
            name=name, title=title, sha256=store_content(site, content), size=len(content), **owner
        )
        for earlier in list_documents(site, tags=owner["tags"] or None):
            if all(getattr(earlier, key) == value for key, value in described.items()):
                return earlier
        return read_attachment(site, site.append(bodies.ATTACHMENT, described["sha256"], described).number)


def withdraw_document(site: Site, number: int, reason: str) -> Attachment:
    """Marks an attachment as wrong or superseded. The file stays in the ledger, and can still be fetched."""
    reason = required_text(reason, "the reason for withdrawing it")
    with site.writing():
        attachment = read_attachment(site, number)
        if attachment.withdrawn:
            raise Refused(f"Document {number} was already {attachment.withdrawn}.")
        site.append(bodies.DETACHMENT, str(number), bodies.DetachmentBody(name=attachment.name, reason=reason))
        return read_attachment(site, number)


def list_documents(
    site: Site,
    *,
    tags: Collection[str] | None = None,
    proposal: int | None = None,
    finding: str | None = None,
    withdrawn: bool = False,
    until: int | None = None,
) -> list[Attachment]:
    """The attachments that match, oldest first. With `withdrawn`, those are listed too."""
    with site.reading():
        withdrawals = {
            int(entry.subject): Step.of(entry, "withdrawn", entry.body["reason"])
            for entry in site.entries(bodies.DETACHMENT, until=until)
        }
        found = [
            Attachment(entry.number, by=entry.by, at=entry.at, withdrawn=withdrawals.get(entry.number), **entry.body)
            for entry in site.entries(bodies.ATTACHMENT, until=until)
        ]
    wanted = None if tags is None else set(tags)
    return [
        each
        for each in found
        if (wanted is None or wanted.intersection(each.tags))
        and proposal in (None, each.proposal)
        and finding in (None, each.finding)
        and (withdrawn or not each.withdrawn)
    ]


def read_attachment(site: Site, number: int) -> Attachment:
    """One attachment, withdrawn or not."""
    for each in list_documents(site, withdrawn=True):
        if each.number == number:
            return each
    raise NotFound(f"There is no document {number}. `reliefcheck documents` lists them with their numbers.")


def read_document(site: Site, number: int) -> tuple[str, bytes]:
    """An attached file's name and content, checked against its hash."""
    with site.reading():
        attachment = read_attachment(site, number)
        return attachment.name, read_content(site, attachment.sha256)


def _owner(
    site: Site, tag: str | None, test: date | None, proposal: int | None, acceptance: str | None
) -> bodies.AttachmentOwner:
    if sum(each is not None for each in (tag, proposal, acceptance)) != 1 or (test and tag is None):
        raise BadInput("Attach it to one thing: a record, a record's test, a proposal or an acceptance.")
    owner = bodies.AttachmentOwner(tags=[], test=None, proposal=proposal, finding=None)
    if proposal is not None:
        owner["tags"] = read_proposal(site, proposal).tags
    elif acceptance is not None:
        finding = read_finding(site, acceptance)
        if not (finding.request or finding.acceptance):
            raise Refused(f"{finding.id} has no acceptance, asked for or in force. Ask for one first.")
        owner["tags"], owner["finding"] = [finding.verdict.tag], finding.id
    elif tag is not None:
        require_tags(site, [tag])
        owner["tags"], owner["test"] = [tag], _known_test(site, tag, test) if test else None
    return owner


def _known_test(site: Site, tag: str, day: date) -> str:
    days = [test["date"] for test in read_records(site, [tag])[tag].get("tests", ()) if "date" in test]
    if day.isoformat() not in days:
        others = f"Its tests are of {listed(days)}." if days else "Record the test first."
        raise NotFound(f"{tag} has no test of {day}. {others}")
    return day.isoformat()
